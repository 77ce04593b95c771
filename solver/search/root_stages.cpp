#include "bough/solver/search/root_stages.hpp"

#include <algorithm>
#include <utility>

namespace bough {

std::unique_ptr<Task> RootStages::next() {
  if (stage_ == Stage::probes) return planned_.empty() ? nullptr : probe_task();
  if (stage_ == Stage::done || std::exchange(busy_, true)) return nullptr;
  if (stage_ == Stage::presolve) return presolve_task();
  return stage_ == Stage::cuts ? cut_task() : planning_task();
}

std::unique_ptr<Task> RootStages::presolve_task() {
  const auto run = [this](TaskData& task, Meter& meter) {
    return prepare_root(setup_, task.snapshot.incumbent.get(), meter, task.result);
  };
  const auto merge = [this](const RootStep& step, const TaskData&) {
    const Options& options = setup_.options;
    const bool cuts = options.cuts && options.tuning.cut_rounds > 0 && step.status == LpStatus::solved;
    adopt(step, cuts ? Stage::cuts : Stage::planning);
  };
  return state_.make_task({}, run, merge);
}

std::unique_ptr<Task> RootStages::cut_task() {
  const auto run = [this](TaskData& task, Meter& meter) {
    return strengthen_root(setup_, task.snapshot, meter, task.result);
  };
  const auto merge = [this](RootStep& step, const TaskData&) {
    state_.reporter.set_separators(std::move(step.separators));
    adopt(step, Stage::planning);
  };
  return state_.make_task({}, run, merge);
}

std::unique_ptr<Task> RootStages::planning_task() {
  const auto run = [this](TaskData& task, Meter& meter) {
    const Stopwatch stopwatch(meter, task.result[Phase::branching]);
    return plan_root_probes(setup_, task.snapshot, meter);
  };
  const auto merge = [this](std::vector<PlannedProbe>& probes, const TaskData&) {
    planned_ = std::move(probes);
    unmerged_probes_ = count_of(planned_);
    stage_ = planned_.empty() ? Stage::done : Stage::probes;
  };
  return state_.make_task({}, run, merge);
}

std::unique_ptr<Task> RootStages::probe_task() {
  constexpr int probes_per_task = 4;
  const int count = std::min(probes_per_task, count_of(planned_));
  const std::vector<PlannedProbe> probes(planned_.end() - count, planned_.end());
  planned_.erase(planned_.end() - count, planned_.end());

  const auto run = [this, probes](TaskData& task, Meter& meter) {
    const Stopwatch stopwatch(meter, task.result[Phase::branching]);
    LocalIncumbent incumbent(setup_, task.snapshot, meter, task.result);
    NodeSolver solver(setup_, task.snapshot, incumbent, meter, task.result);
    return run_root_probes(solver, probes, task.result);
  };
  const auto merge = [this, count](std::vector<BoundChange>& proven, const TaskData&) {
    if (!proven.empty()) state_.tree.tighten(std::move(proven));
    unmerged_probes_ -= count;
    if (unmerged_probes_ == 0) stage_ = Stage::done;
  };
  return state_.make_task({.name = "probe", .tree_work = true}, run, merge);
}

// A heuristic's own search has one lane, so it gains nothing by planning its probes.
void RootStages::adopt(const RootStep& step, Stage next) {
  busy_ = false;
  stage_ = next == Stage::planning && setup_.nested ? Stage::done : next;
  unbounded_ = step.status == LpStatus::unbounded && !setup_.bounded;
  if (step.status == LpStatus::infeasible) state_.tree.set_infeasible();
  if (step.root) state_.set_root(step.root);
}

}  // namespace bough
