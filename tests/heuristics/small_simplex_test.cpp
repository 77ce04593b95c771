// The local search's simplex method against CLP.
#include "bough/heuristics/small_simplex.hpp"

#include <doctest/doctest.h>

#include <array>

#include "bough/heuristics/keyed_basis.hpp"
#include "bough/solver/lp/simplex.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {
namespace {

// Small whole numbers make it degenerate, and some rows repeat. Most rows hold at a hidden point.
LpData random_lp(Random& random, int columns, int rows) {
  LpData lp;
  std::vector<double> hidden;
  while (lp.column_count() < columns) {
    const int lower = random.between(-2, 1);
    const int upper = lower + random.below(5);
    lp.lower.push_back(lower);
    lp.upper.push_back(upper);
    lp.cost.push_back(random.chance(0.4) ? 0 : random.between(-5, 5));
    hidden.push_back(random.between(lower, upper));
  }
  std::vector<Term> terms;
  while (lp.row_count() < rows) {
    if (terms.empty() || !random.chance(0.1)) {
      terms.clear();
      const int first = random.below(columns);
      for (int j = first; j < columns && count_of(terms) < 6; j += random.between(1, 1 + columns / 4)) {
        terms.push_back({j, (random.chance(0.5) ? 1 : -1) * random.between(1, 4) / 4.0});
      }
    }
    const double middle = activity(terms, hidden) + (random.chance(0.5 / rows) ? 4 : 0);
    lp.rows.append(terms);
    lp.row_lower.push_back(middle - (random.chance(0.5) ? 30 : random.below(2)));
    lp.row_upper.push_back(middle + random.below(2));
  }
  return lp;
}

double cost_of(const LpData& lp, std::span<const double> x) {
  double cost = 0;
  for (const int j : indices_of(x)) cost += lp.cost[j] * x[j];
  return cost;
}

bool is_feasible(const LpData& lp, std::span<const double> x) {
  const auto within = [](double value, double lower, double upper) {
    return value >= lower - 1e-8 && value <= upper + 1e-8;
  };
  bool feasible = true;
  for (const int j : indices_of(x)) feasible = feasible && within(x[j], lp.lower[j], lp.upper[j]);
  for (const int i : Indices(lp.row_count())) {
    feasible = feasible && within(activity(lp.rows[i], x), lp.row_lower[i], lp.row_upper[i]);
  }
  return feasible;
}

TEST_CASE("the small simplex method agrees with CLP, from a basis of any size and rank") {
  const Alarm alarm;
  Meter meter(alarm);
  SmallSimplex small(meter);
  int feasible = 0;
  constexpr int seeds = 600;
  for (const int seed : Indices(seeds)) {
    INFO(seed);
    Random random(seed);
    const int size = seed % 20 == 0 ? 300 : 25;
    const LpData lp = random_lp(random, random.between(1, size), random.between(1, size));
    Simplex clp(meter);
    clp.load(lp, {});
    const Claim claim = clp.solve(Method::careful_dual, infinity, 100'000);
    REQUIRE((claim == Claim::optimal || claim == Claim::infeasible));

    std::vector<Position> positions(lp.column_count() + lp.row_count());
    const double basic = random.uniform();
    for (Position& each : positions) {
      each = random.chance(basic) ? Position::basic
                                  : (random.chance(0.5) ? Position::at_lower : Position::at_upper);
    }
    std::vector<Position> start = positions;
    REQUIRE(small.solve(lp, infinity, positions) == (claim == Claim::optimal));
    if (claim != Claim::optimal) continue;
    ++feasible;
    const double optimum = cost_of(lp, clp.values());
    CHECK(is_feasible(lp, small.values()));
    CHECK(cost_of(lp, small.values()) == doctest::Approx(optimum).epsilon(1e-6));

    const std::int64_t pivots = meter.pivots();
    CHECK(small.solve(lp, infinity, positions));
    CHECK(meter.pivots() == pivots);
    CHECK(!small.solve(lp, optimum - 1e-3, start));
    CHECK(small.solve(lp, optimum + 1e-3, start));
  }
  CHECK((feasible > seeds / 2 && feasible < seeds - 50));
}

TEST_CASE("a keyed basis has the positions of its keys, and of no others") {
  std::vector<Key> keys;
  std::vector<Position> positions;
  for (const int k : Indices(500)) {
    keys.push_back(key_of(7, k));
    positions.push_back(std::array{Position::basic, Position::at_lower, Position::at_upper}[k % 3]);
  }
  const KeyedBasis basis(keys, positions);
  for (const int k : indices_of(keys)) {
    CHECK(basis[keys[k]] == positions[k]);
    CHECK(basis[key_of(8, k)] == Position::absent);
  }
  CHECK(KeyedBasis()[keys[0]] == Position::absent);
}

}  // namespace
}  // namespace bough
