#pragma once

#include "bough/formulations/blend/schedule.hpp"
#include "bough/formulations/family.hpp"

namespace bough::blend {

// The Gantt chart, the stocks, and each run's recipe and qualities against their limits.
Picture draw(const Plant& plant, const Schedule& schedule, const Units& units);

}  // namespace bough::blend
