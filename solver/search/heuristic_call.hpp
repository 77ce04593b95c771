// Runs one call of a heuristic, with the context that it is promised.
#pragma once

#include "bough/solver/node/node.hpp"
#include "bough/solver/node/snapshot.hpp"
#include "bough/solver/node/task_result.hpp"
#include "bough/solver/search/search_setup.hpp"

namespace bough {

struct CallOrder {
  int index;  // among the options' heuristics; -1 for the start
  int call;
  double reach;
};

struct CallOutcome {
  Again again = Again::never;
  int searches = 0;
  int unfinished = 0;     // searches that ran out of work
  bool feasible = false;  // it proposed a solution, better or not
};

// A dive starts at `node`.
CallOutcome call_heuristic(const SearchSetup& setup, const HeuristicInfo& info, const CallOrder& order,
                           const Snapshot& snapshot, const Node& node, Meter& meter, TaskResult& result);

// Completes the partial solution in Options::start.
HeuristicInfo start_heuristic(const std::vector<Fixing>& start);

}  // namespace bough
