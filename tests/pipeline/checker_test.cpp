// The reader, the checker and the picture, on a plant and a schedule small enough to cost by hand.
#include <doctest/doctest.h>

#include <algorithm>

#include "bough/solver/support/error.hpp"
#include "support/family.hpp"

namespace bough::testing {
namespace {

// At the start the line holds A from 0 to 59, an interface up to 60, and B up to 100.
Instance small_plant(const Edit& edit = [](Json&) {}) {
  Json json = parse_json(R"({
    "format": 1, "family": "pipeline", "name": "small", "horizon": 30,
    "products": [{"name": "A"}, {"name": "B"}, {"name": "C"}],
    "pump": {"rate": {"min": 5, "max": 10}, "run_length": {"min": 1, "max": 8}},
    "max_market_rate": 10,
    "peak_periods": [{"start": 4, "end": 6, "cost_per_hour": 3}],
    "interfaces": [{"from": "A", "to": "B", "both_ways": true, "volume": 1, "cost": 7, "changeover": 1},
                   {"from": "B", "to": "C", "forbidden": true}],
    "line_fill": [{"name": "S2", "product": "A", "volume": 60}, {"name": "S1", "product": "B", "volume": 40}],
    "refinery": {"tanks": {"B": {"initial": 100, "level": {"min": 20, "max": 120}, "holding_cost": 0.01}},
                 "production": [{"name": "R1", "product": "B", "start": 10, "end": 20, "volume": 40}]},
    "depots": [
      {"name": "D1", "position": 50, "tanks": {
        "A": {"initial": 10, "level": {"min": 5, "max": 30}, "demand": 12, "pumping_cost": 1, "holding_cost": 0.1},
        "B": {"level": {"max": 25}, "demand": 15, "pumping_cost": 2}}},
      {"name": "D2", "position": 100, "tanks": {
        "A": {"level": {"max": 20}, "pumping_cost": 3},
        "B": {"initial": 10, "level": {"max": 40}, "demand": 30, "pumping_cost": 4, "holding_cost": 0.2}}}],
    "model": {"new_slugs": 3}})",
                         "small");
  edit(json);
  return make_instance(json, "small");
}

Json small_schedule() {
  return parse_json(R"({"runs": [
    {"slug": "S3", "product": "B", "start": 1, "end": 7, "volume": 60,
     "deliveries": [{"slug": "S2", "depot": "D1", "volume": 10}, {"slug": "S1", "depot": "D2", "volume": 40},
                    {"slug": "S2", "depot": "D2", "volume": 9}],
     "dispatches": [{"depot": "D1", "product": "A", "volume": 12}, {"depot": "D2", "product": "B", "volume": 30}]},
    {"slug": "S4", "product": "B", "start": 8, "end": 12, "volume": 20,
     "deliveries": [{"slug": "S3", "depot": "D1", "volume": 20}],
     "dispatches": [{"depot": "D1", "product": "B", "volume": 15}]},
    {"slug": "S5", "start": 15, "end": 15, "volume": 0}]})",
                    "schedule");
}

bool finds(const std::vector<Finding>& findings, const std::string& rule) {
  return std::ranges::count(findings, rule, &Finding::rule) > 0;
}

TEST_CASE("the checker costs a schedule as worked out by hand") {
  const Verdict verdict = check_schedule(small_plant(), small_schedule());
  REQUIRE(verdict.valid());
  CHECK(verdict.warnings.empty());
  const std::vector<double> by_hand{10 * 1 + 20 * 2 + 9 * 3 + 40 * 4, 2 * 3, 7 + 7,
                                    10 * 0.01 * (100 + 40 + 40), 10 * 3 * (0.1 * 8 + 0.2 * 20)};
  REQUIRE(verdict.parts.size() == by_hand.size());
  for (const int n : indices_of(by_hand)) CHECK(verdict.parts[n].second == doctest::Approx(by_hand[n]));
  CHECK(verdict.objective == doctest::Approx(419));
  CHECK(verdict.measures.at("transmix").number() == doctest::Approx(1));
}

TEST_CASE("the checker rejects each kind of broken schedule") {
  const Instance instance = small_plant();
  const auto rejects = [&](const std::string& rule, const Edit& edit) {
    require_rejected(instance, small_schedule(), rule, edit);
  };
  rejects("slug_count", without("runs/2"));
  rejects("horizon", set("runs/2/end", 31));
  rejects("empty_slug", set("runs/2/volume", 5));
  rejects("empty_slug", without("runs/0/product"));
  rejects("pump_rate", set("runs/0/end", 6));
  rejects("pump_rate", set("runs/1/end", 13));
  rejects("run_length", set("runs/1/end", 8.5));
  rejects("changeover", set("runs/0/start", 0.5));
  rejects("overlap", set("runs/0/end", 8.5));
  rejects("forbidden", set("runs/1/product", "C"));
  rejects("interface", set("runs/0/volume", 0.5));
  rejects("out_of_reach", set("runs/1/deliveries/0/depot", "D2"));  // S3 has not come so far
  rejects("out_of_reach", set("runs/1/deliveries/0/slug", "S2"));   // S2 has gone past
  rejects("out_of_reach", set("runs/0/deliveries/2/volume", 10));   // the interface is no product
  rejects("line_balance", set("runs/1/deliveries/0/volume", 19));
  rejects("no_tank", set("runs/1/dispatches/0/product", "C"));
  rejects("demand", set("runs/1/dispatches/0/volume", 14));
  rejects("market_rate", set("runs/0/dispatches/1/volume", 71));
  rejects("underflow", set("runs/0/dispatches/0/volume", 16));
  rejects("overflow", set("runs/0/dispatches/1/volume", 9));
}

TEST_CASE("the checker holds a schedule to the refinery's limits and to strict tanks") {
  const auto verdict = [](const Edit& edit) { return check_schedule(small_plant(edit), small_schedule()); };
  CHECK(finds(verdict(set("refinery/tanks/B/level/min", 29)).violations, "underflow"));
  const Verdict late = verdict([](Json& root) {
    at(root, "refinery/production/0") =
        Json::object({{"name", "R1"}, {"product", "B"}, {"start", 12}, {"end", 30}, {"volume", 90}});
    at(root, "refinery/tanks/B/level/max") = 105;
  });
  CHECK(finds(late.violations, "overflow"));
  const Verdict strict = verdict(set("model/strict_tanks", true));
  CHECK(finds(strict.violations, "strict_underflow"));
  CHECK(finds(strict.violations, "strict_overflow"));
}

TEST_CASE("an overflow between two samples is a warning") {
  // D2 takes 40 of B from 2 h to 6 h, and can send out only 20 in that time and 1 before it.
  const Instance instance = small_plant([](Json& root) {
    at(root, "max_market_rate") = 5;
    at(root, "depots/1/tanks/B/level") = Json::object({{"min", 9}, {"max", 20}});
  });
  const Verdict verdict = check_schedule(instance, small_schedule());
  CHECK(verdict.valid());
  CHECK(finds(verdict.warnings, "between_samples"));
}

TEST_CASE("a malformed schedule is bad input") {
  for (const Edit& edit :
       {set("runs/0/deliveries/0/slug", "S9"), set("runs/0/volume", -1), without("runs")}) {
    Json schedule = small_schedule();
    edit(schedule);
    CHECK_THROWS_AS(check_schedule(small_plant(), schedule), InputError);
  }
}

TEST_CASE("the picture shows the line after each injection") {
  const Picture picture = require_picture(small_plant(), small_schedule());
  std::vector<double> fronts;
  for (const Bar& bar : picture.bar_charts.at(0).bars) {
    if (bar.lane == "after S4") fronts.push_back(bar.end);
  }
  CHECK(fronts == std::vector<double>{20, 59, 60, 100});
}

TEST_CASE("a schedule made by hand restarts both forms") {
  for (const Form form : {Form::paper, Form::tight}) require_restart(small_plant(), small_schedule(), form);
}

TEST_CASE("bad data names the entry") {
  const auto refuses = [](const std::string& text, const Edit& edit) {
    require_refused("pipeline-ex1", text, edit);
  };
  refuses("line_fill: the volumes add up to 480", set("line_fill/0/volume", 80));
  refuses("P9", set("line_fill/0/product", "P9"));
  refuses("P7", set("depots/0/tanks/P7", Json::object()));
  refuses(R"(depots[1] ("D2").tanks.P2.level: min 500)", set("depots/1/tanks/P2/level/min", 500));
  refuses("initial stock 5000", set("refinery/tanks/P1/initial", 5000));
  refuses("P1 to P2 is listed twice", set("interfaces/1/to", "P2"));
  refuses("no interface with itself", set("interfaces/0/to", "P1"));
  refuses("S5 of P3 lies behind S4 of P2", set("line_fill/0/product", "P3"));
  refuses("less than the interface", set("interfaces/0/volume", 30));
  refuses("faster than pump.rate.min", set("refinery/production/0/volume", 251));
  refuses("faster than pump.rate.min", set("refinery/production/1/product", "P1"));
  refuses("D2 at 90 is not beyond", set("depots/1/position", 90));
  refuses("not after the start", set("peak_periods/0/end", 15));
  refuses("longer than the horizon", set("pump/run_length/min", 80));
  refuses("new_slugs", set("model/new_slugs", 1000));
  refuses("model", without("model"));
  refuses("depots", set("depots", Json::array()));
}

}  // namespace
}  // namespace bough::testing
