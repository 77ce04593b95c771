// When a task has reported its work. The others' merges wait for those reports, and not for the work itself.
#pragma once

#include <algorithm>
#include <vector>

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

// The parts of a task that can run side by side.
struct Spread {
  double seconds = 0;
  double longest = 0;  // of a part, summed over the steps that were split
};

class Pace {
 public:
  // Since it was made, without the pauses.
  double seconds() const { return wall_seconds() - began_; }
  void pause(double seconds) { began_ += seconds; }

  // Counts a step as the time of all its parts, where it has taken `wall`.
  void add_spread(Spread step, double wall) {
    pause(std::min(0.0, wall - step.seconds));
    spread_ = {spread_.seconds + step.seconds, spread_.longest + step.longest};
  }
  Spread spread() const { return spread_; }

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
  Spread spread_;
  Work next_note_ = 0;
  std::vector<Note> notes_;
};

}  // namespace bough
