#include "bough/formulations/common/planner.hpp"

#include <algorithm>
#include <cmath>

#include "bough/formulations/common/family.hpp"
#include "bough/heuristics/context_meter.hpp"
#include "bough/solver/search/search.hpp"

namespace bough {
namespace {

// A planner's step is far cheaper than any in the model, so on a large plant it gets most of the heuristics'
// work.
constexpr double weight_on_a_large_plant = 10;
// The first call that improves a schedule gets this much work for each coefficient of the model, and later
// ones up to `longest_call`. On a large plant the growth compounds, since one long walk beats several short
// ones.
constexpr double work_per_coefficient = 2;
constexpr double first_call = 0.25 * work_per_second;
constexpr double growth = 0.25;  // with each call
constexpr double longest_call = 20.0 * work_per_second;
// A walk from the best schedule mostly gains more than a fresh one.
constexpr int calls_per_fresh_start = 5;

}  // namespace

std::optional<Solution> solve_lp(const Model& model, Meter& meter) {
  Result result = search_within(model, {.gap = 0, .cuts = false}, meter, false);
  return result.status == Status::optimal ? std::move(result.best) : std::nullopt;
}

std::optional<double> bound_by_search(const Model& model, const Options& options, Meter& meter) {
  const Result result = search_within(model, options, meter, false);
  return result.status == Status::infeasible ? model.direction() * infinity : result.bound;
}

Model relaxed(Model model) {
  for (Column& column : model.columns) column.kind = ColumnKind::continuous;
  model.structure = {.tags = std::vector<Tag>(model.columns.size())};
  return model;
}

std::optional<double> bound_of(Model model, Meter& meter) {
  return bound_by_search(relaxed(std::move(model)), {.gap = 0, .cuts = false}, meter);
}

Annealing Temperatures::annealing(double scale, bool is_fresh, Random& random) const {
  const double heat =
      is_fresh ? fresh : reheated.max * std::pow(reheated.min / reheated.max, random.uniform());
  return {.temperature = heat * scale, .cooling = last / heat};
}

// A search for the first schedule ends when it has one, so it can be given more.
PlanningTurn planning_turn(int number, bool has_schedule, double entries) {
  const double first = std::min(first_call, work_per_coefficient * entries);
  const bool large = entries >= entries_of_a_large_model;
  const double patience = large ? 4 : 1;
  if (!has_schedule) return {static_cast<Work>(patience * first * (1 + number)), true};
  const double length = large ? std::pow(1 + growth, number) : 1 + number * growth;
  return {static_cast<Work>(std::min(longest_call, first * length)),
          number % calls_per_fresh_start == calls_per_fresh_start - 1};
}

std::optional<HeuristicInfo> as_heuristic(const Planner& planner, const Formulation& formulation, int size) {
  const double entries = planner.entries(size);
  const bool large = entries >= entries_of_a_large_model;
  if (!large && planner.improves != Improves::always) return std::nullopt;
  const auto run = [&formulation, planner, size, entries, large](HeuristicContext& context) {
    const Solution* incumbent = context.incumbent();
    if (incumbent != nullptr && planner.improves != Improves::always) return Again::never;
    const double direction = context.model().direction();
    const PlanningTurn turn = planning_turn(context.call(), incumbent != nullptr, entries);
    // On a small plant the first call is too short to be worth ending at the first schedule.
    const bool wants_any = incumbent == nullptr && (large || context.call() > 0);
    const double enough = wants_any ? infinity : direction * context.bound();
    ContextMeter meter(context);
    const Json schedule = planner.plan(turn.afresh ? Json() : formulation.schedule(incumbent->values),
                                       {size, context.call(), turn.work, enough, context.random(), *meter});
    const std::vector<Fixing> decisions =
        schedule.is_null() ? std::vector<Fixing>() : decisions_of(formulation, schedule);
    if (!decisions.empty()) context.complete(decisions, {});
    return Again::yes;
  };
  return HeuristicInfo{planner.name, "", Needs::nothing, run, large ? weight_on_a_large_plant : 1};
}

}  // namespace bough
