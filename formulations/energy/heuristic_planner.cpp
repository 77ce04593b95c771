// Plans backwards for a first schedule, and anneals it a few stages at a time, so that a step costs the same
// at any horizon.
#include <algorithm>
#include <cmath>

#include "bough/formulations/energy/bound_totals.hpp"
#include "bough/formulations/energy/family.hpp"
#include "bough/formulations/energy/heuristic_backward_plan.hpp"
#include "bough/formulations/energy/heuristic_moves.hpp"

namespace bough::energy {
namespace {

// As shares of the cost of a usual job.
constexpr Temperatures job_temperatures{.fresh = 0.3, .reheated = {0.01, 0.3}, .last = 0.002};
constexpr int stages_per_walk = 6;
constexpr Work least_work_per_stage = work_per_second / 2000;

class ExcerptSpace {
 public:
  using Solution = Excerpt;

  ExcerptSpace(const Stages& stages, const PlanningCall& call) : moves_(stages, call.random, call.meter) {}

  bool move(int kind, Excerpt& excerpt) { return moves_.apply(kind, excerpt); }
  static Score evaluate(const Excerpt& excerpt, Acceptance /*acceptance*/) {
    Score score;
    for (const StageUse& use : excerpt.uses) score.cost += use.cost;
    return score;
  }

 private:
  Moves moves_;
};

double cost_of_a_job(const std::vector<StageUse>& uses) {
  double cost = 0;
  int jobs = 0;
  for (const StageUse& use : uses) {
    for (const Job& job : use.jobs) cost += std::abs(job.cost_per_hour) * job.hours;
    jobs += count_of(use.jobs);
  }
  return cost > 0 ? cost / jobs : 1;
}

// One sweep from a random stage, in which each excerpt begins with the last stage of the one before.
void anneal_excerpts(const Stages& stages, std::vector<StageUse>& uses, bool is_fresh,
                     const PlanningCall& call) {
  ExcerptSpace space(stages, call);
  LocalSearch search(Moves::kinds, MoveChoice::evenly, call.random, call.meter);
  Annealing plan = job_temperatures.annealing(cost_of_a_job(uses), is_fresh, call.random);
  const int count = count_of(uses);
  const int looks = count + count / (stages_per_walk - 1);  // at a stage, in a sweep
  const Work work_per_stage = std::max(least_work_per_stage, (call.work - call.meter.work()) / looks);
  int spare_points = stages.spare_points(uses, call.size);
  int first = count > stages_per_walk ? call.random.below(count - 1) : 0;
  while (call.meter.work() < call.work && !call.meter.stopped()) {
    const int end = std::min(count, first + stages_per_walk);
    plan.work = work_per_stage * (end - first);
    Excerpt excerpt{first,
                    first > 0 ? &uses[first - 1].units : &stages.initial_stock(),
                    {uses.begin() + first, uses.begin() + end},
                    spare_points};
    const Score score = ExcerptSpace::evaluate(excerpt, {});
    excerpt = search.anneal(space, {std::move(excerpt), score}, plan).solution;
    std::ranges::move(excerpt.uses, uses.begin() + first);
    spare_points = excerpt.spare_points;
    first = end == count ? 0 : end - 1;
  }
}

std::optional<Schedule> plan_stages(const Plant& plant, const Schedule* start, const PlanningCall& call) {
  const Calendar calendar(plant);
  std::optional<Schedule> first = start != nullptr ? *start : plan_backward(plant, calendar, call);
  if (!first || (start == nullptr && call.wants_any())) return first;
  const Stages stages(plant, calendar, *first);
  std::vector<StageUse> uses = stages.uses_of(*first);
  if (stages.spare_points(uses, call.size) < 0) return plan_stages(plant, nullptr, call);
  anneal_excerpts(stages, uses, start == nullptr, call);
  return stages.schedule(uses);
}

}  // namespace

Planner make_planner(const Plant& plant) {
  const Calendar calendar(plant);
  const double groups =
      plant.time == Time::discrete ? count_of(classes_of(calendar.intervals)) : 4 * count_of(calendar.pieces);
  const double holdings = 1.0 * plant.products.size() * count_of(plant.storages) * count_of(calendar.stages);
  const double entries = groups * count_of(plant.processes) * (5 + count_of(plant.storages)) + 12 * holdings;
  return {.name = heuristic_names()[1].name,
          .plan = planning_with<Schedule>(plant, plan_stages),
          .entries = [entries](int) { return entries; },
          .bound = [&plant](bool, Meter& meter) { return bound_of_totals(plant, meter); }};
}

}  // namespace bough::energy
