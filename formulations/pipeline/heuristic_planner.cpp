// Simulated annealing over encodings. It starts from a rough plan that breaks many limits, and pays more and
// more for each.
#include <algorithm>
#include <cmath>

#include "bough/formulations/pipeline/bound_totals.hpp"
#include "bough/formulations/pipeline/family.hpp"
#include "bough/formulations/pipeline/heuristic_lp.hpp"
#include "bough/formulations/pipeline/heuristic_moves.hpp"

namespace bough::pipeline {
namespace {

// As shares of the cost of a usual run.
constexpr Temperatures slug_temperatures{.fresh = 0.3, .reheated = {0.03, 0.3}, .last = 0.002};
// While any schedule will do, only the violations count, and the walk begins cold and warms up.
constexpr Temperatures first_temperatures{.fresh = 0.0025, .last = 0.005};
constexpr int steps_per_weighing = 500;
// A unit of violation costs so many times a unit of volume, rising as the annealing cools.
constexpr Range violation_price{2, 10};
// Runs times tanks. A larger LP would not be solved within a call.
constexpr int most_stocks_to_polish = 50'000;
constexpr double least_gain_of_a_round = 2e-5;  // as a share of the cost

class EncodingSpace {
 public:
  using Solution = Encoding;

  EncodingSpace(const Plant& plant, Random& random) : simulation(plant), moves(plant, random) {}

  bool move(int kind, Encoding& encoding) { return moves.apply(kind, encoding); }
  Score evaluate(Encoding& encoding, Acceptance /*acceptance*/) {
    Score score = simulation.play(encoding);
    score.cost *= cost_weight;
    return score;
  }
  Score exact_score(Encoding& encoding) { return evaluate(encoding, {}); }
  void reweigh(Encoding& encoding) {
    if (cost_weight > 0) return;
    simulation.play(encoding);
    simulation.raise_weights();
  }

  Simulation simulation;
  Moves moves;
  double cost_weight = 1;
};

// What it costs, about, to move a unit of volume and hold it.
double unit_cost(const Plant& plant, double volume) {
  double cost = 0;
  for (const Tank& tank : plant.tanks) {
    cost += (tank.pumping_cost + tank.holding_cost * plant.horizon / 2) / count_of(plant.tanks);
  }
  double interface = 0;
  for (const int a : indices_of(plant.products)) {
    cost += plant.refinery[a].holding_cost * plant.horizon / 2 / plant.products.size();
    for (const int b : indices_of(plant.products)) {
      interface = std::max(interface, plant.interfaces(a, b).cost);
    }
  }
  double peak = 0;
  for (const Peak& each : plant.peaks) peak += each.cost_per_hour * (each.end - each.start) / plant.horizon;
  cost += interface / volume + peak / plant.rate.max;
  return cost > 0 ? cost : 1;
}

// The LP goes round while it gains, for at most half as long as the walk has taken.
Schedule polished(const Plant& plant, Schedule schedule, double cost, const PlanningCall& call) {
  Meter meter(call.meter, call.work / 2);
  for (double gain = infinity; gain > least_gain_of_a_round * std::abs(cost) && !meter.stopped();) {
    std::optional<Schedule> next = polish(plant, schedule, call.random, meter);
    if (!next) break;
    const Verdict verdict = check(plant, *next);
    gain = cost - verdict.objective;
    if (!verdict.valid() || gain <= 0) break;
    schedule = std::move(*next);
    cost = verdict.objective;
  }
  return schedule;
}

std::optional<Schedule> anneal_slugs(const Plant& plant, const Schedule* start, const PlanningCall& call) {
  EncodingSpace space(plant, call.random);
  LocalSearch search(Moves::kinds, MoveChoice::evenly, call.random, call.meter);
  const double unit = unit_cost(plant, space.moves.volume());
  const double run_cost = unit * space.moves.volume();
  Encoding encoding = start != nullptr ? encoding_of(plant, *start) : space.moves.first();
  if (call.wants_any()) space.cost_weight = 0;
  const Score score = space.evaluate(encoding, {});
  Annealing plan = call.wants_any() ? first_temperatures.annealing(run_cost, true, call.random)
                                    : slug_temperatures.annealing(run_cost, start == nullptr, call.random);
  plan.penalty =
      call.wants_any() ? Penalty{unit} : Penalty{unit * violation_price.min, unit * violation_price.max};
  plan.work = call.work;
  plan.work_per_step = space.simulation.work();
  plan.target = call.enough;
  if (call.wants_any()) plan.stages = plan.stages_of(steps_per_weighing);
  const Scored<Encoding> best = search.anneal(space, {std::move(encoding), score}, plan);
  if (!best.score.feasible()) return std::nullopt;
  Schedule schedule = space.simulation.schedule(best.solution);
  if (!call.is_leisurely() || plant.runs * count_of(plant.tanks) > most_stocks_to_polish) return schedule;
  return polished(plant, std::move(schedule), best.score.cost, call);
}

}  // namespace

Planner make_planner(const Plant& plant) {
  // Most coefficients are in the rows (15), each over many slugs, runs and tanks.
  const double cells = 1.0 * plant.slugs.size() * plant.runs;
  const double entries = cells * count_of(plant.tanks) * (2 + cells * plant.depots.size() / 50);
  return {.name = heuristic_names()[1].name,
          .plan = planning_with<Schedule>(plant, anneal_slugs),
          .entries = [entries](int) { return entries; },
          .bound = [&plant](bool thorough, Meter& meter) { return bound_of_totals(plant, thorough, meter); }};
}

}  // namespace bough::pipeline
