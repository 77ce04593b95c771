// The interface of branching rules. A rule proposes; the search verifies, applies and counts.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "bough/solver/branching/decision.hpp"
#include "bough/solver/model/model.hpp"
#include "bough/solver/support/parameters.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {

// What is known or expected of a decision's children. Gains are rises of the (minimised) objective.
struct Outlook {
  std::array<double, 2> gain{};
  std::array<bool, 2> pruned{};  // proven infeasible or beyond the cutoff; only a probe sets it
  int observations = 0;          // behind the less observed child's pseudocost
  // From past branchings, relative to the average over all decisions.
  std::array<double, 2> inferences{};  // integer bounds that propagation tightened
  std::array<double, 2> failures{};    // how often the child was pruned at once
};

// A node whose LP is solved, in the columns of the presolved model, which always minimises.
// Valid during one call, on the calling thread.
class NodeView {
 public:
  virtual ~NodeView() = default;

  virtual const Model& model() const = 0;
  const Structure& structure() const { return model().structure; }
  const Tag& tag(int column) const { return structure().tags[column]; }
  const Tag& tag(const Decision& decision) const;

  // The fractional integer columns, by rising index. Never empty when a rule is asked.
  virtual std::span<const Candidate> candidates() const = 0;
  // The declared sums whose value is fractional. Empty unless RuleInfo::uses_sums.
  virtual std::span<const Candidate> sums() const = 0;
  virtual std::span<const double> values() const = 0;
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  virtual double objective() const = 0;
  // Nodes whose bound reaches this are pruned; infinite until there is a solution.
  virtual double cutoff() const = 0;
  virtual int depth() const = 0;
  // Seeded by the task, so its draws repeat at any thread count.
  virtual Random& random() = 0;

  // Rounds a candidate or a sum down in one child and up in the other.
  Decision split(const Candidate& candidate, Explore explore = Explore::automatic) const;
  // Cuts a choice set, in its order, where the LP's weight is most evenly divided: the down child keeps the
  // members before the cut and the up child those after it. Nothing if fewer than two members have weight.
  std::optional<Decision> split_choice(int choice, Explore explore = Explore::automatic) const;

  // The gains that the pseudocosts predict.
  virtual Outlook pseudocosts(const Decision& decision) const = 0;
  // Strong branching: propagates each child and solves its LP for at most `pivots`. The search learns
  // pseudocosts from it. Return a decision with a pruned child at once: the search then narrows the node
  // without branching.
  virtual Outlook probe(const Decision& decision, int pivots) = 0;
  // How many integer bounds propagation tightens in each child; no LP is solved.
  virtual std::array<int, 2> inferences(const Decision& decision) = 0;
  // The share of the tree's work that probes have taken so far.
  virtual double probing_share() const = 0;
};

// One object serves all threads, so a rule keeps no state between calls.
class Rule {
 public:
  virtual ~Rule() = default;
  // Returning nothing leaves the node to the pseudocosts.
  virtual std::optional<Decision> choose(NodeView& node) const = 0;
};

struct RuleInfo {
  std::string name;
  std::string description;
  Parameters parameters;
  std::function<std::unique_ptr<Rule>(const Parameters&)> make;
  bool uses_sums = false;
  // Says why the rule does not suit a model, or returns an empty string. Unset if it suits all.
  std::function<std::string(const Model&)> objection;
  // With `uses_sums`: the sums that take the place of the declared ones, given the presolved model.
  std::function<std::vector<BranchingSum>(const Model&)> own_sums;
};

// Describes a rule class, which is constructed from its Parameters if it takes any.
template <class RuleClass>
RuleInfo describe(std::string name, std::string description, Parameters parameters = {}) {
  const auto make = []([[maybe_unused]] const Parameters& values) -> std::unique_ptr<Rule> {
    if constexpr (std::is_constructible_v<RuleClass, const Parameters&>) {
      return std::make_unique<RuleClass>(values);
    } else {
      return std::make_unique<RuleClass>();
    }
  };
  return {std::move(name), std::move(description), std::move(parameters), make};
}

}  // namespace bough
