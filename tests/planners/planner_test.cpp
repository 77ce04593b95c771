// Each family's planner against the checker, the model and the listed optima.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "planners/plant_changes.hpp"
#include "support/family.hpp"

namespace bough::testing {
namespace {

struct Shape {
  std::string family;
  Sizes sizes;
};

// Those of the benchmark of large plants.
const std::vector<Shape> large_shapes{
    {"stn", {{"products", 8}, {"stages", 3}, {"equipment", 10}, {"time_points", 14}}},
    {"pipeline",
     {{"products", 6},
      {"depots", 6},
      {"slugs", 20},
      {"old_slugs", 6},
      {"segment", 60},
      {"peaks", 8},
      {"production", 10}}},
    {"blend",
     {{"orders", 70},
      {"products", 5},
      {"components", 9},
      {"blenders", 3},
      {"spare_tanks", 6},
      {"spare_runs", 6},
      {"slots", 14}}},
    {"energy", {{"products", 8}, {"machines", 5}, {"storages", 8}, {"due_times", 14}}},
    {"crude",
     {{"vessels", 12}, {"storage_tanks", 12}, {"units", 4}, {"spare_tanks", 4}, {"event_points", 16}}},
    {"lube", {{"products", 16}}},
    {"shipping", {{"orders", 150}, {"products", 8}, {"tanks", 14}, {"runs", 40}}}};

class Trial {
 public:
  explicit Trial(Instance instance, std::uint64_t seed = 1)
      : instance_(std::move(instance)),
        planner_(instance_.problem->planner(Form::tight).value_or(Planner{})),
        random_(seed) {
    REQUIRE(planner_.plan);
  }

  const Instance& instance() const { return instance_; }

  // Null if a few calls find none.
  Json first(int most_calls = 4) {
    Json schedule;
    for (int number = 0; number < most_calls && schedule.is_null(); ++number) {
      schedule = call({}, number, planning_turn(number, false, planner_.entries(size_)).work, infinity);
    }
    return schedule;
  }

  Json improved(const Json& start) {
    const Json schedule = call(start, 1, work_per_second / 5, -infinity);
    return schedule.is_null() ? start : schedule;
  }

  // Of a schedule that must be valid; minimised, as is the bound.
  double cost_of(const Json& schedule) const {
    REQUIRE(!schedule.is_null());
    const Verdict verdict = check_schedule(instance_, schedule);
    INFO((verdict.valid() ? "" : verdict.violations.front().message));
    REQUIRE(verdict.valid());
    return direction() * verdict.objective;
  }

  double bound(bool thorough) const {
    Meter meter(alarm_);
    return direction() * planner_.bound(thorough, meter).value_or(NAN);
  }

  double direction() const { return instance_.problem->sense() == Sense::minimise ? 1 : -1; }

 private:
  Json call(const Json& start, int number, Work work, double enough) {
    Meter meter(alarm_);
    return planner_.plan(start, {size_, number, work, enough, random_, meter});
  }

  const Instance instance_;
  const Planner planner_;
  const int size_ = instance_.problem->sizing().first;
  const Alarm alarm_;
  Random random_;
};

double noise_of(double value) { return 1e-6 * std::max(1.0, std::abs(value)); }

TEST_CASE("large generated plants get a valid schedule, and the local search improves it") {
  for (const Shape& shape : large_shapes) {
    for (const int seed : {501, 502}) {
      INFO(shape.family, " ", seed);
      Trial trial(generated(shape.family, seed, shape.sizes));
      const Json first = trial.first();
      const double cost = trial.cost_of(first);
      CHECK(!trial.instance().problem->picture(Document(first, "").root()).operations.bars.empty());
      bool gained = false;
      for (int call = 0; call < 4 && !gained; ++call) gained = trial.cost_of(trial.improved(first)) < cost;
      CHECK(gained);
    }
  }
}

// Each has a fault that a walk is slow to leave, unless it aims at the fault or weighs it.
TEST_CASE("plants of three times that size get a schedule from the planner's first call") {
  for (const std::pair<std::string, int>& plant : {std::pair<std::string, int>{"shipping", 8},
                                                   {"shipping", 14},
                                                   {"crude", 7},
                                                   {"crude", 8},
                                                   {"blend", 8}}) {
    INFO(plant.first, " ", plant.second);
    Sizes sizes = std::ranges::find(large_shapes, plant.first, &Shape::family)->sizes;
    for (auto& [name, size] : sizes) size *= 3;
    Trial trial(generated(plant.first, plant.second, sizes));
    CHECK(std::isfinite(trial.cost_of(trial.first(1))));
  }
}

TEST_CASE("the local search of an energy plant keeps it valid, and comes near the optimum of the model") {
  constexpr int seeds = 24;
  double first_excess = 0;
  double excess = 0;
  for (const int seed : Indices(seeds)) {
    INFO(seed);
    const bool continuous = seed % 2 == 1;
    const Sizes sizes{
        {"due_times", continuous ? 2 : 8}, {"stage_hours", 8}, {"continuous", continuous ? 1 : 0}};
    Trial trial(generated("energy", seed, sizes));
    PlanOptions options = options_for();
    options.heuristics = {"storage-first", "rounding", "rins"};
    const Plan plan = solve_instance(trial.instance(), options);
    REQUIRE(plan.result.status == Status::optimal);
    const double optimum = plan.verdict.objective;
    const double slack = 2e-4 * std::abs(optimum) + 1e-6;
    // From the model's own schedule, with the LP's rounding in it, nothing is lost.
    CHECK(std::abs(trial.cost_of(trial.improved(plan.schedule)) - optimum) <= slack);
    const Json first = trial.first();
    const double cost = trial.cost_of(trial.improved(trial.improved(first)));
    CHECK(cost >= optimum - slack);
    first_excess += trial.cost_of(first) - optimum;
    excess += cost - optimum;
  }
  CHECK(excess < first_excess / 10);
}

TEST_CASE("the papers' plants get a schedule over four times their horizon") {
  for (const char* name :
       {"stn-ex1-variable-12h-n8", "stn-ex2-makespan-30", "stn-ex3-12h", "stn-ex4-changeovers",
        "pipeline-ex1", "pipeline-ex2", "blend-10-sp", "blend-25-sp", "energy-ex2-dt", "energy-ex3-ct11",
        "energy-features-dt", "crude-lee-1", "crude-lee-2", "crude-lee-3", "lube-4", "lube-10", "shipping-16",
        "shipping-30"}) {
    INFO(std::string(name));
    Trial trial(make_instance(stretched(instance_json(name), 4), name));
    CHECK(std::isfinite(trial.cost_of(trial.first())));
  }
}

TEST_CASE("plants get a schedule with nine tenths of their slack squeezed out") {
  std::vector<Json> plants;
  for (const char* name : {"stn-ex2-makespan-30", "pipeline-ex1", "blend-10-sp", "energy-ex3-dt",
                           "crude-lee-2", "lube-6", "shipping-16"}) {
    plants.push_back(stretched(instance_json(name), 2));
  }
  for (const auto& [family, sizes] : large_shapes) plants.push_back(*generated(family, 503, sizes).source);
  for (const Json& plant : plants) {
    INFO(plant.at("name").text());
    Trial loose(make_instance(plant, "loose"), 7);
    const Json first = loose.first();
    Json tight = squeezed(plant, loose.improved(first), 0.1);
    // A good schedule may use every limit to the full.
    if (tight == plant) tight = squeezed(plant, first, 0.1);
    REQUIRE(!(tight == plant));
    Trial trial(make_instance(tight, "tight"));
    CHECK(std::isfinite(trial.cost_of(trial.first())));
  }
}

TEST_CASE(
    "the model takes the planner's schedules, and its optimum lies between them and the planner's bounds") {
  for (const Shape& shape : large_shapes) {
    for (const int seed : Indices(1, 5)) {
      INFO(shape.family, " ", seed);
      Trial trial(generated(shape.family, seed));
      const Json schedule = trial.improved(trial.first());
      require_restart(trial.instance(), schedule);
      PlanOptions options = options_for();
      options.heuristics.emplace();
      options.search.node_limit = 200;
      const Plan plan = solve_instance(trial.instance(), options);
      double best = trial.cost_of(schedule);
      CHECK(trial.direction() * plan.result.bound.value_or(NAN) <= best + noise_of(best));
      if (!plan.schedule.is_null()) best = std::min(best, trial.cost_of(plan.schedule));
      for (const bool thorough : {false, true}) CHECK(trial.bound(thorough) <= best + noise_of(best));
    }
  }
}

TEST_CASE("the bound with pooled units stays below the optimum of a crude-oil plant, and near it") {
  constexpr int seeds = 24;
  double share = 0;
  for (const int seed : Indices(seeds)) {
    INFO(seed);
    const Trial trial(
        generated("crude", seed, {{"vessels", 2}, {"units", 1 + seed % 2}, {"event_points", 3}}));
    const Plan plan = solve_instance(trial.instance(), options_for());
    REQUIRE(plan.result.status == Status::optimal);
    const double optimum = trial.cost_of(plan.schedule);
    const double bound = trial.bound(false);
    CHECK(bound <= optimum + noise_of(optimum));
    share += bound / optimum / seeds;
  }
  CHECK(share > 0.9);
}

TEST_CASE("no planner's bound passes a listed optimum") {
  for (const auto& [family, large] : large_shapes) {
    for (const Expected& row : expected_rows(family)) {
      const Instance instance = load(row.instance);
      if (!row.reference || !instance.problem->objection(Form::tight).empty()) continue;
      INFO(row.instance);
      const Trial trial(instance);
      CHECK(trial.bound(true) <= trial.direction() * *row.reference + noise_of(*row.reference));
    }
  }
}

}  // namespace
}  // namespace bough::testing
