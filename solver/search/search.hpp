// Branch and bound, as a source of tasks for the scheduler. An unbounded relaxation gives the status
// `unbounded`, which the caller has yet to tell from infeasibility.
#pragma once

#include "bough/solver/model/witness.hpp"
#include "bough/solver/parallel/meter.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {

// On the options' threads.
Result search_in_parallel(const Model& model, const Options& options, const Witness* witness = nullptr);

// On the calling thread, until the meter stops or, if asked, the first solution.
Result search_within(const Model& model, const Options& options, Meter& meter, bool first_solution);

}  // namespace bough
