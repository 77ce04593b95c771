#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "bough/formulations/crude/checker_mixing.hpp"
#include "support/family.hpp"

using namespace bough;
using namespace bough::testing;

namespace {

// For example 1: C1 feeds until day 4 while C2 is topped up, C2 until day 7 while C1 is refilled, then C1.
Json plain_schedule() {
  return parse_json(R"({
    "berths": [{"vessel": "V1", "dock": 0, "leave": 2.5}, {"vessel": "V2", "dock": 5, "leave": 7.5}],
    "unloadings": [{"from": "V1", "to": "S1", "event": 1, "start": 0, "end": 2.5, "volume": 100},
                   {"from": "V2", "to": "S2", "event": 3, "start": 5, "end": 7.5, "volume": 100}],
    "transfers": [
      {"from": "S1", "to": "C2", "event": 1, "start": 0, "end": 0.25, "volume": 10, "composition": {"sulfur": 0.01}},
      {"from": "S2", "to": "C2", "event": 1, "start": 0, "end": 1, "volume": 40, "composition": {"sulfur": 0.06}},
      {"from": "S1", "to": "C1", "event": 2, "start": 4, "end": 5, "volume": 40, "composition": {"sulfur": 0.01}},
      {"from": "S2", "to": "C1", "event": 2, "start": 4, "end": 4.25, "volume": 10, "composition": {"sulfur": 0.06}}],
    "charges": [
      {"from": "C1", "to": "CDU1", "event": 1, "start": 0, "end": 4, "volume": 50, "composition": {"sulfur": 0.02}},
      {"from": "C2", "to": "CDU1", "event": 2, "start": 4, "end": 7, "volume": 100, "composition": {"sulfur": 0.05}},
      {"from": "C1", "to": "CDU1", "event": 3, "start": 7, "end": 8, "volume": 50, "composition": {"sulfur": 0.02}}]
  })",
                    "test");
}

// Example 1, with the room that plain_schedule() needs.
Instance roomy_plant(const Edit& edit = [](Json&) {}) {
  return load_edited("crude-lee-1", [&](Json& plant) {
    at(plant, "storage_tanks/0/capacity/max") = 120;
    at(plant, "storage_tanks/1/capacity/max") = 130;
    edit(plant);
  });
}

}  // namespace

TEST_CASE("the paper's model has the listed relaxations") {
  for (const Expected& row : expected_rows("crude")) require_listed_relaxation(row.instance);
}

TEST_CASE("every listed optimum is proven") {
  for (const Expected& row : expected_rows("crude")) require_listed_optimum(row.instance);
  for (const char* name : {"crude-lee-1", "crude-small", "crude-small-event-levels"}) {
    require_listed_optimum(name, Form::paper);
  }
}

TEST_CASE("the paper's model has the published numbers of binaries") {
  const auto binaries = [](const std::string& name) {
    const Instance instance = load(name);
    const auto formulation = instance.problem->formulate(Form::paper, instance.problem->sizing().first);
    return std::ranges::count_if(formulation->model().columns, &Column::whole);
  };
  CHECK(binaries("crude-lee-1") == 24);
  CHECK(binaries("crude-lee-2") == 56);
  CHECK(binaries("crude-lee-3") == 48);
  CHECK(binaries("crude-lee-4") == 76);
}

TEST_CASE("example 1 costs the published 247 with one parcel for each vessel and no late transfer") {
  const Instance instance = load("crude-lee-1");
  Model model = instance.problem->formulate(Form::paper, 3)->model();
  for (const char* idle : {"x(V1,S1,2)", "x(V1,S1,3)", "x(V2,S2,1)", "x(V2,S2,2)", "x(S1,C1,3)", "x(S1,C2,3)",
                           "x(S2,C1,3)", "x(S2,C2,3)"}) {
    const auto column = std::ranges::find(model.column_names, idle);
    REQUIRE(column != model.column_names.end());
    model.fix({static_cast<int>(column - model.column_names.begin())}, 0);
  }
  const Result result = solve(model, {.threads = 1, .gap = 0});
  REQUIRE(result.best);
  CHECK(result.best->objective == doctest::Approx(247));
}

TEST_CASE("both forms agree on random plants") {
  require_forms_agree(
      "crude", 6,
      {{"vessels", 2}, {"storage_tanks", 2}, {"units", 1}, {"spare_tanks", 1}, {"event_points", 3}});
  require_forms_agree(
      "crude", 3,
      {{"vessels", 1}, {"storage_tanks", 2}, {"units", 2}, {"spare_tanks", 1}, {"event_points", 3}});
}

TEST_CASE("two event points cannot refill both tanks of example 1") {
  CHECK(require_forms_agree(load("crude-lee-1", {"event_points=2"})).result.status == Status::infeasible);
}

TEST_CASE("the checker values a schedule as the model does, and as the plant does") {
  const Verdict verdict = check_schedule(roomy_plant(), plain_schedule());
  REQUIRE(verdict.valid());
  // Levels after events 0 to 3: S1 25 115 75 75, S2 75 35 25 125, C1 50 0 50 0, C2 50 100 0 0.
  const double inventory = 8.0 / 4 * (0.08 * (290 + 260) + 0.05 * (100 + 150));
  CHECK(verdict.objective == doctest::Approx(5 * 1 + 8 * 5 + inventory + 2 * 50));
  CHECK(verdict.measures.at("model_inventory_cost").number() == doctest::Approx(inventory));
  // Each tank's area is its initial level over 8 days, plus each flow over the days after its midpoint.
  const double storage = 100 * 8 + 100 * 6.75 + 100 * 1.75;
  const double transferred = 10 * 7.875 + 40 * 7.5 + 40 * 3.5 + 10 * 3.875;
  const double charging = 100 * 8 - 50 * 6 - 100 * 2.5 - 50 * 0.5;
  CHECK(verdict.measures.at("true_inventory_cost").number() ==
        doctest::Approx(0.08 * (storage - transferred) + 0.05 * (charging + transferred)));
  CHECK(verdict.measures.at("true_changeovers").number() == 2);
  CHECK(verdict.measures.at("charge_compositions").items()[1].at("true").number() == doctest::Approx(0.05));
  CHECK(verdict.warnings.empty());
}

TEST_CASE("a charge that is on specification only in the model is reported, not rejected") {
  const Instance instance = roomy_plant([](Json& plant) {
    at(plant, "storage_tanks/0/initial_volume") = 50;
    at(plant, "storage_tanks/0/capacity/max") = 150;
    at(plant, "vessels/0/composition/sulfur") = 0.03;
  });
  // The plan draws S1's light crude as if the heavier cargo did not mix with it.
  const Verdict verdict = check_schedule(instance, plain_schedule());
  CHECK(verdict.valid());
  // S1 keeps 50 while 10 pass through, then takes 90 more; C1 gets 40 of that and 10 from S2.
  const double storage = (50 * (0.03 - 0.02 * std::exp(-10.0 / 50)) + 90 * 0.03) / 140;
  CHECK(verdict.measures.at("largest_composition_excess").number() ==
        doctest::Approx((40 * storage + 10 * 0.06) / 50 - 0.025).scale(0));
  CHECK(std::ranges::count(verdict.warnings, "true_composition", &Finding::rule) == 1);
}

TEST_CASE("a stirred tank follows its differential equation") {
  for (const double after : {20.0, 50.0, 90.0}) {
    constexpr int steps = 20000;
    double fraction = 0.06;
    for (int step = 0; step < steps; ++step) {
      fraction += 40.0 / steps * (0.01 - fraction) / (50 + (after - 50) * (step + 0.5) / steps);
    }
    CHECK(std::abs(crude::stirred(0.06, 50, after, 40, 0.01) - fraction) < 1e-5);
  }
  CHECK(crude::stirred(0.06, 0, 40, 40, 0.01) == 0.01);
}

TEST_CASE("the checker rejects each kind of broken schedule") {
  const Instance instance = roomy_plant();
  const auto rejects = [&](const std::string& rule, const Edit& edit) {
    require_rejected(instance, plain_schedule(), rule, edit);
  };
  rejects("horizon", set("charges/2/end", 9));
  rejects("rate", set("transfers/1/end", 0.5));
  rejects("rate", moved("charges/2", 7.5, 8));
  rejects("arrival", set("berths/1/dock", 3));
  rejects("berth", set("berths/0/leave", 6));
  rejects("berth", set("berths/0/leave", 2));
  rejects("cargo", without("unloadings/1"));
  rejects("demand", set("charges/2/volume", 45));
  rejects("unit_idle", set("charges/0/end", 3.5));
  rejects("overlap", set("charges/0/end", 4.5));
  rejects("filled_while_charging", moved("transfers/2", 3.5, 4.5));
  rejects("underflow", without("transfers/2"));
  rejects("overflow", moved("transfers/0", 3, 3.25));
  rejects("event_order", set("unloadings/1/event", 1));
  rejects("event_order", set("charges/2/event", 4));
  rejects("composition", set("charges/0/composition/sulfur", 0.03));
  rejects("composition", set("charges/1/composition/sulfur", 0.046));

  const Instance small_parcels =
      load_edited("crude-lee-1", set("operation_volume", Json::object({{"max", 60}})));
  CHECK(std::ranges::count(check_schedule(small_parcels, plain_schedule()).violations, "volume",
                           &Finding::rule) == 3);
}

TEST_CASE("levels between event points bind only where the instance asks for it") {
  // S1 overflows while it waits for its transfer, and is within its limit again after the event.
  Json schedule = plain_schedule();
  moved("transfers/0", 3, 3.25)(schedule);
  CHECK(!check_schedule(roomy_plant(), schedule).valid());
  const Verdict lenient = check_schedule(roomy_plant(set("model/level_checks", "event-points")), schedule);
  CHECK(lenient.valid());
  CHECK(std::ranges::count(lenient.warnings, "overflow", &Finding::rule) == 1);
}

TEST_CASE("a schedule restarts either form, and can be drawn") {
  for (const Form form : {Form::paper, Form::tight}) require_restart(roomy_plant(), plain_schedule(), form);
  const Instance instance = load("crude-lee-3");
  const Json schedule = require_listed_optimum("crude-lee-3").schedule;
  for (const Form form : {Form::paper, Form::tight}) require_restart(instance, schedule, form);
  CHECK(require_picture(instance, schedule).line_charts.size() == 6);
}

TEST_CASE("the rotation alone mostly finds a schedule before the first branching") {
  PlanOptions options = options_for();
  options.heuristics = {"crude-rotation"};
  options.search.node_limit = 1;
  int found = 0;
  for (const int seed : Indices(8)) {
    options.search.seed = seed;
    found += solve_instance(load("crude-lee-4"), options).schedule.is_null() ? 0 : 1;
  }
  CHECK(found >= 5);
}

TEST_CASE("bad data is refused by name") {
  const auto refuses = [](const std::string& text, const Edit& edit) {
    require_refused("crude-lee-1", text, edit);
  };
  refuses("S1 starts with 120", set("storage_tanks/0/initial_volume", 120));
  refuses("C2 starts with 50", set("charging_tanks/1/capacity/min", 60));
  refuses("V2 arrives at 9", set("vessels/1/arrival", 9));
  refuses("S9", set("vessels/0/unloads_to/0", "S9"));
  refuses("C1 is listed twice", set("storage_tanks/0/feeds/1", "C1"));
  refuses("defined twice", set("charging_tanks/0/name", "S1"));
  refuses("volume fraction", set("vessels/0/composition/sulfur", 1.5));
  refuses("sulphur", set("vessels/0/composition/sulphur", 0.01));
  refuses("min 60 is above max 50", set("distillation_units/0/feed_rate/min", 60));
  refuses("transfer_rate", set("transfer_rate", 0));
  refuses("event_points", without("model/event_points"));
  refuses("level_checks", set("model/level_checks", "never"));
  refuses("no charging tank feeds CDU2", [](Json& plant) {
    plant["distillation_units"].push(
        Json::object({{"name", "CDU2"}, {"feed_rate", Json::object({{"max", 5}})}}));
  });
}
