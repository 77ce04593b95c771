#pragma once

#include <optional>

#include "bough/formulations/crude/plant.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough::crude {

// As Planner::bound. From the volumes at each event, with pooled units, no clocks and no components.
std::optional<double> bound_of_totals(const Plant& plant, Meter& meter);

}  // namespace bough::crude
