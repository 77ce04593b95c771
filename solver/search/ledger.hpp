// The books of a search: its best solution, its bound, its counts, and what it tells the observer.
// Only merges touch it.
#pragma once

#include <memory>
#include <string_view>

#include "bough/solver/parallel/scheduler.hpp"
#include "bough/solver/search/explorer.hpp"

namespace bough {

class Ledger {
 public:
  Ledger(const Setup& setup, const Spent& spent);

  const std::shared_ptr<const Solution>& incumbent() const { return incumbent_; }
  int improvements() const { return improvements_; }
  double cutoff() const { return cutoff_.value; }
  double bound() const { return bound_; }
  std::int64_t nodes() const { return nodes_; }

  void set_root(std::shared_ptr<const Root> root);
  // Adds up a task's counts. Returns whether its solution is the new incumbent.
  bool enter(Findings& findings, std::string_view source);
  // Takes in the objective of a solution that is known elsewhere. Returns whether that lowers the cutoff.
  bool beat(double objective, double gap);
  void count_nodes(std::int64_t nodes) { nodes_ += nodes; }
  void set_separators(std::vector<Effort> separators) { statistics_.separators = std::move(separators); }
  // Takes the least bound of the nodes that are left, and reports any news.
  void update(double open_bound, std::int64_t open_nodes);
  void record(const Visit& visit) const;

  // All of the result but its status.
  Result close(std::vector<Effort> heuristics);

 private:
  double incumbent_objective() const;
  void lower_cutoff();
  void add_block_counts(const Findings& findings);
  std::string describe(const Node& node) const;

  const Setup& setup_;
  const Spent& spent_;
  const double started_;
  std::shared_ptr<const Root> root_;
  std::shared_ptr<const Solution> incumbent_;
  std::string news_;  // the source of a solution that is not yet reported
  int improvements_ = 0;
  Cutoff cutoff_{infinity, infinity};
  double rival_ = infinity;  // the objective and the gap of beat()
  double rival_gap_ = 0;
  double bound_ = -infinity;
  std::int64_t nodes_ = 0;
  double last_report_ = 0;
  Statistics statistics_;
};

}  // namespace bough
