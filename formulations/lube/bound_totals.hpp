#pragma once

#include <optional>

#include "bough/formulations/lube/plant.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough::lube {

// As Planner::bound. From each mode's total feed, with no events: the units' hours, the balances and the
// tanks' room at the horizon.
std::optional<double> bound_of_totals(const Plant& plant, Meter& meter);

}  // namespace bough::lube
