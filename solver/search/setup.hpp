// What tasks read and never change: the Setup of a whole search, and the Snapshot that each is given.
// Within the search all objective values are minimised; Model::direction() converts.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "bough/solver/branching/pseudocosts.hpp"
#include "bough/solver/lp/basis.hpp"
#include "bough/solver/presolve/presolve.hpp"
#include "bough/solver/propagation/domain.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {

class Setup {
 public:
  // `inner` marks a heuristic's own search. The model and the options must outlive this.
  Setup(const Model& source, const Options& settings, bool inner, const Witness* known = nullptr);

  // The model as given, indexed on first use.
  const IndexedModel& original() const;

  const Model& model;
  const Options& options;
  const bool nested;
  const Witness* const witness;  // null unless a debug solution is followed
  const RuleInfo rule_info;
  const std::unique_ptr<const Rule> rule;
  const std::shared_ptr<const NodeSelector> selector;

 private:
  mutable std::once_flag indexing_;
  mutable std::optional<IndexedModel> original_;
};

// The presolved model and its solved relaxation.
struct Root {
  std::shared_ptr<const IndexedModel> indexed;
  std::shared_ptr<const Postsolve> postsolve;
  std::shared_ptr<const std::vector<Implication>> implications;
  std::shared_ptr<const Witness> witness;  // in the presolved columns
  Bounds bounds;
  Basis basis;
  double bound = -infinity;
  double lp_bound = -infinity;        // the bound that goes with the reduced costs
  std::vector<double> reduced_costs;  // empty if the LP was not solved
  std::vector<double> relaxation;     // in the original columns
};

struct Snapshot {
  std::shared_ptr<const Root> root;  // null before the root LP
  std::shared_ptr<const Bounds> bounds;
  std::shared_ptr<const Solution> incumbent;
  Pseudocosts pseudocosts;
  double cutoff = infinity;
  double bound = -infinity;
  Work probing_work = 0;
  Work tree_work = 0;
  std::uint64_t seed = 0;
  std::shared_ptr<const NogoodPool::Edition> nogoods;
};

struct Cutoff {
  double value;   // a node whose bound reaches this holds no solution that is wanted
  double proves;  // the bound on the optimum once all such nodes are gone
};

// The cutoff that a solution of this (minimised) objective allows. `indexed` may be null.
Cutoff cutoff_after(double objective, double gap, const IndexedModel* indexed);

}  // namespace bough
