// Solves one node at a time, for one task: its bounds, its LP, and the view that rules and dives get of them.
#pragma once

#include <vector>

#include "bough/solver/node/candidates.hpp"
#include "bough/solver/node/local_incumbent.hpp"
#include "bough/solver/node/node.hpp"
#include "bough/solver/propagation/conflict.hpp"

namespace bough {

class NodeSolver : public NodeView {
 public:
  // What the probes have proven of a decision's children.
  struct Proof {
    std::array<double, 2> bound{-infinity, -infinity};
    std::array<bool, 2> pruned{};
  };

  NodeSolver(const Setup& setup, const Snapshot& snapshot, LocalIncumbent& incumbent, Meter& meter,
             TaskResult& result);
  ~NodeSolver() override;

  Domain& domain() { return domain_; }
  Relaxation& relaxation() { return relaxation_; }
  // Moves the domain from wherever it is to the node's parent. False if that is proven empty.
  bool go_to_parent(const Node& node);
  // Makes the next solve start from the node's basis.
  void load_basis(const Node& node);
  // Applies and propagates the changes, under the present cutoff.
  bool narrow(std::span<const BoundChange> changes);
  LpResult solve();
  // Solves the LP again in high precision.
  LpResult polish();
  // Tightens integer bounds that the reduced costs rule out, and adds them to `changes`.
  void fix_by_reduced_costs(std::vector<BoundChange>& changes) const;
  bool values_within_bounds() const;
  void find_candidates() { finder_.find(values_, meter_); }
  // Proposes the LP's values. Returns a bound on all solutions that share their integer values.
  double propose_values(bool precisely = false);
  // The same without an LP, once all integer columns are fixed.
  double propose_fixed_values();
  // Whether the model's equations have no whole solution, given the columns that are fixed and, if asked, the
  // LP's values of all integer columns but the wide ones. It is false once such tests have had their share of
  // the work.
  bool lattice_is_empty(bool at_values);
  // Throws InputError, naming the rule, if the children may leave out a solution of the node.
  void require_sound(const Decision& decision);

  // Has the child that clears a binary also clear those that it can change places with.
  void widen_to_orbit(const Node& node, Decision& decision) const;

  void observe(const Observation& observation);
  const Pseudocosts& history() const { return pseudocosts_; }
  Proof proof_of(const Decision& decision) const;

  const Model& model() const override { return indexed_.model; }
  std::span<const Candidate> candidates() const override { return finder_.columns(); }
  std::span<const Candidate> sums() const override { return finder_.sums(); }
  std::span<const double> values() const override { return values_; }
  std::span<const double> lower() const override { return domain_.bounds().lower; }
  std::span<const double> upper() const override { return domain_.bounds().upper; }
  double objective() const override { return lp_.objective; }
  double cutoff() const override { return incumbent_.cutoff(); }
  int depth() const override { return depth_; }
  void set_depth(int depth) { depth_ = depth; }
  Random& random() override { return random_; }
  Outlook pseudocosts(const Decision& decision) const override;
  Outlook probe(const Decision& decision, int pivots) override;
  std::array<int, 2> inferences(const Decision& decision) override;
  double probing_share() const override;

 private:
  bool leaves_nothing(const BoundChange& first, const BoundChange& second);
  void propose_if_whole();
  void learn_from(const LpResult& lp);

  const Setup& setup_;
  const Snapshot& snapshot_;
  const IndexedModel& indexed_;
  LocalIncumbent& incumbent_;
  Meter& meter_;
  TaskResult& result_;
  Domain domain_;
  Relaxation relaxation_;
  ConflictAnalysis analysis_;
  bool learning_;
  std::vector<Term> proof_terms_;
  CandidateFinder finder_;
  Pseudocosts pseudocosts_;
  Random random_;
  LpResult lp_{LpStatus::unfinished};
  int depth_ = 0;
  Work lattice_work_ = 0;
  std::vector<double> values_;
  std::vector<double> probe_values_;
  std::vector<std::pair<Decision, Proof>> proofs_;  // since the last solve
};

}  // namespace bough
