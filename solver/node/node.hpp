// An open node: the bound changes that lead to it, and where its LP starts.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <memory>
#include <span>

#include "bough/solver/branching/decision.hpp"
#include "bough/solver/lp/basis.hpp"
#include "bough/solver/node/fate.hpp"
#include "bough/solver/node/path.hpp"
#include "bough/solver/selection/selector.hpp"

namespace bough {

// Mostly one, which then takes no memory of its own.
using Changes = boost::container::small_vector<BoundChange, 1>;

struct Node {  // NOLINT(bugprone-exception-escape): moving Changes never allocates
  std::int64_t id = 0;
  std::int64_t parent = -1;
  double bound = -infinity;

  Path path;                           // up to the parent
  Changes changes;                     // the branching that made it
  std::shared_ptr<const Basis> basis;  // the parent's; null for the root's

  // To learn the pseudocost of that branching.
  double parent_objective = 0;
  float distance = 0;
  int subject = -1;
  DecisionKind kind = DecisionKind::variable;
  std::uint8_t side = 0;

  int depth = 0;
  float estimate = -infinity;

  std::span<const BoundChange> branching() const { return {changes.data(), changes.size()}; }
  NodeSummary summary() const { return {id, depth, bound, estimate}; }
};

// What became of a node.
struct Visit {  // NOLINT(bugprone-exception-escape): as for Node
  Node node;
  Fate fate;
  int thread;  // -1 if the node was pruned unsolved
  double seconds;
};

}  // namespace bough
