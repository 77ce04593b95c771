// The planner's simulation against the checker, and its LP against the whole model.
#include <doctest/doctest.h>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/pipeline/family.hpp"
#include "bough/formulations/pipeline/heuristic_lp.hpp"
#include "bough/formulations/pipeline/heuristic_moves.hpp"
#include "support/family.hpp"

namespace bough::testing {
namespace {

// With and without a limit on the market's rate, and with strict tanks and plain ones.
Instance varied_plant(int seed, const Sizes& sizes) {
  Json plant = *generated("pipeline", seed, sizes).source;
  if (seed % 3 == 1) plant.erase("max_market_rate");
  return make_instance(plant, "varied", {seed % 2 == 1 ? "strict_tanks=true" : "strict_tanks=false"});
}

pipeline::Plant plant_of(const Instance& instance) {
  Document document(*instance.source, "varied");
  return pipeline::read_plant(document.root());
}

double valid_cost(const pipeline::Plant& plant, const pipeline::Schedule& schedule) {
  const Verdict verdict = check(plant, schedule);
  INFO((verdict.valid() ? "" : verdict.violations.front().message));
  REQUIRE(verdict.valid());
  return verdict.objective;
}

TEST_CASE("the simulation values a schedule as the checker does, and the LP makes it no worse") {
  const Alarm alarm;
  int compared = 0;
  int gains = 0;
  for (const int seed : Indices(24)) {
    INFO(seed);
    const pipeline::Plant plant = plant_of(varied_plant(seed, {{"slugs", 8}, {"segment", 50}, {"peaks", 3}}));
    Random random(seed);
    Meter meter(alarm);
    const Json first =
        make_planner(plant).plan({}, {plant.runs, 0, work_per_second / 10, infinity, random, meter});
    if (first.is_null()) continue;  // strict tanks may allow none
    pipeline::Simulation simulation(plant);
    pipeline::Moves moves(plant, random);
    pipeline::Encoding encoding = encoding_of(plant, read_planned(plant, first));
    for (const int step : Indices(100)) {
      pipeline::Encoding trial = encoding;
      if (!moves.apply(step % pipeline::Moves::kinds, trial)) continue;
      const Score score = simulation.play(trial);
      if (!score.feasible()) continue;
      encoding = trial;
      CHECK(valid_cost(plant, simulation.schedule(encoding)) == doctest::Approx(score.cost).epsilon(1e-9));
      ++compared;
    }
    const pipeline::Schedule rough = simulation.schedule(encoding);
    const double before = valid_cost(plant, rough);
    const double after =
        valid_cost(plant, polish(plant, rough, random, meter).value_or(pipeline::Schedule()));
    CHECK(after <= before * (1 + 1e-9));
    gains += after < before * 0.999 ? 1 : 0;
  }
  CHECK(compared > 200);
  CHECK(gains > 12);
}

TEST_CASE("the planner's LP finds the optimum of the whole model, given its order of events") {
  const Alarm alarm;
  int compared = 0;
  for (const int seed : Indices(16)) {
    INFO(seed);
    const Instance instance =
        varied_plant(seed, {{"products", 3}, {"depots", 2}, {"slugs", 3}, {"segment", 30}});
    PlanOptions options = options_for();
    options.search.gap = 1e-7;
    options.heuristics.emplace();
    const Plan plan = solve_instance(instance, options);
    if (plan.result.status != Status::optimal) continue;
    const pipeline::Plant plant = plant_of(instance);
    Random random(seed);
    Meter meter(alarm);
    const auto polished = polish(plant, read_planned(plant, plan.schedule), random, meter);
    CHECK(valid_cost(plant, polished.value_or(pipeline::Schedule())) ==
          doctest::Approx(plan.verdict.objective).epsilon(1e-6));
    ++compared;
  }
  CHECK(compared >= 8);
}

}  // namespace
}  // namespace bough::testing
