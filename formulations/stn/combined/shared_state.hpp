// What the methods of the combined search share: the best schedule, the bound for the plant, and the counts.
// Only merges and the making of tasks touch it, one at a time; a running task may read its constant members.
//
// A cost is an objective value, negated if it is a profit.
#pragma once

#include <deque>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "bough/formulations/common/plan.hpp"
#include "bough/formulations/stn/heuristic_sequence.hpp"
#include "bough/formulations/stn/plant_windows.hpp"
#include "bough/solver/parallel/scheduler.hpp"

namespace bough::stn {

class SharedState {
 public:
  SharedState(const Plant& its_plant, const Instance& its_instance, const PlanOptions& its_options);

  const Plant& plant;
  const Instance& instance;
  const PlanOptions& options;
  const Windows windows;

  Alarm alarm;
  Spent spent;
  Random seeds;
  // Its schedule is the best one that meets the user's cutoff.
  Plan plan;

  // Orders of batches that wait for the LP in continuous time, with the name of who found each.
  struct Draft {
    std::vector<Operation> operations;
    std::string source;
  };
  std::deque<Draft> drafts;
  void add_draft(std::vector<Operation> operations, std::string_view source);

  // Replays a schedule that is said to have this cost, and keeps it if it is the best so far, without
  // needless empty batches.
  bool offer(const Schedule& schedule, double cost, std::string_view source);
  // Null if there is none. It need not meet the user's cutoff.
  const std::shared_ptr<const Schedule>& best() const { return best_; }
  double cost() const { return cost_; }
  // The time points that the best schedule needs; 0 if the models on points cannot hold it.
  int points_of_best();

  // No schedule of the plant costs less.
  void raise_bound(double bound);
  double bound() const { return std::min(bound_, cost_); }
  // A schedule of this cost or less would be proven optimal.
  double enough() const;
  // Whether the best schedule is optimal, or none is wanted that could exist.
  bool proven() const;

  // The totals have no bound, so each schedule may have a better one.
  bool endless = false;

  // No schedule on this many points beats the best one.
  int proven_points = 0;
  double bound_on_points = -infinity;
  // The models on points have nothing more to try.
  bool points_done = false;

  // The total work when the best schedule, or the bound, last gained notably.
  Work work_at_gain() const { return work_at_gain_; }
  Work work_at_bound() const { return work_at_bound_; }

  // Of the trees.
  std::int64_t nodes = 0;
  std::int64_t claimed_nodes = 0;  // with those that the tasks in flight may still solve
  std::int64_t open_nodes = 0;
  std::int64_t next_node_id = 0;
  void add_statistics(const Statistics& statistics, Work work);
  Effort& effort_of(std::string_view heuristic);

  bool allows(std::string_view heuristic) const;
  double seconds() const;
  void note(const std::string& line) const;
  // Tells the observer, if there is news or it is time to.
  void report(std::string_view source = {});
  void transfer(Archive& archive);

 private:
  double wanted_cost() const;

  const double began_;
  std::shared_ptr<const Schedule> best_;
  double cost_ = infinity;
  int points_of_best_ = -1;  // not yet known
  double bound_ = -infinity;
  double cost_at_gain_ = infinity;
  double noted_bound_ = -infinity;
  Work work_at_gain_ = 0;
  Work work_at_bound_ = 0;
  Work largest_tree_ = -1;
  double reported_at_ = 0;
  std::set<std::string> warned_of_;  // the methods that have offered an invalid schedule
};

}  // namespace bough::stn
