// The interface of node selection: an order on the open nodes, and when to dive instead of following it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace bough {

// Objective values are those of the presolved model, which always minimises.
struct NodeSummary {
  std::int64_t id;  // rises with the order of creation
  int depth;
  double bound;
  double estimate;  // of the best solution below the node, from pseudocosts
};

struct SearchSummary {
  double bound;   // of the whole tree
  double cutoff;  // infinite until there is a solution
};

// One object serves all threads, so a selector keeps no state between calls.
class NodeSelector {
 public:
  virtual ~NodeSelector() = default;
  // Open nodes are taken by rising rank; ties go to the newer node.
  virtual double rank(const NodeSummary& node) const = 0;
  // Whether to go on with a child of the node just solved, whose LP is still loaded.
  virtual bool plunge(const NodeSummary& child, const SearchSummary& search) const = 0;
  // Every this many picks, the node of the best bound is taken instead; 0 for never.
  virtual int best_bound_period() const { return 0; }
};

struct SelectorInfo {
  std::string name;
  std::string description;
  std::shared_ptr<const NodeSelector> selector;
};

// The first, `best-estimate`, is the default.
std::vector<SelectorInfo> node_selectors();

}  // namespace bough
