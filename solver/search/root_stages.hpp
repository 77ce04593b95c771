// Takes the root through its stages, each as one or more tasks. root_steps.hpp has what the tasks compute.
#pragma once

#include <memory>
#include <vector>

#include "bough/solver/search/root_steps.hpp"
#include "bough/solver/search/search_state.hpp"

namespace bough {

class RootStages {
 public:
  // `presolve` includes the first LP. `planning` finds what the rule would probe, and `probes` does it.
  enum class Stage { presolve, cuts, planning, probes, done };

  explicit RootStages(SearchState& state) : state_(state), setup_(state.setup) {}

  Stage stage() const { return stage_; }
  bool unbounded() const { return unbounded_; }
  // Null if the stage has no task left to give.
  std::unique_ptr<Task> next();
  std::unique_ptr<Task> revive(TaskKind kind, Archive& archive);
  void transfer(Archive& archive) { archive(stage_, busy_, unbounded_, planned_, unmerged_probes_); }

 private:
  using Probes = std::vector<PlannedProbe>;

  std::unique_ptr<Task> step_task(TaskKind kind, Given<Nothing> given);
  std::unique_ptr<Task> presolve_task(Given<Nothing> given);
  std::unique_ptr<Task> cut_task(Given<Nothing> given);
  std::unique_ptr<Task> planning_task(Given<Nothing> given);
  Probes take_probes();
  std::unique_ptr<Task> probe_task(Given<Probes> given);
  void adopt(const RootStep& step, Stage next);

  SearchState& state_;
  const SearchSetup& setup_;
  Stage stage_ = Stage::presolve;
  bool busy_ = false;  // the one task of the stage is in flight
  bool unbounded_ = false;
  std::vector<PlannedProbe> planned_;  // and not yet given to a task
  int unmerged_probes_ = 0;
};

}  // namespace bough
