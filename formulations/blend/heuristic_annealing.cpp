#include "bough/formulations/blend/heuristic_annealing.hpp"

#include <algorithm>
#include <utility>

namespace bough::blend {
namespace {

// Between the stages of a walk the prices are brought up to date.
constexpr int stages = 12;
// The first temperature, relative to the cost of one structural step such as a changeover. Every fourth call
// starts at that cost itself, to leave a valley that the others keep falling into.
constexpr double usual_heat = 0.3;
// The last temperature, relative to the first.
constexpr double cooling = 0.01;
// A search that starts from the incumbent skips this many of the hottest stages, at the least.
constexpr int warm_stage = 2;
// The penalty on a unit of violation in the first and the last stage, relative to a unit of product.
constexpr Range penalty{0.3, 4};
constexpr double first_penalty = 1.5;  // in the first stage, while any schedule will do

}  // namespace

EncodingSpace::EncodingSpace(const Plant& plant, int runs, const LpSolver& solve, const PlanningCall& call)
    : plant_(plant),
      call_(call),
      prices_(plant, solve),
      evaluator_(plant, prices_),
      moves_(plant, prices_, runs, call.size, call.random) {
  set_scales();
}

std::optional<Schedule> EncodingSpace::anneal(const Schedule* start, std::int64_t steps) {
  Encoding encoding = start != nullptr ? moves_.encoding_of(*start) : moves_.first();
  if (count_of(encoding.runs) < count_of(plant_.continuations)) return std::nullopt;
  const Score score = start != nullptr ? exact_score(encoding) : evaluate(encoding, {});
  const int first_stage = start != nullptr ? warm_stage + call_.random.below(stages / 3) : 0;
  const Annealing plan{
      .temperature = step_cost_ * (call_.number % 4 == 2 ? 1 : usual_heat),
      .cooling = cooling,
      .penalty = {unit_ * (call_.wants_any() ? first_penalty : penalty.min), unit_ * penalty.max},
      .steps = steps,
      .work = call_.work,
      .work_per_step = 0,
      .skipped = 1.0 * first_stage / stages,
      .target = call_.enough * (1 + tolerance::feasibility),
      .stages = stages};
  LocalSearch search(Moves::kinds, MoveChoice::evenly, call_.random, call_.meter);
  const Scored<Encoding> best = search.anneal(*this, {std::move(encoding), score}, plan);
  return best.score.feasible() ? std::optional(evaluator_.schedule(best.solution)) : std::nullopt;
}

// By the end of a walk, the least violation costs a structural step.
Score EncodingSpace::evaluate(const Encoding& encoding, Acceptance /*acceptance*/) {
  const Score score = evaluator_.evaluate(encoding);
  call_.meter.add(evaluator_.take_work());
  if (score.violation <= tolerance::feasibility) return {score.cost};
  return {score.cost, score.violation + step_cost_ / (unit_ * penalty.max)};
}

// Encodings look cheapest where the prices are wrong. That is no matter while any schedule will do, and the
// LP for the prices would take longer than such a walk.
Score EncodingSpace::exact_score(const Encoding& encoding) {
  if (call_.wants_any()) return evaluate(encoding, {});
  evaluator_.evaluate(encoding);
  prices_.learn(evaluator_.draws());
  return evaluate(encoding, {});
}

// A structural step costs a changeover, some hours of tardiness, or a little of the components.
void EncodingSpace::set_scales() {
  double total = 0;
  for (const int p : indices_of(plant_.products)) {
    unit_ = std::max(unit_, prices_.unit_cost(p));
    total += prices_.unit_cost(p) * std::max(0.0, plant_.products[p].shortfall);
  }
  const auto dearest_change = [&](const Equipment& unit) {
    for (const int p : unit.products) {
      for (const int q : unit.products) step_cost_ = std::max(step_cost_, unit.change(p, q).cost);
    }
  };
  std::ranges::for_each(plant_.blenders, dearest_change);
  std::ranges::for_each(plant_.tanks, dearest_change);
  step_cost_ = std::max({step_cost_, total / 500, plant_.tardiness_cost * plant_.horizon / 20});
  // Even where components are free, leaving out an order must not pay.
  unit_ = std::max(unit_, 4 * step_cost_ / std::ranges::max(plant_.orders, {}, &Order::amount).amount);
}

}  // namespace bough::blend
