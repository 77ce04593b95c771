// Costs, orders, deliveries and downtime in the reader, the checker and the picture, against work by hand.
#include <doctest/doctest.h>

#include <algorithm>

#include "bough/formulations/common/replay.hpp"
#include "bough/formulations/stn/schedule.hpp"
#include "bough/solver/support/error.hpp"
#include "stn/dairy.hpp"

namespace bough::testing {
namespace {

using Parts = std::vector<std::pair<std::string, double>>;

stn::Plant plant_of(const Json& json) {
  Document document(json, "plant");
  return stn::read_plant(document.root());
}

void require_parts(const char* objective, const Parts& parts, double total) {
  const Verdict verdict = check_schedule(dairy(set("objective", objective)), dairy_schedule());
  REQUIRE(verdict.valid());
  REQUIRE(verdict.parts.size() == parts.size());
  for (const int k : indices_of(parts)) {
    CHECK(verdict.parts[k].first == parts[k].first);
    CHECK(verdict.parts[k].second == doctest::Approx(parts[k].second));
  }
  CHECK(verdict.objective == doctest::Approx(total));
}

Json transfers(double time, double amount) {
  return Json::array({Json::object({{"time", time}, {"amount", amount}})});
}

// Two packs are left at 4 each, and 4 of whey at -1. Each churn takes 5 of water at 0.5 and 5 of cream at 2,
// and costs 6. The stocks are 8 of butter for 1 h, 2 packs for 5 h and 3 packs for 1 h: 2 + 5 + 1.5.
TEST_CASE("the parts of each objective are those worked out by hand") {
  require_parts("profit",
                {{"sales", 10},
                 {"orders", 130},
                 {"end values", 4},
                 {"materials", -25},
                 {"batches", -12},
                 {"holding", -8.5},
                 {"changeovers", -3}},
                95.5);
  require_parts(
      "cost", {{"end values", -4}, {"materials", 25}, {"batches", 12}, {"holding", 8.5}, {"changeovers", 3}},
      44.5);
  require_parts("makespan", {{"makespan", 9}}, 9);
}

TEST_CASE("the checker keeps to downtime, orders and deliveries") {
  const auto rejected = [](const std::string& rule, const Edit& edit) {
    require_rejected(dairy(), dairy_schedule(), rule, edit);
  };
  rejected("downtime", set("batches/0/release", 3.1));
  rejected("downtime", set("batches/2/start", 4.9));
  rejected("downtime", set("batches/2/release", 8.1));
  rejected("order", set("batches/1/release", 4.1));
  rejected("order", set("batches/3/size", 4));
  rejected("underflow", set("sales/0/amount", 4));
  rejected("sale", set("sales/0/state", "Water"));

  const auto first_fault = [](const Edit& edit) {
    const Finding finding = check_schedule(dairy(edit), dairy_schedule()).violations.at(0);
    return finding.rule + ": " + finding.message;
  };
  CHECK(first_fault(set("states/4/orders/0/amount", 12)) ==
        "order: the order for 12 of Packs at time 9 is short by 2");
  CHECK(first_fault(set("states/1/deliveries/0/time", 5.5)) == "underflow: Cream is short by 5 at time 5");
}

TEST_CASE("an early output is in stock from its own time on") {
  const auto valid_with_whey_at = [](double time) {
    return check_schedule(dairy(set("states/2/orders", transfers(time, 2))), dairy_schedule()).valid();
  };
  CHECK(valid_with_whey_at(1));
  CHECK(!valid_with_whey_at(0.9));
}

TEST_CASE("the reader sorts and merges dates, and drops money under the makespan objective") {
  Json json = dairy_json();
  const stn::Plant plant = plant_of(json);
  REQUIRE(plant.units[0].unavailable.size() == 2);
  CHECK(plant.units[0].unavailable[0].start == 3);
  CHECK(plant.units[0].unavailable[0].end == 5);
  CHECK(plant.states[4].orders[0].time == 4);
  CHECK(plant.full_cost(0).at(10) == doctest::Approx(18.5));

  json["objective"] = "makespan";
  const stn::Plant hurried = plant_of(json);
  CHECK(hurried.full_cost(0).at(10) == 0);
  CHECK(hurried.states[4].end_value == 0);
  CHECK(hurried.states[4].holding_cost == 0);
}

TEST_CASE("what the points cannot express is named by its place") {
  CHECK(stn::beyond_points(plant_of(dairy_json())) ==
        R"(states[3] ("Butter").holding_cost, states[4] ("Packs").orders, states[1] ("Cream").deliveries, )"
        R"(equipment[0] ("Vat").unavailable and tasks[0] ("Churn").outputs.Whey.after)");
  CHECK(stn::beyond_points(plant_of(instance_json("stn-chu-1-cost"))).empty());
}

TEST_CASE("bad costs and dates are refused by their place") {
  const auto refused = [](const char* text, const Edit& edit) {
    CHECK_THROWS_WITH_AS(dairy(edit), doctest::Contains(text), InputError);
  };
  refused("orders[0].time: 11 is after the horizon", set("states/4/orders/0/time", 11));
  refused("orders[0].time", set("states/4/orders/0/time", -1));
  refused("orders[1].amount", set("states/4/orders/1/amount", -1));
  refused("deliveries[0].time: 11 is after", set("states/1/deliveries/0/time", 11));
  refused("deliveries[0].amount", without("states/1/deliveries/0/amount"));
  refused("unavailable[1]: end 2 is before start 3", set("equipment/0/unavailable/1/end", 2));
  refused("Whey.after: 2.5 is above the fixed duration of 2", set("tasks/0/outputs/Whey/after", 2.5));
  refused("Whey.fraction", without("tasks/0/outputs/Whey/fraction"));
  refused("inputs.Cream", set("tasks/0/inputs/Cream", Json::object({{"fraction", 1}, {"after", 1}})));
  refused("cost.fixed", set("tasks/0/runs_on/0/cost/fixed", -1));
  refused("(\"Cream\").cost", set("states/1/cost", -1));
  refused("(\"Butter\").holding_cost", set("states/3/holding_cost", -1));
  refused("time_step: is 0", set("model/time_step", 0));
  refused("time_step: 11 is longer", set("model/time_step", 11));
  for (const std::string key : {"price", "demand", "end_value", "holding_cost", "capacity"}) {
    refused((key + ": an unlimited state").c_str(), set("states/0/" + key, 1));
  }
  refused("zero_wait: an unlimited state", set("states/0/zero_wait", true));
  refused("orders: an unlimited state", set("states/0/orders", transfers(1, 1)));
  refused("\"Water\" is unlimited",
          set("tanks", parse_json(R"([{"name": "T", "capacity": 1, "states": ["Water"]}])", "tanks")));
}

TEST_CASE("what fills an unlimited state changes nothing") {
  for (const Edit& edit : {set("states/0/initial", 3), set("states/0/deliveries", transfers(1, 1)),
                           set("tasks/1/outputs/Water", 0.5)}) {
    CHECK(check_schedule(dairy(edit), dairy_schedule()).objective == doctest::Approx(95.5));
  }
}

TEST_CASE("the picture marks downtime, deliveries and orders, and has no chart for an unlimited feed") {
  const Picture picture = require_picture(dairy(), dairy_schedule());
  const std::vector<Mark>& marks = picture.operations.marks;
  REQUIRE(marks.size() == 5);
  CHECK(marks[1].end == 10);
  CHECK(marks[2].lane == "Cream deliveries");
  CHECK(marks[4].amount == 7);
  CHECK(picture.operations.bars.size() == 5);  // four batches and a wait
  CHECK(std::ranges::count(picture.line_charts, "Water", &LineChart::title) == 0);
  CHECK(picture.line_charts.back().series.front().points.back().value == 2);
}

TEST_CASE("a capacity that stands for no limit hides no shortage") {
  LevelCurve level(10);
  level.add(0, 1, -11);
  Verdict verdict;
  check_level(verdict, "tank", level, {0, 1e9}, 2);
  REQUIRE(verdict.violations.size() == 1);
  CHECK(verdict.violations[0].rule == "underflow");
}

TEST_CASE("the corners of a level curve agree with its level at single times") {
  Random random(1);
  LevelCurve curve(3);
  for (int k = 0; k < 200; ++k) {
    const double start = random.between(0, 40);
    curve.add(start, start + (random.chance(0.5) ? 0 : random.between(1, 9)), random.between(-9, 9));
  }
  const std::vector<Point> corners = curve.corners(50);
  for (const int k : indices_of(corners)) {
    const bool before_jump = k + 1 < count_of(corners) && corners[k + 1].time == corners[k].time;
    CHECK(corners[k].value == doctest::Approx(curve.at(corners[k].time - (before_jump ? 1e-9 : 0))));
  }
}

// A checker of quadratic time would take minutes.
TEST_CASE("a schedule of 200,000 batches is checked") {
  constexpr int rounds = 100'000;
  Json json = dairy_json();
  json["horizon"] = 2 * rounds + 1;
  for (const char* path : {"equipment/0/unavailable", "states/4/orders"}) without(path)(json);
  at(json, "states/1/initial") = 5 * rounds;
  stn::Schedule schedule;
  for (const int k : Indices(rounds)) {
    schedule.batches.push_back({0, 10, 2.0 * k, 2.0 * k + 2, 2.0 * k + 2});
    schedule.batches.push_back({1, 8, 2.0 * k + 2, 2.0 * k + 3, 2.0 * k + 3});
    schedule.sales.push_back({4, 2.0 * k + 3, 8});
  }
  const Verdict verdict = stn::check(plant_of(json), schedule);
  CHECK(verdict.valid());
  CHECK(verdict.objective == doctest::Approx(rounds * (80 - 18.5 - 2 - 3) + 3).epsilon(1e-9));
}

}  // namespace
}  // namespace bough::testing
