// Simulated annealing over encodings.
#include <algorithm>
#include <cmath>

#include "bough/formulations/shipping/family.hpp"
#include "bough/formulations/shipping/heuristic_encoding.hpp"
#include "bough/formulations/shipping/plant_shortfall.hpp"

namespace bough::shipping {
namespace {

// Temperatures are shares of the time that it takes to blend an average tankful.
constexpr double hot = 0.3;
constexpr double warm = 0.012;
constexpr double cold = 0.002;
// An hour of fault costs this many hours of the objective, rising as the annealing cools.
constexpr Range fault_price{1.5, 5};
// While any schedule will do, the faults are nearly all that counts, and the walk begins cold and warms up.
constexpr double first_fault_price = 30;
constexpr Range first_heat{0.002, 0.006};
// Weights that rise faster than the walk can mend a fault only push the faults around.
constexpr int steps_per_weighing = 1000;
// A chain is a cooling from `hot` and reheats of its best schedule. Several short chains beat one long
// cooling, which gets stuck on a sequence of runs.
constexpr int coolings_per_chain = 10;
constexpr int steps_per_pick = 1200;
// A step takes about a unit of work for this many picks.
constexpr int picks_per_work = 44;

std::vector<Lifting> liftings_of(const Plant& plant) {
  std::vector<Lifting> liftings;
  liftings.reserve(plant.orders.size());
  for (const Order& order : plant.orders) liftings.push_back(lifting_of(plant, order));
  return liftings;
}

class EncodingSpace {
 public:
  using Solution = Encoding;

  EncodingSpace(const Plant& plant, const PlanningCall& call)
      : plant_(plant),
        call_(call),
        liftings_(liftings_of(plant)),
        simulation_(plant, call.size),
        moves_(plant, liftings_, call.random) {
    for (const Tank& tank : plant.tanks) {
      tankful_ += tank.capacity.max / plant.blender.rate / count_of(plant.tanks);
    }
  }

  // No schedule is worth less than the shortfall, but for rounding.
  double target() const { return target_; }
  bool move(int kind, Encoding& encoding) { return moves_.apply(kind, encoding); }
  Score evaluate(Encoding& encoding, Acceptance /*acceptance*/) { return simulation_.play(encoding); }
  Score exact_score(Encoding& encoding) { return simulation_.play(encoding); }
  void reweigh(Encoding& encoding) {
    if (!call_.wants_any()) return;
    simulation_.play(encoding);
    simulation_.raise_weights();
  }

  std::optional<Encoding> fresh() {
    Encoding encoding = moves_.first_encoding();
    return encoding.empty() ? std::nullopt : std::optional(std::move(encoding));
  }

  Annealing annealing(const Encoding& start, bool is_fresh) const {
    const double from = is_fresh ? hot : warm;
    Annealing plan{.temperature = tankful_ * from,
                   .cooling = cold / from,
                   .penalty = {fault_price.min, fault_price.max},
                   .steps = std::int64_t{steps_per_pick} * count_of(start),
                   .work = std::max<Work>(call_.work, 0),
                   .work_per_step = 0.25 + 1.0 * count_of(start) / picks_per_work,
                   .target = target_,
                   .noise = tolerance::simplex};
    if (!call_.wants_any()) return plan;
    plan.temperature = tankful_ * first_heat.min * first_fault_price;
    plan.cooling = first_heat.max / first_heat.min;
    plan.penalty = {first_fault_price};
    plan.steps = Annealing::unlimited;
    plan.stages = plan.stages_of(steps_per_weighing);
    return plan;
  }

  // The simulation knows only the totals of the draws, so the checker has the last word.
  std::optional<Scored<Encoding>> polish(Encoding encoding) {
    const Score score = simulation_.play(encoding);
    if (score.cost < least_cost_) {
      Schedule schedule = simulation_.schedule(encoding);
      add_draws(plant_, schedule);
      if (!check(plant_, schedule).valid()) return std::nullopt;
      best = std::move(schedule);
      least_cost_ = score.cost;
    }
    return Scored<Encoding>{std::move(encoding), score};
  }

  std::optional<Schedule> best;

 private:
  const Plant& plant_;
  const PlanningCall& call_;
  const std::vector<Lifting> liftings_;
  Simulation simulation_;
  Moves moves_;
  const double target_ =
      call_.wants_any() ? infinity : std::max(call_.enough, last_run_shortfall(plant_)) + tolerance::simplex;
  double tankful_ = 0;
  double least_cost_ = infinity;
};

std::optional<Schedule> anneal_parcels(const Plant& plant, const Schedule* start, const PlanningCall& call) {
  EncodingSpace space(plant, call);
  std::optional<Scored<Encoding>> given;
  if (Encoding encoding = start != nullptr ? encoding_of(plant, *start) : Encoding(); !encoding.empty()) {
    given = {std::move(encoding), {infinity}};
  }
  LocalSearch search(Moves::kinds, MoveChoice::evenly, call.random, call.meter);
  search.restart(space, std::move(given), {call.work, coolings_per_chain, space.target()});
  return std::move(space.best);
}

}  // namespace

Planner make_planner(const Plant& plant) {
  double pairs = 0;
  for (const Product& product : plant.products) {
    pairs += (count_of(product.orders) + 1.0) * count_of(product.tanks);
  }
  return {.name = heuristic_names()[0].name,
          .plan = planning_with<Schedule>(plant, anneal_parcels),
          .entries = [pairs](int events) { return 22 * pairs * events; },
          .bound = [&plant](bool, Meter&) { return last_run_shortfall(plant); }};
}

}  // namespace bough::shipping
