// What the threads of a whole solve have spent their time on, and what more of them would gain.
#pragma once

#include <optional>
#include <vector>

namespace bough {

// Shares of the time of all cores.
struct Idleness {
  double serial = 0;   // while there was at most one task: reading, building, checking, and a lone root
  double waiting = 0;  // all other: for a merge, for its turn, or for more open nodes than there are
};

// Simulated. The factors are over one core.
struct SpeedUp {
  int cores;
  double factor;
  Idleness idleness;
  std::optional<double> first_solution;  // the factor up to that moment, if it came
  std::optional<double> near_optimum;    // and up to a gap of 5 %
};

struct Timing {
  std::optional<double> resumed_after;  // the seconds of earlier runs, if this one went on from a checkpoint
  std::optional<Idleness> idleness;     // measured
  std::vector<SpeedUp> speed_ups;  // on 2, 4, ..., 64 cores; empty unless the tasks repeat and all ran here
};

}  // namespace bough
