#pragma once

#include <optional>

#include "bough/formulations/energy/plant.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough::energy {

// As Planner::bound. From the hours of each process in each stretch of one price, with the storage units as
// one.
std::optional<double> bound_of_totals(const Plant& plant, Meter& meter);

}  // namespace bough::energy
