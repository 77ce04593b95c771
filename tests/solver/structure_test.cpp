// What the search finds in a model that declares nothing: symmetries, implied integers, and sums by tag.
#include <doctest/doctest.h>

#include <algorithm>

#include "bough/heuristics/feasibility_jump.hpp"
#include "bough/solver/branching/rules.hpp"
#include "bough/solver/branching/tag_sums.hpp"
#include "bough/solver/model/builder.hpp"
#include "bough/solver/model/objective_step.hpp"
#include "bough/solver/presolve/presolve.hpp"
#include "bough/solver/presolve/symmetry.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {
namespace {

// Jobs on machines, of which the first `twins` are identical. Some pairs of jobs must not share a machine.
struct Machines {
  static constexpr int jobs = 7;
  static constexpr int machines = 4;

  Machines(std::uint64_t seed, int twins) {
    Random random(seed);
    for (double& length : lengths) length = random.between(3, 12) + (seed % 2 == 0 ? 0 : random.uniform());
    for (const int m : Indices(machines)) slowness[m] = m < twins ? 1 : m + 1;
    for (std::pair<int, int>& pair : apart) pair = {random.between(0, 2), random.between(3, jobs - 1)};
    ModelBuilder builder;
    const Var makespan = builder.continuous({"makespan"});
    std::array<std::array<Var, machines>, jobs> on{};
    for (const int j : Indices(jobs)) {
      for (const int m : Indices(machines)) on[j][m] = builder.binary({"on", j, m});
      builder.add({"once", j}, sum(Indices(machines), [&](int m) { return on[j][m]; }) == 1);
    }
    for (const int m : Indices(machines)) {
      builder.add({"load", m},
                  sum(Indices(jobs), [&](int j) { return slowness[m] * lengths[j] * on[j][m]; }) <= makespan);
      for (const auto& [a, b] : apart) builder.add({"apart", a, b, m}, on[a][m] + on[b][m] <= 1);
    }
    builder.minimise(makespan);
    model = std::move(builder).build();
  }

  // By trying every assignment.
  double optimum() const {
    double best = infinity;
    for (const int code : Indices(1 << (2 * jobs))) {
      const auto machine = [&](int j) { return (code >> (2 * j)) % machines; };
      std::array<double, machines> loads{};
      for (const int j : Indices(jobs)) loads[machine(j)] += slowness[machine(j)] * lengths[j];
      const auto clash = [&](const auto& pair) { return machine(pair.first) == machine(pair.second); };
      if (std::ranges::none_of(apart, clash)) best = std::min(best, std::ranges::max(loads));
    }
    return best;
  }

  std::array<double, jobs> lengths{};
  std::array<double, machines> slowness{};
  std::array<std::pair<int, int>, 3> apart{};
  Model model;
};

TEST_CASE("each swap of two identical machines is found, and no other") {
  const Alarm alarm;
  Meter meter(alarm);
  for (const int twins : Indices(1, 5)) {
    CAPTURE(twins);
    const std::vector<Symmetry> found = find_symmetries(Machines(1, twins).model, meter);
    CHECK(count_of(found) == twins * (twins - 1) / 2);
    for (const Symmetry& symmetry : found) {
      int moved = 0;
      for (const int j : indices_of(symmetry)) moved += symmetry[j] != j ? 1 : 0;
      CHECK(moved == 2 * Machines::jobs);
    }
  }
}

TEST_CASE("branching on orbits and pruning on implied integers keep the optimum, under every rule") {
  std::array<std::int64_t, 2> nodes{};
  std::vector<RuleInfo> rules = generic_rules();
  std::erase_if(rules, [](const RuleInfo& rule) { return rule.objection != nullptr; });
  for (const int seed : Indices(40)) {
    CAPTURE(seed);
    const Machines plant(seed, 2 + seed % 3);
    const double optimum = plant.optimum();
    for (const bool presolve : {false, true}) {
      Options options{
          .threads = 1, .gap = 0, .branching = rules[seed / 2 % rules.size()], .presolve = presolve};
      options.tuning.techniques.nogoods = seed % 5 > 0;
      const Result result = solve(plant.model, options);
      REQUIRE(result.status == Status::optimal);
      CHECK(result.best.value_or(Solution{}).objective == doctest::Approx(optimum));
      nodes[presolve ? 1 : 0] += result.nodes;
    }
  }
  CHECK(3 * nodes[1] < 2 * nodes[0]);
}

TEST_CASE("an objective has a step only if its continuous columns are implied integers") {
  CHECK(objective_step(Machines(2, 4).model) == 1);
  CHECK(objective_step(Machines(1, 4).model) == 0);
  const auto step_with = [](double coefficient, double side, double upper) {
    ModelBuilder builder;
    const Var x = builder.continuous({"x"}, 0, upper);
    const Var y = builder.continuous({"y"});
    builder.add({"link"}, x + coefficient * y + 3 * builder.binary({"z"}) >= side);
    builder.minimise(2.5 * x);
    return objective_step(builder.model());
  };
  CHECK(step_with(-1, 4, 9) == 2.5);
  CHECK(step_with(-1, 4.5, 9) == 0);
  CHECK(step_with(-1, 4, 9.5) == 0);
  CHECK(step_with(-2, 4, 9) == 0);
  CHECK(step_with(1, 4, 9) == 0);
}

TEST_CASE("sums by tag cover the times that they name, each once") {
  ModelBuilder builder;
  const int start = builder.role("start");
  for (const int unit : Indices(2)) {
    for (const int point : Indices(3)) builder.binary({"x", unit, point}, {start, unit, point});
  }
  builder.continuous({"amount"}, 0, 1, {start, 0, 0});
  std::vector<std::pair<std::string, std::vector<int>>> found;
  const std::vector<Grouping> groupings{
      {"start", true}, {"start", true, false, Times::until}, {"start", false, false, Times::at}, {"absent"}};
  for (const BranchingSum& sum : sums_by_tag(builder.model(), groupings, {{"declared", {3, 0}}})) {
    found.emplace_back(sum.name, sum.columns);
  }
  const decltype(found) wanted{{"declared", {3, 0}},
                               {"start[resource 1]", {0, 1, 2}},
                               {"start[resource 2]", {3, 4, 5}},
                               {"start[resource 1, until 2]", {0, 1}},
                               {"start[resource 2, until 2]", {3, 4}},
                               {"start[at 2]", {1, 4}},
                               {"start[at 3]", {2, 5}}};
  CHECK((found == wanted));
}

// Jobs on a grid of time, whose use of one resource is carried from step to step by equations. They were cut
// from a rectangle, so they fit with little to spare.
Model packed_jobs(std::uint64_t seed) {
  constexpr int steps = 24;
  Random random(seed);
  ModelBuilder builder;
  std::vector<LinearSum> changes(steps + 1);
  for (const int lane : Indices(4)) {
    for (int left = steps - 1; left > 0;) {
      const int length = std::min(left, random.between(2, 7));
      LinearSum starts;
      for (const int t : Indices(steps - length + 1)) {
        const Var start = builder.binary({"start", lane, left, t});
        starts += start;
        changes[t] += (lane + 1) * start;
        changes[t + length] -= (lane + 1) * start;
      }
      builder.add({"once", lane, left}, starts == 1);
      left -= length;
    }
  }
  Var before;
  for (const int t : Indices(steps)) {
    const Var use = builder.continuous({"use", t}, 0, 10);
    builder.add({"carried", t}, use == before + changes[t]);
    before = use;
  }
  return std::move(builder).build();
}

TEST_CASE("the feasibility jump fits jobs under a limit that equations carry") {
  for (const int seed : Indices(3)) {
    const Model model = packed_jobs(seed);
    const Result result =
        solve(model, {.threads = 1, .node_limit = 1, .heuristics = {feasibility_jump()}, .cuts = false});
    REQUIRE(result.best.has_value());
    CHECK(first_violation(model, result.best.value_or(Solution{}).values).empty());
    CHECK(result.statistics.heuristics.at(0).yield == 1);
  }
}

TEST_CASE("presolve rules out the moves that time forbids, also where it cannot probe them all") {
  constexpr int stops = 70;
  ModelBuilder builder;
  std::vector<Var> times;
  for (const int a : Indices(stops)) times.push_back(builder.continuous({"time", a}, 10 * a, 10 * a + 5));
  std::vector<LinearSum> leaving(stops);
  std::vector<LinearSum> arriving(stops);
  std::vector<Var> idle;
  for (const int a : Indices(stops)) idle.push_back(builder.binary({"idle", a}));
  for (const int a : Indices(stops)) {
    for (const int b : Indices(stops)) {
      if (a == b) continue;
      const Var move = builder.binary({"move", a, b});
      leaving[a] += move;
      arriving[b] += move;
      builder.add({"later", a, b}, times[b] - times[a] + 1000 * idle[a] >= 3 - 2000 * (1 - move));
    }
  }
  for (const int a : Indices(stops)) {
    builder.add({"leaves", a}, leaving[a] + idle[a] == 1);
    builder.add({"arrives", a}, arriving[a] <= 1);
  }
  const Alarm alarm;
  Meter meter(alarm);
  const Presolved presolved = presolve(builder.model(), {}, meter).value_or(Presolved{});
  const auto forward = std::ranges::count_if(presolved.model.columns, &Column::binary);
  CHECK(forward == stops * (stops - 1) / 2 + stops - 1);
}

}  // namespace
}  // namespace bough
