// The root bound of a blend schedule is nearly exact, so the work is to find a schedule that meets it.
#include <algorithm>
#include <utility>

#include "bough/formulations/blend/family.hpp"
#include "bough/formulations/blend/heuristic_annealing.hpp"
#include "bough/formulations/blend/variables_schedule.hpp"
#include "bough/heuristics/context_meter.hpp"

namespace bough::blend {
namespace {

// Every second call doubles the effort, up to a limit.
constexpr int most_doublings = 2;

// The steps of the first call grow as the root LP does, beside which it runs: with the square of the number
// of (run, slot) pairs.
int steps_for(const Variables& v, int call) {
  constexpr int most_steps = 400'000;
  const int pairs = v.run_count() * v.slot_count();
  return std::min(most_steps, pairs * std::max(100, 5 * pairs)) << std::min(most_doublings, call / 2);
}

// The decisions on each run's product, slot, blender and tank.
std::vector<Fixing> only_runs(const Model& model, const Variables& v, std::vector<Fixing> decisions) {
  std::erase_if(decisions, [&](const Fixing& decision) {
    const int role = model.structure.tags[decision.var.column].role;
    return role != v.roles.product && role != v.roles.slot && role != v.roles.blender && role != v.roles.tank;
  });
  return decisions;
}

SubSearch improving(const HeuristicContext& context) {
  SubSearch limits;
  if (const Solution* incumbent = context.incumbent()) {
    limits.cutoff = incumbent->objective - tolerance::feasibility * std::max(1.0, incumbent->objective);
  }
  return limits;
}

// An encoding first; the LP then frees its boundaries, volumes and recipes.
void anneal_and_polish(const Plant& plant, const Variables& v, HeuristicContext& context,
                       bool from_incumbent) {
  std::optional<Schedule> start;
  if (from_incumbent && context.incumbent() != nullptr) {
    start = schedule_of(plant, v, context.incumbent()->values);
  }
  ContextMeter meter(context);
  const LpSolver solve = [&context](const Model& model) { return context.search(model, {}).best; };
  const PlanningCall call{v.slot_count(),  context.call(),   unlimited_work,
                          context.bound(), context.random(), *meter};
  const std::optional<Schedule> schedule =
      EncodingSpace(plant, v.run_count(), solve, call)
          .anneal(start ? &*start : nullptr, steps_for(v, context.call()));
  if (!schedule || context.stopped()) return;
  const std::vector<Fixing> decisions = decisions_of(plant, v, *schedule);
  std::vector<double> values(context.model().columns.size());
  for (const Fixing& decision : decisions) values[decision.var.column] = decision.value;
  // An encoding knows little of overflowing components, which may need other periods or overlaps.
  if (!context.propose(values)) {
    context.complete(only_runs(context.model(), v, decisions), improving(context));
  }
}

// Three searches still take a fraction of the time of the root LP, which seldom leaves the tree anything to
// do.
Again plan(const Plant& plant, const Variables& v, HeuristicContext& context) {
  for (const bool from_incumbent : {false, context.call() % 2 == 1, true}) {
    if (!context.stopped()) anneal_and_polish(plant, v, context, from_incumbent);
  }
  return Again::yes;
}

// Keeps the incumbent's runs, and searches for their times and the deliveries.
Again polish(const Plant& plant, const Variables& v, HeuristicContext& context) {
  const Schedule schedule = schedule_of(plant, v, context.incumbent()->values);
  context.complete(only_runs(context.model(), v, decisions_of(plant, v, schedule)), improving(context));
  return Again::after_improvement;
}

// Searches the whole model without tardiness: first with the slot boundaries at release times, then with free
// ones.
Again on_time(const Plant& plant, const Variables& v, HeuristicContext& context) {
  Model model = context.model();
  for (const int r : indices_of(plant.orders)) model.fix(v.TD(r), 0);
  const bool free_boundaries = context.call() % 2 == 1;
  if (!free_boundaries) {
    const Prices prices(plant, [&](const Model& lp) { return context.search(lp, {}).best; });
    const Encoding encoding = Moves(plant, prices, v.run_count(), v.slot_count(), context.random()).first();
    for (const int t : v.slots) model.fix(v.CT(t), encoding.ends[t]);
  }
  SubSearch limits = improving(context);
  limits.work <<= std::min(most_doublings, context.call() / 2);
  const SubResult result = context.search(model, limits);
  if (result.best) context.propose(result.best->values);
  return free_boundaries && result.complete ? Again::never : Again::yes;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {
      {"blend-plan", "anneal a small plan of runs and slot boundaries, and polish it by the LP"},
      {"blend-polish", "keep the incumbent's runs, and search for boundaries and deliveries"},
      {"blend-on-time", "search without tardiness, first with slot boundaries at release times"},
      {"blend-encoding", "anneal that plan before there is a model, and give its runs the cheapest recipes"}};
}

std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v) {
  const auto on_plant = [&](auto function) {
    return std::bind_front(function, std::cref(plant), std::cref(v));
  };
  const std::vector<Family::Heuristic> names = heuristic_names();
  return {names[0].with(Needs::nothing, on_plant(plan), 20),
          names[1].with(Needs::incumbent, on_plant(polish)),
          names[2].with(Needs::relaxation, on_plant(on_time))};
}

}  // namespace bough::blend
