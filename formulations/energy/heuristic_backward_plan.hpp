#pragma once

#include <optional>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/energy/plant_calendar.hpp"
#include "bough/formulations/energy/schedule.hpp"

namespace bough::energy {

// A first schedule, unless the call's work runs out. The first call makes the cheapest choices, and later
// ones random choices.
std::optional<Schedule> plan_backward(const Plant& plant, const Calendar& calendar, const PlanningCall& call);

}  // namespace bough::energy
