// The two models against the listed values, and against each other.
#include <doctest/doctest.h>

#include "support/family.hpp"

namespace bough::testing {
namespace {

const Sizes tiny{{"products", 2}, {"stages", 2}, {"equipment", 2}, {"time_points", 5}};

// A plant of two units on which the given tasks make P from F.
Instance small_plant(const std::string& equipment, const std::string& states, const std::string& tasks,
                     const std::string& rest) {
  const std::string text = R"({"format": 1, "family": "stn", "name": "small", "equipment": [)" + equipment +
                           R"(], "states": [)" + states + R"(], "tasks": [)" + tasks + "], " + rest + "}";
  return make_instance(parse_json(text, "small"), "small");
}

std::string task(const std::string& name, const std::string& inputs, const std::string& outputs,
                 const std::string& unit, const std::string& batch = R"("max": 10)") {
  return R"({"name": ")" + name + R"(", "inputs": {)" + inputs + R"(}, "outputs": {)" + outputs +
         R"(}, "runs_on": [{"equipment": ")" + unit + R"(", "batch": {)" + batch +
         R"(}, "duration": {"fixed": 1}}]})";
}

void require_both(const Instance& instance, double optimum) {
  require_optimum(instance, optimum, options_for(Form::paper));
  require_restart(instance, require_optimum(instance, optimum).schedule);
}

TEST_CASE("paper has the listed relaxations") {
  for (const Expected& row : expected_rows("stn")) require_listed_relaxation(row.instance);
}

TEST_CASE("tight proves the listed optima") {
  for (const char* name :
       {"stn-ex1-constant-8h", "stn-ex1-variable-8h", "stn-ex1-variable-12h", "stn-ex2-profit-40",
        "stn-ex2-profit-30", "stn-ex2-profit-25", "stn-ex2-makespan-30", "stn-ex3-12h", "stn-ex4-changeovers",
        "stn-ex4-plain", "stn-motivating", "stn-serial-8h"}) {
    require_listed_optimum(name);
  }
}

TEST_CASE("paper proves the listed optima, and its schedules restart tight") {
  for (const char* name :
       {"stn-ex1-variable-8h", "stn-ex2-profit-25", "stn-ex4-plain", "stn-motivating", "stn-serial-8h"}) {
    require_restart(load(name), require_listed_optimum(name, Form::paper).schedule);
  }
}

TEST_CASE("the forms agree on generated plants, and restart each other") {
  for (int seed = 1; seed <= 12; ++seed) {
    const Instance instance = generated("stn", seed, tiny);
    const Plan plan = require_forms_agree(instance);
    REQUIRE(plan.result.status == Status::optimal);
    require_restart(instance, plan.schedule, Form::paper);
    require_restart(instance, plan.schedule, Form::tight);
  }
}

TEST_CASE("too few points are infeasible in both forms") {
  CHECK(require_forms_agree(load("stn-motivating", {"time_points=5"})).result.status == Status::infeasible);
}

TEST_CASE("a batch whose product is worthless still runs to empty a full store") {
  const std::string states = R"({"name": "F", "initial": 100}, {"name": "Dregs", "capacity": 0},
                                {"name": "Ash"}, {"name": "P", "price": 1})";
  const std::string tasks = task("Make", R"("F": 1)", R"("P": 0.5, "Dregs": 0.5)", "U") + "," +
                            task("Burn", R"("Dregs": 1)", R"("Ash": 1)", "V");
  // The third batch of Make would leave no time to burn its dregs.
  require_both(small_plant(R"({"name": "U"}, {"name": "V"})", states, tasks,
                           R"("horizon": 3, "model": {"time_points": 4})"),
               10);
}

TEST_CASE("an empty batch may stand in for a dear changeover") {
  const std::string unit = R"({"name": "U", "changeovers": [{"from": "A", "to": "B", "cost": 7}]})";
  const std::string states =
      R"({"name": "F", "initial": 10}, {"name": "I"}, {"name": "None"}, {"name": "P", "price": 1})";
  const std::string tasks = task("A", R"("F": 1)", R"("I": 1)", "U") + "," +
                            task("B", R"("I": 1)", R"("P": 1)", "U") + "," +
                            task("Rinse", R"("None": 1)", "", "U");
  require_both(small_plant(unit, states, tasks, R"("horizon": 3, "model": {"time_points": 4})"), 10);
  require_both(small_plant(unit, states, tasks, R"("horizon": 2, "model": {"time_points": 4})"), 3);
}

TEST_CASE("both forms keep a changeover time across another batch, as eq. 37 does") {
  const std::string unit = R"({"name": "U", "changeovers": [{"from": "A", "to": "B", "time": 3}]})";
  const std::string states = R"({"name": "F", "initial": 10}, {"name": "I"}, {"name": "P", "demand": 10})";
  const std::string tasks = task("A", R"("F": 1)", R"("I": 1)", "U") + "," +
                            task("B", R"("I": 1)", R"("P": 1)", "U") + "," + task("Rinse", "", "", "U");
  require_both(small_plant(unit, states, tasks,
                           R"("horizon": 9, "objective": "makespan", "model": {"time_points": 5})"),
               5);
}

TEST_CASE("without time_points the search passes the sizes that are infeasible or make nothing") {
  require_optimum(load("stn-motivating", {"time_points=auto"}), 6);
  require_optimum(load("stn-ex4-plain", {"time_points=auto"}), 5.1923);
  // Four parts are made one after another on one unit, so up to five points give no profit.
  std::string states = R"({"name": "P", "price": 1})";
  std::string tasks = task("Join", R"("A": 0.25, "B": 0.25, "C": 0.25, "D": 0.25)", R"("P": 1)", "V");
  for (const std::string part : {"A", "B", "C", "D"}) {
    states.append(R"(, {"name": ")").append(part).append(R"("})");
    tasks.append(",").append(task("Make" + part, "", '"' + part + R"(": 1)", "U"));
  }
  require_optimum(small_plant(R"({"name": "U"}, {"name": "V"})", states, tasks, R"("horizon": 5)"), 10);
}

TEST_CASE("a plant too large for a full run to keep its storage limits still gets a first schedule") {
  for (const int seed : {1, 2, 4}) {
    PlanOptions options = options_for();
    options.heuristics = {"dispatch"};
    options.search.node_limit = 1;
    CHECK(solve_instance(generated("stn", seed, {{"products", 7}, {"equipment", 9}, {"time_points", 11}}),
                         options)
              .result.best);
  }
}

TEST_CASE("the heuristic alone finds a schedule within its few calls at the root, with most seeds") {
  for (const char* name : {"stn-ex1-variable-12h", "stn-ex3-12h"}) {
    int found = 0;
    for (const int seed : Indices(8)) {
      PlanOptions options = options_for();
      options.heuristics = {"dispatch"};
      options.search.node_limit = 1;
      options.search.seed = seed;
      const Plan plan = solve_instance(load(name), options);
      found += plan.result.best && plan.verdict.objective > 0.5 * *expected(name).reference ? 1 : 0;
    }
    CHECK(found >= 6);
  }
}

}  // namespace
}  // namespace bough::testing
