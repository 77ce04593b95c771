#pragma once

#include <vector>

#include "bough/solver/search/statistics.hpp"
#include "bough/solver/support/archive.hpp"

namespace bough {

// After the history itself has been saved or loaded. `now` is the present on its clock. A loaded history ends
// by then, so it may begin before 0.
inline void transfer_clock_of(Archive& archive, std::vector<BoundsAt>& history, double now) {
  const double then = archive.value(now);
  for (BoundsAt& point : history) point.seconds += now - then;
}

}  // namespace bough
