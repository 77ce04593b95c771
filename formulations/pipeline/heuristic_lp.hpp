#pragma once

#include <optional>

#include "bough/formulations/pipeline/schedule.hpp"
#include "bough/solver/support/meter.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::pipeline {

// The best volumes, deliveries, dispatches and times for the products of a valid schedule and for its order
// of events. Where two events coincide it draws their order, so a further call may gain again. None if the
// meter stops first.
std::optional<Schedule> polish(const Plant& plant, const Schedule& schedule, Random& random, Meter& meter);

}  // namespace bough::pipeline
