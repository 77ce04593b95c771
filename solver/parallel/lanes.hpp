// Lanes are the tasks in flight at once. Their number never depends on the threads, so a search is the same
// on every machine. More lanes feed more threads, but a task misses the news of all that are beside it, and
// so does work that they have made needless. The work in flight is therefore kept to a share of the work
// done.
#pragma once

#include <algorithm>

#include "bough/solver/support/numbers.hpp"

namespace bough {

class Lanes {
 public:
  // `width` is as in Options.
  Lanes(int fewest, int width) : fewest_(fewest), width_(std::max(1, width)) {}

  // Of a merged task.
  void add(Work work) {
    const auto length = static_cast<double>(work);
    work_ += length;
    // A lane spends its time mostly on the long tasks. The early ones fade, so that a long root is forgotten.
    if (work > 0) usual_task_ += std::min(1.0, fading * length / work_) * (length - usual_task_);
  }

  int count() const {
    const double further = share_in_flight * work_ / std::max(usual_task_, least_task);
    return static_cast<int>(std::min<double>(most_lanes, fewest_ + further) * width_);
  }

 private:
  static constexpr double share_in_flight = 0.1;
  static constexpr int most_lanes = 128;
  static constexpr double fading = 3;
  static constexpr double least_task = 4000;

  int fewest_;
  int width_;
  double work_ = 0;
  double usual_task_ = 0;
};

}  // namespace bough
