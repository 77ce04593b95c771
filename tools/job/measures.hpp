// Figures derived from what a search recorded.
#pragma once

#include <span>
#include <vector>

#include "bough/formulations/common/plan.hpp"

namespace bough {

// The gap function of Berthold (2013): 1 while a value is missing or the signs differ, and otherwise the
// difference over the larger magnitude.
double gap_function(double objective, double bound);

// The area under it, in seconds.
double primal_dual_integral(std::span<const BoundsAt> history, double end);

// How long the tasks of a deterministic search would take on `cores` cores as fast as the recording ones.
// Free cores take the oldest task. A task is merged in its turn, once it is done and every task that exists
// by then has passed its finish on the virtual clock, which is how the search knows that none comes first.
double simulated_seconds(std::span<const TaskRecord> tasks, int cores);

struct SpeedUp {
  int cores;
  double factor;  // over one core
};

// On 2, 4, ..., 64 cores; empty if no tasks were recorded. The part of the search's time that its tasks do
// not explain is taken to be serial.
std::vector<SpeedUp> simulated_speed_ups(const Plan& plan);

// The seconds of the search that the plan's statistics describe: one size's, where several were tried.
double search_seconds(const Plan& plan);

}  // namespace bough
