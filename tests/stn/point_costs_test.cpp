// Costs and end values in the two models on time points: against optima worked out by hand, and each other.
#include <doctest/doctest.h>

#include "support/family.hpp"

namespace bough::testing {
namespace {

// Up to three batches of 10. Each unit takes 1 of Air and 0.5 of Ore, gives 1 of Slag, and costs 1 + 1 + 0.5.
void require_smelter(double optimum, const std::vector<Edit>& edits) {
  Json json = parse_json(R"({
    "format": 1, "family": "stn", "name": "smelter", "horizon": 3, "equipment": [{"name": "Kiln"}],
    "states": [{"name": "Air", "unlimited": true, "cost": 1}, {"name": "Ore", "initial": 20, "cost": 2},
               {"name": "Slag"}, {"name": "Metal", "price": 5}],
    "tasks": [{"name": "Smelt", "inputs": {"Air": 1, "Ore": 0.5}, "outputs": {"Slag": 1, "Metal": 1}, "runs_on": [
      {"equipment": "Kiln", "batch": {"max": 10}, "duration": {"fixed": 1}, "cost": {"fixed": 4, "per_amount": 0.5}}]}],
    "model": {"time_points": 4}})",
                         "smelter");
  for (const Edit& edit : edits) edit(json);
  const Instance instance = make_instance(json, "smelter");
  for (const Form form : {Form::paper, Form::tight}) require_optimum(instance, optimum, options_for(form));
}

TEST_CASE("both forms charge materials and batches, and value what is left") {
  const double plain = 30 * (5 - 2.5) - 3 * 4;
  require_smelter(plain, {});
  require_smelter(plain - 30, {set("states/2/end_value", -1)});
  require_smelter(0, {set("states/2/end_value", -3)});
  require_smelter(plain + 5, {set("states/1/end_value", 1)});
  require_smelter(20 * 6, {set("states/1/end_value", 6)});
  require_smelter(plain, {set("states/3/end_value", 4)});
  require_smelter(plain + 30 * 2, {set("states/3/end_value", 7)});
  require_smelter(plain + 12 * 2, {set("states/3/end_value", 7), set("states/3/capacity", 12)});
  require_smelter(plain + 5 * 2, {set("states/3/end_value", 7), set("states/3/demand", 25)});
}

TEST_CASE("under the cost objective both forms make only what is needed, or what is worth keeping") {
  const Edit cost = set("objective", "cost");
  const Edit demand = set("states/3/demand", 15);
  require_smelter(0, {cost});
  require_smelter(15 * 2.5 + 2 * 4, {cost, demand});
  require_smelter(30 * 2.5 + 3 * 4 - 15 * 4, {cost, demand, set("states/3/end_value", 4)});
}

TEST_CASE("the forms agree on generated plants with costs, and restart each other") {
  for (int seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const Instance instance = generated("stn", seed,
                                        {{"products", 2},
                                         {"stages", 2},
                                         {"equipment", 2},
                                         {"time_points", 4 + seed % 2},
                                         {"features", 2},
                                         {"whole_times", seed % 3 == 0}});
    const Plan plan = require_forms_agree(instance);
    REQUIRE(plan.result.status == Status::optimal);
    require_restart(instance, plan.schedule, Form::paper);
    require_restart(instance, plan.schedule, Form::tight);
  }
}

}  // namespace
}  // namespace bough::testing
