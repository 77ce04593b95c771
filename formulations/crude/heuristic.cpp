// Feeds each unit from its tanks in turn, as a scheduler would, and improves that by simulated annealing.
#include <algorithm>
#include <cmath>

#include "bough/formulations/crude/bound_totals.hpp"
#include "bough/formulations/crude/family.hpp"
#include "bough/formulations/crude/heuristic_moves.hpp"

namespace bough::crude {
namespace {

constexpr Temperatures sequence_temperatures{.fresh = 0.05, .reheated = {0.01, 0.05}, .last = 0.005};
// As a multiple of the work of a rotation's own LP. The larger the plant, the more steps that pays for.
constexpr int work_of_mending = 1;
constexpr double growth_of_the_rounds = 1.2;

class SequenceSpace {
 public:
  using Solution = Sequence;

  SequenceSpace(const Plant& plant, const PlanningCall& call)
      : lp(plant, call.meter), moves(plant, call.random) {}

  bool move(int kind, Sequence& sequence) { return moves.apply(kind, sequence); }
  std::optional<Score> evaluate(Sequence& sequence, Acceptance acceptance) {
    return lp.solve(sequence, acceptance) ? std::optional<Score>(sequence) : std::nullopt;
  }

  SequenceLp lp;
  Moves moves;
};

// The volume of a usual charge, and what it costs to have one more or to hold that volume for an event.
struct Scales {
  explicit Scales(const Plant& plant) {
    for (const int j : plant.charging_tanks()) {
      volume += std::min(plant.tanks[j].room(), plant.tanks[j].demand) /
                (count_of(plant.tanks) - plant.storage_count);
    }
    if (volume == 0) volume = 1;
    const Costs& costs = plant.costs;
    const double event = plant.horizon / (plant.event_points + 1);
    cost = costs.changeover + std::max(costs.storage_inventory, costs.charging_inventory) * volume * event +
           (costs.sea_waiting + costs.unloading) * volume / plant.transfer_rate;
    if (cost == 0) cost = 1;
  }

  double volume = 0;
  double cost;
};

// The best of a few rotations, with more and more rounds. A short descent mends each.
std::optional<Sequence> rotate_tanks(const Plant& plant, SequenceSpace& space, const PlanningCall& call,
                                     double penalty) {
  std::optional<Sequence> best;
  LocalSearch search(Moves::kinds, MoveChoice::evenly, call.random, call.meter);
  double rounds = space.moves.fewest_rounds() + 1;
  const Work until = call.meter.work() + call.work / 4;
  do {
    const Work began = call.meter.work();
    Sequence sequence{.steps = space.moves.rotation(std::min(plant.event_points, static_cast<int>(rounds)))};
    call.meter.add(1);
    rounds *= rounds < plant.event_points ? growth_of_the_rounds : 1;
    if (!space.evaluate(sequence, {penalty})) continue;
    const Score score = sequence;
    const Annealing descent{.temperature = 0,
                            .penalty = {penalty},
                            .work = work_of_mending * (call.meter.work() - began),
                            .target = infinity};
    sequence = search.anneal(space, {std::move(sequence), score}, descent).solution;
    if (!best || sequence.beats(*best)) best = std::move(sequence);
  } while (!(best && best->feasible()) && call.meter.work() < until && !call.meter.stopped());
  return best;
}

std::optional<Schedule> anneal_sequences(const Plant& plant, const Schedule* start,
                                         const PlanningCall& call) {
  const Scales scales(plant);
  const double unit = scales.cost / scales.volume;
  const double strict = 1000 * unit;
  SequenceSpace space(plant, call);
  std::optional<Sequence> first;
  if (start == nullptr) {
    first = rotate_tanks(plant, space, call, strict);
  } else if (Sequence given{.steps = space.moves.steps_of(*start)}; space.evaluate(given, {strict})) {
    first = std::move(given);
  }
  if (!first) return std::nullopt;
  Annealing plan = sequence_temperatures.annealing(scales.cost, start == nullptr, call.random);
  plan.penalty =
      call.wants_any() ? Penalty{strict} : Penalty{.first = 10 * unit, .least = 3 * unit, .most = strict};
  plan.work = call.work - call.meter.work();
  plan.work_per_step = 2 + count_of(first->steps) / 10.0;
  plan.target = call.enough;
  plan.noise = 1e-4 * scales.cost;
  LocalSearch search(Moves::kinds, MoveChoice::by_success, call.random, call.meter);
  const Score score = *first;
  Scored<Sequence> best = search.anneal(space, {std::move(*first), score}, plan);
  return best.score.feasible() ? space.lp.schedule(std::move(best.solution), strict) : std::nullopt;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {
      {"crude-rotation", "feed each unit from its tanks in turn, and anneal the order of the operations"}};
}

Planner make_planner(const Plant& plant) {
  // Most coefficients are in the rows that span two events.
  double per_triple = 0;
  for (const Unit& unit : plant.units) per_triple += std::pow(count_of(unit.in), 2);
  for (const int j : plant.charging_tanks()) {
    per_triple += count_of(plant.tanks[j].in) * (1.0 + count_of(plant.tanks[j].out));
  }
  const double events = plant.event_points;
  const double entries = per_triple * std::pow(events, 3) / 6 + 40.0 * count_of(plant.arcs) * events;
  return {.name = heuristic_names()[0].name,
          .plan = planning_with<Schedule>(plant, anneal_sequences),
          .entries = [entries](int) { return entries; },
          .bound = [&plant](bool, Meter& meter) { return bound_of_totals(plant, meter); }};
}

}  // namespace bough::crude
