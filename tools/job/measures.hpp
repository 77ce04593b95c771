// Figures derived from what a search recorded.
#pragma once

#include <span>
#include <vector>

#include "bough/formulations/common/plan.hpp"
#include "bough/solver/parallel/timeline.hpp"

namespace bough {

// The gap function of Berthold (2013): 1 while a value is missing or the signs differ, and otherwise the
// difference over the larger magnitude.
double gap_function(double objective, double bound);

// The area under it, in seconds.
double primal_dual_integral(std::span<const BoundsAt> history, double end);

Idleness measured_idleness(const Timeline& timeline, int threads);

// As Timing::speed_ups. The history counts from `history_began`, on wall_seconds().
std::vector<SpeedUp> simulated_speed_ups(const Timeline& timeline, std::span<const BoundsAt> history,
                                         double history_began);

// The primal-dual integral of a plan, with the runs before a checkpoint.
double primal_dual_integral(const Plan& plan);

}  // namespace bough
