// Sends trains through the units, and improves their order and their tanks by simulated annealing.
#include <algorithm>
#include <cmath>

#include "bough/formulations/lube/bound_totals.hpp"
#include "bough/formulations/lube/family.hpp"
#include "bough/formulations/lube/heuristic_moves.hpp"

namespace bough::lube {
namespace {

constexpr Temperatures train_temperatures{.fresh = 0.05, .reheated = {0.01, 0.05}, .last = 0.003};
constexpr int timetables = 8;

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

Sequence best_timetable(SequenceSpace& space, const PlanningCall& call, double penalty) {
  std::optional<Sequence> best;
  for (int n = 0; n == 0 || (n < timetables && !best->feasible() && !call.meter.stopped()); ++n) {
    Sequence sequence = space.moves.timetable(call.number + n, call.meter);
    space.lp.mend(sequence, penalty);
    if (!best || sequence.beats(*best)) best = std::move(sequence);
  }
  return std::move(*best);
}

std::optional<Schedule> anneal_sequences(const Plant& plant, const Schedule* start,
                                         const PlanningCall& call) {
  double price = std::ranges::max(plant.materials, {}, &Material::price).price;
  if (price == 0) price = 1;
  const double strict = 1000 * price;
  SequenceSpace space(plant, call);
  Sequence first = start != nullptr ? space.moves.sequence_of(*start) : Sequence();
  if (start == nullptr || !space.evaluate(first, {strict})) first = best_timetable(space, call, strict);

  // What a train earns.
  const double worth = std::max(-first.cost, price * first.violation) / plant.event_points;
  Annealing plan = train_temperatures.annealing(worth, start == nullptr, call.random);
  plan.penalty =
      call.wants_any() ? Penalty{strict} : Penalty{.first = 3 * price, .least = price, .most = strict};
  plan.work = call.work - call.meter.work();
  plan.work_per_step = 2 + count_of(first.steps) / 2.0;
  plan.target = call.enough;
  plan.noise = 1e-5 * worth;
  LocalSearch search(Moves::kinds, MoveChoice::by_success, call.random, call.meter);
  const Score score = first;
  Scored<Sequence> best = search.anneal(space, {std::move(first), score}, plan);
  return best.score.feasible() ? space.lp.schedule(std::move(best.solution), strict) : std::nullopt;
}

}  // namespace

Planner make_planner(const Plant& plant) {
  double holdings = 0;
  for (const Tank& tank : plant.tanks) holdings += count_of(tank.materials);
  const double events = plant.event_points;
  const double entries = events * (15 * holdings + 3 * events * count_of(plant.modes));
  return {.name = heuristic_names()[0].name,
          .plan = planning_with<Schedule>(plant, anneal_sequences),
          .entries = [entries](int) { return entries; },
          .bound = [&plant](bool, Meter& meter) { return bound_of_totals(plant, meter); },
          .size_of =
              [&plant](const Json& schedule) {
                int last = 1;
                for (const Run& run : read_planned(plant, schedule)) last = std::max(last, run.event);
                return last;
              }};
}

}  // namespace bough::lube
