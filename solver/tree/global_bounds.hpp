// The incumbent, the cutoff that follows from it, and the proven bound on the optimum. All are minimised.
// Only merges touch it.
#pragma once

#include <memory>
#include <optional>

#include "bough/solver/node/setup.hpp"

namespace bough {

class GlobalBounds {
 public:
  // `cutoff` is the user's, in the model's sense.
  GlobalBounds(const Setup& setup, std::optional<double> cutoff);

  const std::shared_ptr<const Solution>& incumbent() const { return incumbent_; }
  int improvements() const { return improvements_; }
  double primal_bound() const;
  double dual_bound() const { return dual_bound_; }
  double cutoff() const { return cutoff_.value; }

  // Returns whether the solution is the new incumbent.
  bool offer(Solution solution);
  // Takes in the objective of a solution that is known elsewhere. Returns whether that lowers the cutoff.
  bool beat(double objective, double gap);
  // The presolved model may show that the objective moves in steps, which lowers the cutoff.
  void set_presolved(std::shared_ptr<const IndexedModel> presolved);
  // Takes the least bound of the nodes that are left.
  void raise_dual_bound(double least_bound);

  void transfer(auto& archive) {
    archive(presolved_, incumbent_, improvements_, cutoff_, outside_objective_, outside_gap_, dual_bound_);
  }

 private:
  void lower_cutoff();

  const Setup& setup_;
  std::shared_ptr<const IndexedModel> presolved_;
  std::shared_ptr<const Solution> incumbent_;
  int improvements_ = 0;
  Cutoff cutoff_{infinity, infinity};
  double outside_objective_ = infinity;  // of beat()
  double outside_gap_ = 0;
  double dual_bound_ = -infinity;
};

}  // namespace bough
