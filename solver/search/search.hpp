// The ways to run a search: on threads, or within a task. An unbounded relaxation gives the status
// `unbounded`, which the caller has yet to tell from infeasibility.
#pragma once

#include "bough/solver/parallel/scheduler.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {

struct DebugSolution;

// As solve(), as a part of a longer course.
Result solve(const Model& model, const Options& options, Course course);

// On the options' threads. `bounded` says that the model is, so that an unbounded relaxation is branched on.
Result search_in_parallel(const Model& model, const Options& options, Course course,
                          const DebugSolution* debug_solution = nullptr, bool bounded = false);

// Counts the nodes, pivots, work and seconds of another search as the result's own.
void add_effort(Result& result, const Result& other);

// On the calling thread, until the meter stops or, if asked, the first solution. A part of a model that is
// `well_scaled` is taken to be so too.
Result search_within(const Model& model, const Options& options, Meter& meter, bool first_solution,
                     bool well_scaled = false);

// As Result::relaxation.
std::optional<double> relaxation_of(const Model& model, Meter& meter);

// Throws InputError if the options' rule does not suit the model, or if the model's numbers are beyond an LP
// solver.
void require_solvable(const Model& model, const Options& options);

}  // namespace bough
