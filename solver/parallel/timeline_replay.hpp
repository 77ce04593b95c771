// Where the threads' time went, and how long the same tasks would take on other numbers of cores.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/parallel/timeline.hpp"
#include "bough/solver/parallel/timing.hpp"

namespace bough {

// The seconds into the solve at which each entry would end, on cores as fast as the recording ones that never
// slow each other. A free core takes the oldest task. A task is merged in its turn, once it is done and every
// other one has reported work beyond its finish, which is how the scheduler knows that none comes first.
std::vector<double> simulated_ends(std::span<const Timeline::Entry> entries, int cores);

// `ends` are simulated or real.
Idleness idleness_of(std::span<const Timeline::Entry> entries, std::span<const double> ends, int cores);

}  // namespace bough
