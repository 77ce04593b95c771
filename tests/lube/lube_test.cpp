#include <doctest/doctest.h>

#include <algorithm>

#include "support/family.hpp"

using namespace bough;
using namespace bough::testing;

namespace {

Json run(const char* unit, const char* feed, const char* product, int event, double start, double end,
         double amount, double yield, const char* from, const char* to) {
  const auto flow = [](const char* tank, double size) {
    return Json::array({Json::object({{"tank", tank}, {"amount", size}})});
  };
  return Json::object({{"unit", unit},
                       {"feed", feed},
                       {"product", product},
                       {"event", event},
                       {"start", start},
                       {"end", end},
                       {"amount", amount},
                       {"draws", flow(from, amount)},
                       {"fills", flow(to, yield * amount)}});
}

// For lube-small: one train of A, and one of B an event behind it.
Json two_trains() {
  return Json::object(
      {{"runs", Json::array({
                    run("extraction", "A", "ALR", 1, 0, 15, 500, 0.68, "TA", "TR1"),
                    run("dewaxing", "ALR", "ALD", 2, 15, 25, 340, 0.75, "TR1", "TD1"),
                    run("hydrofinishing", "ALD", "ALF", 3, 25, 35, 255, 0.91, "TD1", "TALF"),
                    run("extraction", "B", "BLR", 3, 25, 45, 500, 0.73, "TB", "TR1"),
                    run("dewaxing", "BLR", "BLD", 4, 45, 55, 365, 0.7, "TR1", "TD2"),
                    run("hydrofinishing", "BLD", "BLF", 5, 55, 65, 255.5, 0.92, "TD2", "TBLF"),
                })}});
}

Edit replaced(int index, const Json& by) { return set("runs/" + std::to_string(index), by); }

}  // namespace

TEST_CASE("the paper's model has the listed relaxations") {
  for (const char* name : {"lube-small", "lube-4", "lube-6"}) require_listed_relaxation(name);
}

TEST_CASE("the listed optima are proven") {
  require_listed_optimum("lube-small");
  require_listed_optimum("lube-small", Form::paper);
  const Json schedule = require_listed_optimum("lube-4").schedule;
  for (const Form form : {Form::paper, Form::tight}) require_restart(load("lube-4"), schedule, form);
  CHECK(require_picture(load("lube-4"), schedule).bar_charts.size() == 1);
}

TEST_CASE("the rule proves six products without trying every order of the first unit") {
  PlanOptions options = options_for();
  options.search.node_limit = 2000;
  require_optimum(load("lube-6"), *expected("lube-6").reference, options);
}

TEST_CASE("both forms agree on random plants") {
  require_forms_agree("lube", 8, {{"products", 2}, {"units", 2}, {"spare_events", 1}});
  require_forms_agree("lube", 4, {{"products", 2}, {"units", 3}});
}

TEST_CASE("three event points let only one grade through") {
  CHECK(require_forms_agree(load("lube-small", {"event_points=3"})).result.status == Status::infeasible);
}

TEST_CASE("the trains alone find a schedule for the largest plant") {
  PlanOptions options = options_for();
  options.heuristics = {"lube-trains"};
  options.search.node_limit = 1;
  CHECK(!solve_instance(load("lube-10"), options).schedule.is_null());
}

TEST_CASE("the checker recomputes the profit") {
  const Verdict verdict = check_schedule(load("lube-small"), two_trains());
  CHECK(verdict.valid());
  CHECK(verdict.objective ==
        doctest::Approx(1.45 * 500 * 0.68 * 0.75 * 0.91 + 1.2 * 500 * 0.73 * 0.7 * 0.92));
}

TEST_CASE("the checker rejects each kind of broken schedule") {
  const Instance instance = load("lube-small");
  const auto rejects = [&](const std::string& rule, const Edit& edit) {
    require_rejected(instance, two_trains(), rule, edit);
  };
  rejects("horizon", replaced(5, run("hydrofinishing", "BLD", "BLF", 5, 65, 75, 255.5, 0.92, "TD2", "TBLF")));
  rejects("rate", set("runs/0/end", 10));
  rejects("rate", set("runs/5/end", 72));
  rejects("least_amount",
          replaced(2, run("hydrofinishing", "ALD", "ALF", 3, 25, 27, 60, 0.91, "TD1", "TALF")));
  rejects("feed", set("runs/0/draws/0/amount", 400));
  rejects("yield", set("runs/2/fills/0/amount", 255));
  rejects("wrong_tank", set("runs/2/fills/0/tank", "TBLF"));
  rejects("overlap", replaced(3, run("extraction", "B", "BLR", 3, 10, 30, 500, 0.73, "TB", "TR1")));
  rejects("mixing", replaced(3, run("extraction", "B", "BLR", 3, 20, 40, 500, 0.73, "TB", "TR1")));
  rejects("overflow", set("runs/0/fills/0/tank", "TR2"));
  rejects("underflow", replaced(1, run("dewaxing", "ALR", "ALD", 2, 2, 12, 340, 0.75, "TR1", "TD1")));
  rejects("minimum_level",
          replaced(2, run("hydrofinishing", "ALD", "ALF", 3, 25, 35, 245, 0.91, "TD1", "TALF")));
  rejects("demand", without("runs/5"));

  const Instance strict =
      load_edited("lube-small", set("forbidden_switches/0", Json::object({{"from", "ALR"}, {"to", "BLR"}})));
  const Verdict verdict = check_schedule(strict, two_trains());
  REQUIRE(verdict.violations.size() == 1);
  CHECK(verdict.violations.front().rule == "forbidden_switch");
}

TEST_CASE("a schedule with a pointless run restarts either form") {
  Json schedule = two_trains();
  schedule["runs"].push(run("extraction", "A", "ALR", 5, 55, 60, 150, 0.68, "TA", "TR2"));
  for (const Form form : {Form::paper, Form::tight}) require_restart(load("lube-small"), schedule, form);
}

TEST_CASE("bad data is refused by name") {
  const auto refuses = [](const std::string& text, const Edit& edit) {
    require_refused("lube-small", text, edit);
  };
  refuses("TA starts with 5000", set("tanks/0/initial/amount", 5000));
  refuses("TR1 starts with 5", set("tanks/2/initial", Json::object({{"material", "ALR"}, {"amount", 5}})));
  refuses("TA may not hold B", set("tanks/0/initial/material", "B"));
  refuses("extraction already makes ALR", set("process_units/1/modes/1/product", "ALR"));
  refuses("extraction already consumes A", set("process_units/1/modes/0/feed", "A"));
  refuses("hydrofinishing both makes and consumes ALF", set("process_units/2/modes/1/feed", "ALF"));
  refuses("given twice",
          [](Json& plant) { at(plant, "process_units/0/modes").push(at(plant, "process_units/0/modes/0")); });
  refuses("no tank may hold ALF", without("tanks/6"));
  refuses("yield", set("process_units/0/modes/0/yield", 68));
  refuses("CLR", set("forbidden_switches/0/to", "CLR"));
  refuses("from BLR to BLR", set("forbidden_switches/0/to", "BLR"));
  refuses("event_points", set("model/event_points", 0));
}
