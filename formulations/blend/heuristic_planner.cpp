// A schedule without the model: an encoding gives the runs and deliveries, and one small LP their recipes.
#include <algorithm>

#include "bough/formulations/blend/checker.hpp"
#include "bough/formulations/blend/family.hpp"
#include "bough/formulations/blend/heuristic_annealing.hpp"
#include "bough/formulations/common/planner.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::blend {
namespace {

// A first schedule mostly comes within a short walk, and a walk that gets stuck stays so. The first gets this
// fraction of a call's work, and each further one half as much again.
constexpr int short_walks = 16;

// The components of so much of a product, by equations 16, 17 and 23. Adds their cost.
std::vector<LinearSum> add_recipe(ModelBuilder& model, const Plant& plant, int product,
                                  const LinearSum& volume, LinearSum& cost) {
  std::vector<LinearSum> parts;
  for (const int s : indices_of(plant.components)) {
    cost += plant.components[s].cost *
            parts.emplace_back(model.continuous({"part"}, 0, plant.supply(s, plant.horizon)));
  }
  model.add({"whole"}, sum(parts, [](const LinearSum& part) { return part; }) == volume);
  for (const RecipeLimit& limit : recipe_limits(plant, product)) {
    if (!limit.implied) model.add({limit.equation}, limit.slack(parts, volume) >= 0);
  }
  return parts;
}

// Equations 20d, 22a and 22b, for runs whose starts and ends both rise. False if there are no such recipes.
bool find_recipes(const Plant& plant, Schedule& schedule, Meter& meter) {
  std::vector<Run>& runs = schedule.runs;
  ModelBuilder model("recipes");
  LinearSum cost;
  std::vector<std::vector<LinearSum>> parts;
  parts.reserve(runs.size());
  for (const Run& run : runs) parts.push_back(add_recipe(model, plant, run.product, run.volume, cost));
  for (const int s : indices_of(plant.components)) {
    const auto drawn = [&](int count) { return sum(Indices(count), [&](int i) { return parts[i][s]; }); };
    const double capacity = plant.components[s].capacity;
    int first = 0;  // of the runs that overlap this one
    for (const int i : indices_of(runs)) {
      while (first < i && runs[first].end <= runs[i].start + tolerance::zero) ++first;
      model.add({"no_run_out"}, drawn(i + 1) <= plant.supply(s, runs[first].end), RowUse::lazy);
      if (plant.supply(s, runs[i].start) <= capacity) continue;
      model.add({"no_overflow"}, plant.supply(s, runs[i].start) - drawn(first) <= capacity, RowUse::lazy);
    }
    model.add({"final_stock"}, plant.supply(s, plant.horizon) - drawn(count_of(runs)) <= capacity);
  }
  model.minimise(cost);
  const std::optional<Solution> best = solve_lp(model.model(), meter);
  for (const int i : Indices(best ? count_of(runs) : 0)) {
    for (const LinearSum& part : parts[i]) runs[i].recipe.push_back(std::max(0.0, part.in(best->values)));
  }
  return best.has_value();
}

// Each product's shortfall, out of all the components that arrive.
std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  ModelBuilder model("totals");
  LinearSum cost;
  std::vector<LinearSum> drawn(plant.components.size());
  for (const int p : indices_of(plant.products)) {
    const Var volume = model.continuous({"volume"}, std::max(0.0, plant.products[p].shortfall));
    const std::vector<LinearSum> parts = add_recipe(model, plant, p, volume, cost);
    for (const int s : indices_of(drawn)) drawn[s] += parts[s];
  }
  for (const int s : indices_of(drawn)) {
    model.add({"final_stock"},
              between(0, plant.supply(s, plant.horizon) - drawn[s], plant.components[s].capacity));
  }
  model.minimise(cost);
  return bound_of(std::move(model).build(), meter);
}

}  // namespace

Planner make_planner(const Plant& plant, const std::function<int(int slots)>& runs_at) {
  const auto plan = [runs_at](const Plant& own, const Schedule* start, const PlanningCall& call) {
    const LpSolver solve = [&](const Model& model) { return solve_lp(model, call.meter); };
    const bool fits = start != nullptr && count_of(start->slots) == call.size &&
                      count_of(start->runs) <= runs_at(call.size);
    PlanningCall walk = call;
    EncodingSpace space(own, runs_at(call.size), solve, walk);
    if (call.wants_any()) walk.work = call.work / short_walks + 1;
    do {
      std::optional<Schedule> schedule = space.anneal(fits ? start : nullptr);
      if (schedule && find_recipes(own, *schedule, call.meter) && check(own, *schedule).valid()) {
        return schedule;
      }
      walk.work += walk.work / 2 + 1;
    } while (walk.work < call.work - call.meter.work() && !call.meter.stopped());
    return std::optional<Schedule>();
  };
  double per_slot = 0;
  double per_pair = 0;
  for (const Product& product : plant.products) {
    per_slot += 27.0 * count_of(product.orders) * count_of(product.tanks);
    per_pair += 17.0 * count_of(product.tanks);
  }
  const auto entries = [=](int slots) { return slots * (per_slot + per_pair * runs_at(slots)); };
  return {.name = heuristic_names()[3].name,
          .plan = planning_with<Schedule>(plant, plan),
          .entries = entries,
          .bound = [&plant](bool, Meter& meter) { return bound_of_totals(plant, meter); },
          .improves = Improves::without_a_model};
}

}  // namespace bough::blend
