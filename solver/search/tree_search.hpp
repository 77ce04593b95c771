// Branch and bound as a source of tasks: it decides which task comes next, and when the search is over.
#pragma once

#include <memory>
#include <optional>

#include "bough/solver/search/gain_balance.hpp"
#include "bough/solver/search/heuristic_scheduler.hpp"
#include "bough/solver/search/root_stages.hpp"
#include "bough/solver/support/memory.hpp"

namespace bough {

class TreeSearch final : public TaskSource {
 public:
  struct Mode {
    // Given to a search that runs by itself, and so stops at the memory limit and says which limit has
    // stopped it.
    Alarm* alarm = nullptr;
    int lanes = 0;                // tasks in flight at once; 0 lets the number grow with the tree
    bool first_solution = false;  // it ends there
    bool shared = false;          // it runs among other methods, and reports no relaxation
  };

  TreeSearch(const SearchSetup& setup, Mode mode);

  std::unique_ptr<Task> next() override;
  bool settled() const override;
  bool feels_node_limit() const override;
  void transfer(Archive& archive) override;
  std::unique_ptr<Task> revive(Archive& archive) override;
  Result finish();

  SearchState& state() { return state_; }
  // Lowers the node limit to so many beyond those that are claimed.
  void allow(std::int64_t nodes);
  // Whether the tolerances have let a false solution through, so that what presolve has removed is in doubt.
  bool met_false_solution() const { return met_false_solution_; }

 private:
  struct Call {
    CallOrder order;
    Node node;  // where a dive starts
  };
  struct Plunge {
    Tree::Assignment assignment;
    bool depth_first;  // to save memory
  };

  int lanes() const;
  int leading_lanes() const;
  bool relaxation_is_due() const;
  std::optional<Call> due_call();
  std::optional<Plunge> due_plunge();
  std::unique_ptr<Task> start_task(Given<Nothing> given);
  std::unique_ptr<Task> heuristic_task(Given<Call> given);
  std::unique_ptr<Task> relaxation_task(Given<Nothing> given);
  std::unique_ptr<Task> node_task(Given<Plunge> given);
  void after_merge();
  void watch_memory();
  Status reason_for_stopping() const;
  std::optional<double> late_relaxation(const std::optional<Solution>& best) const;

  const SearchSetup& setup_;
  const Options& options_;
  const Mode mode_;
  SearchState state_;
  Tree& tree_ = state_.tree;
  RootStages root_{state_};
  HeuristicScheduler heuristics_{options_.heuristics, options_.tuning, setup_.model.matrix.entries()};
  GainBalance balance_;
  double primal_bound_ = infinity;                          // before the merge in hand
  GainBalance::Source merged_ = GainBalance::Source::root;  // of the merge in hand
  MemoryWatch memory_{options_.memory_limit};
  std::int64_t node_limit_ = options_.node_limit;

  const HeuristicInfo start_ = start_heuristic(options_.start);
  bool awaiting_start_ = !options_.start.empty();
  bool start_sent_ = false;
  bool start_accepted_ = false;
  bool relaxation_sent_ = mode_.shared || setup_.nested;  // or not wanted
  std::optional<double> relaxation_;
  bool met_false_solution_ = false;
  bool saves_memory_ = false;
  bool out_of_memory_ = false;
};

}  // namespace bough
