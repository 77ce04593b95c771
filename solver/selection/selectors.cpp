#include "bough/solver/selection/selector.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {
namespace {

// The fewest nodes, but late solutions and a new LP at each node.
class BestBound final : public NodeSelector {
 public:
  double rank(const NodeSummary& node) const override { return node.bound; }
  bool plunge(const NodeSummary& child, const SearchSummary& search) const override {
    return child.bound <= search.bound;
  }
};

// The least memory and the cheapest nodes, but the bound moves late.
class DepthFirst final : public NodeSelector {
 public:
  double rank(const NodeSummary& node) const override { return -node.depth; }
  bool plunge(const NodeSummary& /*child*/, const SearchSummary& /*search*/) const override { return true; }
};

// Goes where pseudocosts expect the best solution (Forrest, Hirst and Tomlin 1974), and dives from there
// while the bound stays in the better part of the gap.
class BestEstimate final : public NodeSelector {
 public:
  double rank(const NodeSummary& node) const override {
    return node.bound + estimate_weight * (node.estimate - node.bound);
  }
  bool plunge(const NodeSummary& child, const SearchSummary& search) const override {
    return search.cutoff == infinity ||
           child.bound <= search.bound + plunging_share * (search.cutoff - search.bound);
  }
  int best_bound_period() const override { return 4; }

 private:
  static constexpr double estimate_weight = 0.5;  // against the bound
  static constexpr double plunging_share = 0.8;   // of the gap
};

}  // namespace

std::vector<SelectorInfo> node_selectors() {
  return {{"best-estimate", "the best expected solution, with plunging", std::make_shared<BestEstimate>()},
          {"best-bound", "the best bound", std::make_shared<BestBound>()},
          {"depth-first", "the deepest node", std::make_shared<DepthFirst>()}};
}

}  // namespace bough
