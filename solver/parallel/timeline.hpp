// The tasks of a whole solve and the serial time between them, as they ran. timeline_replay.hpp reads it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/numbers.hpp"
#include "bough/solver/support/pace.hpp"

namespace bough {

// Not for several threads at once.
class Timeline {
 public:
  // A task, or a stretch of time in which there was none.
  struct Entry {
    int created_after = 0;    // so many entries
    std::int64_t number = 0;  // tasks begin in this order
    // On the virtual clock of its stage. It holds up no merge that is due before `earliest`.
    Work start = 0;
    Work earliest = 0;
    Work finish = 0;
    double seconds = 0;
    double lag = 0;  // as Pace::lag()
    Spread spread;
    double serial = 0;   // the seconds of its merge, and of making the tasks that this released
    double ended = 0;    // on wall_seconds(), with that
    bool wanted = true;  // else it was cancelled
  };

  // `began` is on wall_seconds().
  explicit Timeline(double began) : began_(began) {}

  double began() const { return began_; }
  // In the order of the merges.
  std::span<const Entry> entries() const { return entries_; }
  // It then has only the first part of a long solve.
  bool is_full() const { return count_of(entries_) >= most_entries; }

  void add(const Entry& entry) {
    if (!is_full()) entries_.push_back(entry);
  }
  // Enters the time since the last entry as serial.
  void add_serial() {
    const double now = wall_seconds();
    add({.created_after = count_of(entries_),
         .serial = now - (entries_.empty() ? began_ : entries_.back().ended),
         .ended = now});
  }

 private:
  static constexpr int most_entries = 100'000;  // about a quarter of an hour on one thread

  double began_;
  std::vector<Entry> entries_;
};

}  // namespace bough
