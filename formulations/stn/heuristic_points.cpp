// The planner on time points: simulated annealing over placements. The first is empty or, where there are
// demands, a run of the dispatcher.
#include <algorithm>
#include <cmath>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/heuristic_points.hpp"
#include "bough/formulations/stn/heuristic_search.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

constexpr Temperatures point_temperatures{.fresh = 1, .reheated = {0.4, 1}, .last = 0.15};
constexpr double least_favour = 0.25;  // of a task; the LP adds up to 1

// By task. Empty if the LP of the totals is too large, or is not solved in time.
std::vector<double> batches_by_totals(const Plant& plant, const PlanningCall& call) {
  std::vector<double> batches;
  try {
    const TotalsModel totals = build_totals(plant);
    require_solvable(totals.model, {});
    Meter meter(call.meter, call.work / 10);
    if (const std::optional<Solution> best = solve_lp(relaxed(totals.model), meter)) {
      for (const LinearSum& count : totals.totals.batches) batches.push_back(count.in(best->values));
    }
  } catch (const InputError&) {
    return {};
  }
  return batches;
}

// The tasks that this LP runs most are drawn most. That finds the chains that pay only as a whole, such as
// one that runs for the sake of a by-product.
std::vector<double> favour_by_totals(const Plant& plant, const PlanningCall& call) {
  std::vector<double> favour(plant.tasks.size(), least_favour);
  const std::vector<double> batches =
      call.is_leisurely() ? batches_by_totals(plant, call) : std::vector<double>();
  double most = tolerance::integrality;
  for (const double count : batches) most = std::max(most, count);
  for (const int i : indices_of(batches)) favour[i] += std::sqrt(std::max(0.0, batches[i]) / most);
  return favour;
}

class PlacementSpace {
 public:
  using Solution = Placement;

  PlacementSpace(const Plant& plant, const PlanningCall& call)
      : windows(find_windows(plant, call.size)),
        lp(plant, windows, call.size, call.meter),
        moves(plant, windows, call.size, favour_by_totals(plant, call), call.random) {}

  bool move(int kind, Placement& placement) { return moves.apply(kind, placement); }
  std::optional<Score> evaluate(Placement& placement, Acceptance acceptance) {
    return lp.solve(placement, acceptance) ? std::optional<Score>(placement) : std::nullopt;
  }

  const Windows windows;
  PlacementLp lp;
  PlacementMoves moves;
};

// What a batch is worth, about.
double worth_of_a_batch(const Plant& plant, const Windows& windows, const Placement& placement, int points) {
  if (plant.objective == Objective::makespan) return plant.horizon / points;
  double worth = 0;
  for (const int i : indices_of(plant.tasks)) {
    const double size = windows.tasks[i].usable() ? windows.tasks[i].most / 2 : 0;
    worth += std::abs(plant.full_cost(i).at(size));
    for (const Share& output : plant.tasks[i].outputs) {
      worth += (plant.revenue(output.state) + std::abs(plant.states[output.state].end_value)) *
               output.fraction * size;
    }
  }
  for (const Unit& unit : plant.units) {
    if (!unit.changeovers.empty()) worth += std::ranges::max(unit.changeovers, {}, &Changeover::cost).cost;
  }
  worth /= count_of(plant.tasks);
  if (placement.cost != 0 && !placement.batches.empty()) {
    worth = std::min(worth, 2 * std::abs(placement.cost) / count_of(placement.batches));
  }
  return worth > 0 ? worth : 1;
}

std::optional<Schedule> anneal_placements(const Plant& plant, const Schedule* start,
                                          const PlanningCall& call) {
  PlacementSpace space(plant, call);
  const double strict = 10 * greatest_turnover(plant);
  std::optional<Placement> first = start != nullptr ? space.moves.placement_of(*start) : std::nullopt;
  if (!first || !space.evaluate(*first, {strict})) first = space.moves.placement_of(PointBatches());
  if (!space.evaluate(*first, {strict})) return std::nullopt;

  const double worth = worth_of_a_batch(plant, space.windows, *first, call.size);
  const double least = worth * call.size;
  // An empty schedule will not do where a batch may pay.
  const double target = call.wants_any() && plant.objective == Objective::profit
                            ? std::min(0.0, first->cost) - worth / 100
                            : call.enough;
  Annealing plan = point_temperatures.annealing(worth, start == nullptr, call.random);
  plan.penalty = {.first = 4 * least, .least = least, .most = std::max(strict, 4 * least)};
  plan.work = call.work - call.meter.work();
  plan.work_per_step = 2;
  plan.target = target;
  plan.noise = 1e-5 * worth;
  LocalSearch search(PlacementMoves::kinds, MoveChoice::by_success, call.random, call.meter);
  const Score score = *first;
  Scored<Placement> best = search.anneal(space, {std::move(*first), score}, plan);
  return best.score.feasible() ? space.lp.schedule(std::move(best.solution), strict) : std::nullopt;
}

// In continuous time, so it may need any number of points.
std::optional<Schedule> dispatch_for_demands(const Plant& plant, const PlanningCall& call) {
  constexpr int runs = 2;
  const Windows windows = find_windows(plant);
  Meter part(call.meter, call.work / 2);
  Meter for_targets(part, call.work / 8);
  const Targets targets = find_targets(plant, for_targets);
  SequenceSearch search(plant, windows, part, call.random.next());
  const std::optional<Sequence> sequence = search.construct(targets, runs);
  return sequence && sequence->feasible() ? std::optional(schedule_of(plant, *sequence)) : std::nullopt;
}

int points_of(const Schedule& schedule) { return count_of(instants_of(schedule)); }

std::optional<Schedule> plan_on_points(const Plant& plant, const Schedule* start, const PlanningCall& call) {
  const bool has_demands = std::ranges::any_of(plant.states, &State::demand);
  const std::optional<Schedule> run =
      start == nullptr && call.wants_any() && has_demands ? dispatch_for_demands(plant, call) : std::nullopt;
  if (!run || points_of(*run) > call.largest) return anneal_placements(plant, start, call);
  PlanningCall fitted = call;
  fitted.size = std::max(call.size, points_of(*run));
  return anneal_placements(plant, &*run, fitted);
}

}  // namespace

Planner make_planner(const Plant& plant) {
  return {.name = point_search_name,
          .plan = planning_with<Schedule>(plant, plan_on_points),
          .entries = [&plant](int points) { return plant.usual_entries_on(points); },
          .bound = [&plant](bool, Meter& meter) { return bound_of_totals(plant, meter); },
          .size_of = [&plant](const Json& schedule) { return points_of(read_planned(plant, schedule)); }};
}

}  // namespace bough::stn
