// The node loop: solves open nodes and plunges below them, within a budget.
#pragma once

#include <vector>

#include "bough/solver/search/workbench.hpp"

namespace bough {

struct Allowance {
  Work work;           // once it is used up only the dive in hand goes on, and that for a few times as long
  std::int64_t nodes;  // never exceeded
};

struct Visit {  // NOLINT(bugprone-exception-escape): as for Node
  Node node;
  Fate fate;
  int thread;  // -1 if the node was pruned unsolved
  double seconds;
};

struct Exploration {
  std::int64_t next_id = 0;  // provisional: other tasks count from the same number
  std::int64_t nodes = 0;
  std::vector<Node> open;
  std::vector<Visit> visits;  // only if the tree is observed
  // The least bound of a node whose integers were all fixed and that still could not be decided.
  double unresolved_bound = infinity;
  // Whether a whole point of the presolved model proved to be none of the given one, or far worse there.
  bool met_phantom = false;
};

void explore(const Setup& setup, Workbench& bench, std::vector<Node> nodes, const Allowance& allowance,
             double tree_bound, Meter& meter, Findings& findings, Exploration& exploration);

}  // namespace bough
