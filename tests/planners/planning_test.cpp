// The stage before the model, and the solve of a large plant as a whole.
#include "bough/tools/job/planning.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "bough/solver/support/error.hpp"
#include "bough/tools/job/job.hpp"
#include "planners/plant_changes.hpp"
#include "support/family.hpp"

namespace bough::testing {
namespace {

// A schedule is a number, which is its cost. There is one from a size of 30 on, and each call takes 1 off it,
// down to 90.
Planner counting_planner(double bound) {
  const auto plan = [](const Json& start, const PlanningCall& call) {
    call.meter.add(call.work);
    if (call.size < 30) return Json();
    return Json(start.is_null() ? 100 : std::max(90.0, start.number() - 1));
  };
  return {"counting", plan, [](int) { return 1e6; }, [bound](bool, Meter&) { return bound; }};
}

struct Counted {
  Counted(const Planner& planner, int first_size, int last_size, const Options& options = {.threads = 2}) {
    const PlanningOrder order{
        .sense = Sense::minimise,
        .first_size = first_size,
        .last_size = last_size,
        .value = &Json::number,
        .keep = [this](const Json& schedule, int, const Progress&) { kept.push_back(schedule.number()); }};
    planning = run_planning(planner, order, options);
  }

  std::vector<double> kept;
  Planning planning;
};

TEST_CASE("planning keeps each better schedule, and ends at the bound or once it no longer gains") {
  const Counted met(counting_planner(97), 30, 30);
  CHECK(met.kept == std::vector<double>{100, 99, 98, 97});
  CHECK(met.planning.is_final());
  const Counted open(counting_planner(50), 30, 30);
  CHECK(open.kept.back() == 90);
  CHECK(open.planning.bound == 50);
  CHECK(!open.planning.is_final());
}

TEST_CASE("planning raises an open size until there is a schedule, unless the relaxation has none") {
  const Counted found(counting_planner(100), 3, 1000);
  CHECK((found.planning.size >= 30 && found.planning.size <= 36));
  CHECK(found.kept == std::vector<double>{100});
  CHECK(Counted(counting_planner(100), 3, 29).kept.empty());
  const Counted refuted(counting_planner(infinity), 3, 1000);
  CHECK(refuted.kept.empty());
  CHECK(!refuted.planning.bound);
}

TEST_CASE("a bound that fails, or that a schedule passes, proves nothing") {
  const Counted passed(counting_planner(101), 30, 30);
  CHECK(passed.kept.back() == 90);
  CHECK((!passed.planning.bound && !passed.planning.met));
  Planner failing = counting_planner(0);
  failing.bound = [](bool, Meter&) -> std::optional<double> { throw InputError("too large"); };
  CHECK(Counted(failing, 30, 30).kept.back() == 90);
}

TEST_CASE("a start that needs more event points is not the planner's to improve") {
  const Json plant = stretched(instance_json("lube-4"), 4);
  PlanOptions options = options_for();
  std::atomic<bool> found = false;
  options.search.interrupt = &found;
  options.improved = [&](const Plan&) { found = true; };
  options.start = solve_instance(make_instance(plant, "long", {"event_points=60"}), options).schedule;
  const Instance shorter = make_instance(plant, "long");
  const auto size_of = shorter.problem->planner(Form::tight).value_or(Planner{}).size_of;
  REQUIRE(size_of(options.start) > 24);
  found = false;
  int size = 0;
  options.improved = [&](const Plan& plan) {
    size = std::max(size, size_of(plan.schedule));
    found = true;
  };
  solve_instance(shorter, options);
  CHECK((size > 0 && size <= 24));
}

TEST_CASE("an open size is not raised once the planner's bound is met") {
  const Instance instance =
      make_instance(stretched(instance_json("energy-ex3-ct11"), 8), "long", {"event_points=auto"});
  PlanOptions options = options_for();
  options.search.gap = 0.5;
  const Plan plan = solve_instance(instance, options);
  CHECK(plan.result.status == Status::optimal);
  CHECK(std::ranges::count(plan.attempts, Status::optimal, [](const auto& each) { return each.status; }) ==
        1);
}

TEST_CASE("planning heeds an interrupt") {
  std::atomic<bool> interrupt = true;
  CHECK(Counted(counting_planner(0), 30, 30, {.interrupt = &interrupt}).planning.stop == Status::interrupted);
}

TEST_CASE("a large plant gets the same schedule and counts on any number of threads") {
  const Instance instance = make_instance(stretched(instance_json("lube-4"), 4), "long");
  PlanOptions options = options_for();
  options.search.node_limit = 2;
  std::string first_source;
  options.search.observer.progress = [&](const Progress& now) {
    if (first_source.empty()) first_source = now.source;
  };
  const Plan serial = solve_instance(instance, options);
  CHECK(first_source == "lube-trains");
  CHECK(serial.verdict.valid());
  options.search.threads = 3;
  const Plan parallel = solve_instance(instance, options);
  CHECK(parallel.schedule == serial.schedule);
  CHECK(parallel.result.work == serial.result.work);
  CHECK(parallel.result.bound == serial.result.bound);
  // The first LP has begun at a schedule, and this one begins from scratch.
  CHECK(serial.result.relaxation.value_or(NAN) == doctest::Approx(relaxation(instance, Form::tight)));
}

TEST_CASE("a blend's planner starts again where its first walks are stuck") {
  const Instance instance = generated("blend", 2007,
                                      {{"orders", 70},
                                       {"products", 5},
                                       {"components", 9},
                                       {"blenders", 3},
                                       {"spare_tanks", 6},
                                       {"spare_runs", 6},
                                       {"slots", 14}});
  PlanOptions options = options_for();
  options.search.gap = 0.5;
  options.search.node_limit = 1;
  options.heuristics = {"blend-encoding"};
  const Plan plan = solve_instance(instance, options);
  CHECK(plan.verdict.valid());
  CHECK(plan.result.statistics.heuristics.front().work < work_per_second / 4);
}

TEST_CASE("an open size jumps to the one that the first schedule needs") {
  PlanOptions options = options_for();
  std::atomic<bool> found = false;
  options.search.interrupt = &found;
  options.improved = [&](const Plan&) { found = true; };
  const Plan plan = solve_instance(make_instance(stretched(instance_json("stn-chu-1"), 3), "long"), options);
  REQUIRE(plan.attempts.size() >= 2);
  const auto& last_climbed = plan.attempts[plan.attempts.size() - 2];
  CHECK(last_climbed.status == Status::infeasible);
  CHECK(plan.size > 2 * last_climbed.size);
  CHECK(plan.verdict.valid());
}

TEST_CASE("a plant whose model is too large is solved without it, but cannot be exported") {
  const Instance instance = make_instance(
      *generated("shipping", 1, {{"orders", 300}, {"products", 16}, {"tanks", 28}, {"runs", 80}}).source,
      "wide.json", {"event_points=200"});
  CHECK_THROWS_WITH_AS(model_of({.instance = instance}, {}),
                       doctest::Contains("wide.json: model.event_points"), InputError);
  PlanOptions options = options_for();
  options.search.gap = 0.2;
  const Plan plan = solve_instance(instance, options);
  CHECK(plan.result.status == Status::optimal);
  CHECK(check_schedule(instance, plan.schedule).valid());
  PlanOptions resumed = options;
  resumed.start = plan.schedule;
  const Plan again = solve_instance(instance, resumed);
  CHECK(again.result.start_accepted);
  CHECK(again.verdict.objective <= plan.verdict.objective);
  CHECK(!again.schedule.is_null());
  options.heuristics.emplace();
  CHECK_THROWS_AS(solve_instance(instance, options), InputError);
}

}  // namespace
}  // namespace bough::testing
