// When a task has reported its work. The others' merges wait for those reports, and not for the work itself.
#pragma once

#include <algorithm>
#include <vector>

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

class Pace {
 public:
  // Since it was made, without the pauses.
  double seconds() const { return wall_seconds() - began_; }
  void pause(double seconds) { began_ += seconds; }

  // The work rises from `before` to `after`.
  void note(Work before, Work after) {
    constexpr Work least_step = 32;
    constexpr int steps_to_double = 32;
    if (after < next_note_) return;
    notes_.push_back({before, seconds()});
    next_note_ = after + least_step + after / steps_to_double;
  }

  // The most seconds by which the reports fell behind an even rise to `total` by now.
  double lag(Work total) const {
    const double rate = seconds() / static_cast<double>(total + 1);
    double most = 0;
    for (const auto& [work, time] : notes_) most = std::max(most, time - rate * static_cast<double>(work));
    return most;
  }

 private:
  struct Note {
    Work work;
    double seconds;
  };

  double began_ = wall_seconds();
  Work next_note_ = 0;
  std::vector<Note> notes_;
};

}  // namespace bough
