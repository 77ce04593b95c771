#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "bough/solver/cuts/cut_loop.hpp"
#include "bough/solver/search/solve.hpp"
#include "random_model.hpp"

using namespace bough;

namespace {

// Fixed-charge flows into a few demands, with a knapsack on the charges and trucks of whole loads.
Model network(std::uint64_t seed) {
  Random random(seed);
  ModelBuilder model("network");
  std::vector<LinearSum> inflow(3);
  LinearSum cost;
  LinearSum weight;
  std::vector<Var> open;
  for (const int arc : Indices(8)) {
    const Var flow =
        model.continuous({"flow", arc}, 0, random.chance(0.5) ? infinity : random.between(5, 30));
    open.push_back(model.integer({"open", arc}, 0, random.chance(0.7) ? 1 : 3));
    model.add({"capacity", arc}, flow <= random.between(40, 200) / 10.0 * open[arc]);
    if (random.chance(0.2)) model.add({"least", arc}, flow >= random.between(1, 4) * open[arc]);
    inflow[arc % 3] += flow;
    if (random.chance(0.3)) inflow[(arc + 1) % 3] -= flow;
    cost += random.between(1, 4) * flow + random.between(-10, 40) * open[arc];
    weight += random.between(3, 12) * open[arc];
  }
  for (const int node : indices_of(inflow)) {
    const double demand = random.between(3, 18);
    model.add({"demand", node}, random.chance(0.5) ? inflow[node] == demand : inflow[node] >= demand);
  }
  model.add({"budget"}, weight <= random.between(30, 50));
  for (const int k : Indices(3)) model.add({"rivals", k}, open[5 + k] + open[5 + (k + 1) % 3] <= 1);
  model.minimise(cost);
  return std::move(model).build();
}

// By a search that uses no cut.
void require_valid(Model model, const Cut& cut) {
  model.sense = Sense::maximise;
  model.offset = 0;
  for (Column& column : model.columns) column.cost = 0;
  for (const Term& term : cut.terms) model.columns[term.column].cost += term.coefficient;
  const Result result = solve(model, {.threads = 1, .gap = 0, .presolve = false, .cuts = false});
  if (result.best) REQUIRE(result.best->objective <= cut.upper + 1e-6 * (1 + std::abs(cut.upper)));
}

// Checks what each separator finds at the root, and the cuts that the loop keeps. Counts them by source.
void check_cuts(const Model& original, std::map<std::string, int>& counts) {
  const Alarm alarm;
  Meter meter(alarm);
  const std::optional<Presolved> presolved = presolve(original, {}, meter);
  if (!presolved) return;
  const auto indexed = std::make_shared<const IndexedModel>(presolved->model);
  const Model& model = indexed->model;
  Domain domain(*indexed, Bounds::of(model), meter);
  if (!domain.propagate_all()) return;
  Relaxation relaxation(domain, meter);
  if (relaxation.solve().status != LpStatus::solved) return;

  const CutLp lp(domain, relaxation, presolved->implications);
  for (const Separator& separator : all_separators(model, presolved->implications)) {
    std::vector<Cut> cuts;
    separator.separate({domain, relaxation, lp, model.row_count(), meter}, cuts);
    for (const Cut& cut : cuts) require_valid(model, cut);
    counts[separator.name] += count_of(cuts);
  }
  const Strengthened stronger = add_root_cuts(indexed, domain.bounds(), relaxation.basis(),
                                              presolved->implications, {20, infinity}, meter);
  const Model& with_cuts = stronger.indexed->model;
  for (const int i : Indices(model.row_count(), with_cuts.row_count())) {
    require_valid(model, {{with_cuts.matrix[i].begin(), with_cuts.matrix[i].end()}, with_cuts.rows[i].upper});
    ++counts["kept"];
  }
}

}  // namespace

TEST_CASE("no cut removes a solution") {
  std::map<std::string, int> counts;
  for (const int seed : Indices(1, 13)) {
    CAPTURE(seed);
    check_cuts(testing::random_model(seed), counts);
    check_cuts(network(seed), counts);
  }
  for (const auto& count : counts) {
    CAPTURE(count.first);
    CHECK(count.second > 0);
  }
}

TEST_CASE("rounding closes a gap that branching alone closes slowly") {
  // Twenty separate orders, each shipped in whole trucks or at a higher price by the tonne.
  ModelBuilder builder("trucks");
  LinearSum cost;
  double optimum = 0;
  for (const int k : Indices(20)) {
    const double order = 31 + k * 1.7;
    const Var trucks = builder.integer({"trucks", k}, 0, 20);
    const Var loaded = builder.continuous({"loaded", k});
    const Var loose = builder.continuous({"loose", k});
    builder.add({"load", k}, loaded <= 10 * trucks);
    builder.add({"order", k}, loaded + loose == order);
    cost += 10 * trucks + 2 * loose;
    optimum += 10 * std::floor(order / 10) + std::min(10.0, 2 * std::fmod(order, 10));
  }
  builder.minimise(cost);
  const Model model = std::move(builder).build();
  const Result result = solve(model, {.threads = 1, .node_limit = 1, .presolve = false});
  CHECK(result.status == Status::optimal);
  CHECK(*result.bound == doctest::Approx(optimum).epsilon(1e-4));
  CHECK(solve(model, {.threads = 1, .node_limit = 50, .presolve = false, .cuts = false}).status ==
        Status::node_limit);
}

TEST_CASE("the cuts close the gap of fixed charges on arcs that are far too large") {
  // Ten demands, each served by one of three arcs with a fixed charge. The arcs could carry far more, and
  // what is not needed flows on for nothing, so that no bound on a flow tells of the demand.
  ModelBuilder builder("arcs");
  LinearSum cost;
  double optimum = 0;
  for (const int k : Indices(10)) {
    LinearSum inflow;
    for (const int arc : Indices(3)) {
      const Var flow = builder.continuous({"flow", k, arc});
      const Var open = builder.binary({"open", k, arc});
      builder.add({"capacity", k, arc}, flow <= (100 + 50 * arc) * open);
      inflow += flow;
      cost += flow + (20 + k + arc) * open;
    }
    builder.add({"demand", k}, inflow - builder.continuous({"onward", k}) == 3 + k);
    optimum += (3 + k) + (20 + k);
  }
  builder.minimise(cost);
  const Result result = solve(std::move(builder).build(), {.threads = 1, .node_limit = 1, .presolve = false});
  CHECK(*result.bound == doctest::Approx(optimum).epsilon(1e-4));
}
