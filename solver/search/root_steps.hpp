// The work before the tree, in steps that run as tasks beside the first heuristics.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bough/solver/node/node_solver.hpp"
#include "bough/solver/search/search_setup.hpp"

namespace bough {

struct RootStep {
  LpStatus status = LpStatus::stopped;
  std::shared_ptr<const Root> root;  // null if the model is infeasible or the step was stopped before its LP
  std::vector<Effort> separators;
};

// The LP relaxation of the model as given, in its own sense. Here and below, the LP of a large model begins
// at the incumbent, unless that is null.
std::optional<double> solve_relaxation(const SearchSetup& setup, const Solution* incumbent, Meter& meter);

// Presolves, and solves the first LP.
RootStep prepare_root(const SearchSetup& setup, const Solution* incumbent, Meter& meter, TaskResult& result);

// Adds cuts, and solves the LP with them.
RootStep strengthen_root(const SearchSetup& setup, const Snapshot& snapshot, Meter& meter,
                         TaskResult& result);

// The decisions that the rule would probe at the root, so that several tasks can do it for the rule.
struct PlannedProbe {
  Decision decision;
  int pivots;
};
std::vector<PlannedProbe> plan_root_probes(const SearchSetup& setup, const Snapshot& snapshot, Meter& meter);

// Runs some of them. Returns the bounds that they prove for the whole tree.
std::vector<BoundChange> run_root_probes(NodeSolver& solver, const std::vector<PlannedProbe>& probes,
                                         TaskResult& result);

}  // namespace bough
