// No schedule may beat a bound for the plant. The schedules come from the models on points at several sizes,
// from grids that round up, and from the local search, which uses all that the checker allows.
#include <doctest/doctest.h>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/discrete.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/heuristic_search.hpp"
#include "bough/formulations/stn/variables.hpp"
#include "bough/formulations/stn/variables_schedule.hpp"
#include "bough/solver/search/search.hpp"
#include "support/family.hpp"

namespace bough::testing {
namespace {

constexpr Work work_of_a_search = 20000;

class Contest {
 public:
  explicit Contest(const stn::Plant& plant) : plant_(plant) {}

  void add_schedule(const stn::Schedule& schedule) {
    const Verdict verdict = stn::check(plant_, schedule);
    INFO((verdict.valid() ? "" : verdict.violations.front().message));
    REQUIRE(verdict.valid());
    best = std::min(best, plant_.direction() * verdict.objective);
  }

  Result search(const Model& model) {
    Meter meter(meter_, work_of_a_search);
    return search_within(model, {.branching = stn::rule(), .cuts = false}, meter, false);
  }

  void run_points(int points) {
    const stn::BuiltModel built = stn::build_tight(plant_, points);
    if (const Result result = search(built.model); result.best) {
      add_schedule(schedule_of(plant_, built.variables, result.best->values));
    }
  }

  void run_grid(double step) {
    const stn::GridModel built = stn::build_discrete(plant_, {step});
    if (const Result result = search(built.model); result.best) {
      add_schedule(schedule_of(plant_, built.variables, result.best->values));
    }
  }

  void run_local_search() {
    const stn::Windows windows = stn::find_windows(plant_);
    stn::SequenceSearch local(plant_, windows, meter_, 1);
    Meter part(meter_, work_of_a_search);
    const stn::Sequence last = local.anneal(local.construct(find_targets(plant_, part), 2).value(),
                                            work_of_a_search, 0.1, -infinity);
    if (last.feasible()) add_schedule(schedule_of(plant_, last));
  }

  double bound_of_grid(double step) {
    const Result result = search(stn::build_discrete(plant_, {step, stn::Rounding::down}).model);
    return result.status == Status::infeasible
               ? infinity
               : plant_.direction() * result.bound.value_or(-plant_.direction() * infinity);
  }

  double bound_of_totals() {
    Meter meter(meter_, work_of_a_search);
    return plant_.direction() * stn::bound_of_totals(plant_, meter).value();
  }

  double best = infinity;  // as a cost

 private:
  const stn::Plant& plant_;
  const Alarm alarm_;
  Meter meter_{alarm_};
};

TEST_CASE("no schedule beats a bound for the plant") {
  constexpr int plants = 300;
  int met = 0;
  for (int seed = 1; seed <= plants; ++seed) {
    CAPTURE(seed);
    const int stages = 1 + seed % 2;
    const Instance drawn = generated("stn", seed,
                                     {{"products", 1 + seed % 5 / 2},
                                      {"stages", stages},
                                      {"equipment", 1 + seed % 7 / 3},
                                      {"features", seed % 3},
                                      {"whole_times", seed % 11 < 4},
                                      {"horizon", 3 * stages + seed % 4}});
    Document document(*drawn.source, "plant");
    const stn::Plant plant = stn::read_plant(document.root());
    Contest contest(plant);
    contest.run_local_search();
    for (const double step : {1.0, 0.4}) contest.run_grid(step);
    for (const int points : Indices(3, beyond_points(plant).empty() ? 8 : 3)) contest.run_points(points);

    std::vector<double> bounds{contest.bound_of_totals()};
    const double shortest = std::ranges::min(plant.tasks, {}, &stn::Task::shortest).shortest();
    for (const double share : {1.0, 0.7, 0.5}) bounds.push_back(contest.bound_of_grid(share * shortest));
    const Plan plan = solve_instance(make_instance(*drawn.source, "plant", {"time_points=auto"}),
                                     {.search = {.threads = 1, .node_limit = 20}});
    if (plan.result.best) contest.best = std::min(contest.best, plant.direction() * plan.verdict.objective);
    if (plan.plant_bound) bounds.push_back(plant.direction() * *plan.plant_bound);
    REQUIRE(plan.result.status != Status::infeasible);

    const double slack = 1e-6 * std::max(1.0, std::abs(contest.best));
    for (const int k : indices_of(bounds)) CHECK_MESSAGE(bounds[k] <= contest.best + slack, "bound ", k);
    met += std::ranges::max(bounds) >= contest.best - 1e3 * slack ? 1 : 0;
  }
  CHECK(met > plants / 3);  // so the bounds are near enough for a wrong one to show
}

// A full batch takes 2 h and all of the steam, and two half batches side by side take 1.5 h. So 12 h make 800
// kg at the most, where the steam for the least duration alone would allow 1200.
TEST_CASE("the bounds count what a batch draws over its whole duration") {
  const Json plant = parse_json(R"({"format": 1, "family": "stn", "name": "steam", "horizon": 12,
    "objective": "profit", "equipment": [{"name": "A"}, {"name": "B"}],
    "utilities": [{"name": "steam", "limit": 10}],
    "states": [{"name": "feed", "initial": 5000}, {"name": "product", "price": 1}],
    "tasks": [{"name": "boil", "inputs": {"feed": 1}, "outputs": {"product": 1}, "runs_on": [
      {"equipment": "A", "batch": {"min": 0, "max": 100}, "duration": {"fixed": 1, "per_amount": 0.01},
       "utilities": {"steam": {"fixed": 0, "per_amount": 0.1}}},
      {"equipment": "B", "batch": {"min": 0, "max": 100}, "duration": {"fixed": 1, "per_amount": 0.01},
       "utilities": {"steam": {"fixed": 0, "per_amount": 0.1}}}]}],
    "model": {"time_points": 9}})",
                                "steam");
  const Instance instance = make_instance(plant, "steam");
  CHECK(relaxation(make_instance(plant, "steam", {"time_points=45"}), Form::tight) == doctest::Approx(800));
  const Plan plan = require_optimum(instance, 800);
  CHECK(plan.plant_bound.value_or(0) == doctest::Approx(800));
  CHECK(plan.proven_for == Proof::plant);
}

}  // namespace
}  // namespace bough::testing
