// Hot starts against CLP's whole method, and the guards around CLP, each on the state that needs it.
#include "bough/solver/lp/simplex.hpp"

#include <doctest/doctest.h>

#include <CoinIndexedVector.hpp>
#include <array>
#include <numeric>

#include "bough/solver/lp/guarded_factorization.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {
namespace {

// A node of five jobs with big-Ms of 1e9, scaled.
LpData infeasible_by_a_hair() {
  LpData lp{{0, 3900, 0, 900, 3300, 1200, 5100, 600, 2700, 6900, 0, 1, 1, 0, 1, 1, 1, 1},
            {2398, 4859, 959, 2498, 4898, 2159, 6059, 3359, 3659, 8498, 1, 1, 1, 0, 1, 1, 1, 1},
            {2, 5, 5, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
            {-infinity, -infinity, 0.87890625, 2.34375, 0.87890625, 2.34375, 2.63671875, 2.34375, 2.63671875,
             -infinity, -infinity, -infinity, -infinity, -infinity},
            {2400, 3600, 976561.03515625, 976561.03515625, 976560.7421875, 976560.7421875, 976560.7421875,
             976561.62109375, 976560.15625, -93.75, -60.9375, -79.6875, -60.9375, -70.3125}};
  constexpr double s = 1.0 / 1024;
  constexpr double m = 1e9 * s;
  const std::vector<std::vector<Term>> rows{{{2, -1}, {7, 1}},
                                            {{4, -1}, {9, 1}},
                                            {{5, s}, {7, -s}, {10, m}},
                                            {{5, s}, {8, -s}, {11, m}},
                                            {{6, s}, {7, -s}},
                                            {{6, s}, {8, -s}, {13, m}},
                                            {{6, s}, {9, -s}, {14, m}},
                                            {{7, s}, {8, -s}, {15, m}},
                                            {{8, s}, {9, -s}, {17, m}},
                                            {{5, -0.0625}, {10, -18.75}},
                                            {{0, -0.015625}, {12, -60.9375}},
                                            {{1, -0.015625}, {14, -18.75}},
                                            {{2, -0.015625}, {16, -60.9375}},
                                            {{3, -0.015625}, {17, -70.3125}}};
  for (const std::vector<Term>& row : rows) lp.rows.append(row);
  return lp;
}

// Degenerate, with rows around a whole point, and now and then a row twice.
LpData random_lp(Random& random, int size) {
  LpData lp;
  std::vector<double> point;
  for (int j = 0; j < 2 * size; ++j) {
    point.push_back(random.between(0, 2));
    lp.lower.push_back(0);
    lp.upper.push_back(random.chance(0.2) ? infinity : 3);
    lp.cost.push_back(random.chance(0.5) ? 0 : random.between(lp.upper.back() < infinity ? -4 : 0, 4));
  }
  std::vector<Term> terms;
  for (const int i : Indices(size)) {
    if (i == 0 || random.chance(0.95)) {
      terms.clear();
      for (int k = random.between(2, 7); k > 0; --k) {
        terms.push_back(
            {random.between(0, 2 * size - 1), random.chance(0.5) ? 1.0 : random.between(-3, 3) - 0.5});
      }
      normalise(terms);
    }
    lp.rows.append(terms);
    lp.row_upper.push_back(activity(terms, point));
    lp.row_lower.push_back(random.chance(0.4) ? lp.row_upper.back() : -infinity);
  }
  return lp;
}

double cost_of(const LpData& lp, std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), lp.cost.begin(), 0.0);
}

TEST_CASE("hot starts agree with CLP's whole method, from any basis and through dives and probes") {
  const Alarm alarm;
  Meter meter(alarm);
  Simplex simplex(meter);
  Random random(2);
  std::array<int, 2> optimal_or_not{};
  for (const int trial : Indices(120)) {
    CAPTURE(trial);
    LpData lp = random_lp(random, trial % 20 == 0 ? 250 : random.between(2, 40));
    const auto agrees = [&] {
      const Claim claim = simplex.solve(Method::fast_dual, infinity, 10000);
      const CarefulSolution known = solve_carefully(lp, {}, Method::careful_primal, 10000, meter);
      REQUIRE(claim == known.claim);
      ++optimal_or_not[claim == Claim::optimal ? 0 : 1];
      if (claim != Claim::optimal) return false;
      CHECK(cost_of(lp, simplex.values()) == doctest::Approx(cost_of(lp, known.values)).epsilon(1e-7));
      return true;
    };
    const auto set_bounds = [&](int j, double lower, double upper) {
      lp.lower[j] = lower;
      lp.upper[j] = upper;
      simplex.reread_bounds(j);
    };
    // Mostly singular, and of the wrong size.
    std::vector<Position> basis(lp.column_count() + lp.row_count());
    for (Position& position : basis) position = static_cast<Position>(random.between(0, 2));
    simplex.load(lp, basis);
    for (int depth = 0; depth < 3 && agrees(); ++depth) {
      simplex.checkpoint();
      for (int probe = 0; probe < 3; ++probe) {
        const int j = random.between(0, lp.column_count() - 1);
        const auto [lower, upper] = std::pair{lp.lower[j], lp.upper[j]};
        const double value = simplex.values()[j] < 1.5 ? std::min(upper, 3.0) : lower;
        set_bounds(j, value, value);
        agrees();
        if (probe < 2) set_bounds(j, lower, upper);
        simplex.restore();
      }
    }
  }
  CHECK(optimal_or_not[0] > 500);
  CHECK(optimal_or_not[1] > 50);
}

TEST_CASE("an LP that is infeasible by a hair ends, whatever was solved before") {
  const Alarm alarm;
  const LpData lp = infeasible_by_a_hair();
  Random random(1);
  for (const int trial : Indices(1000)) {
    Meter meter(alarm);
    Simplex simplex(meter);
    LpData node = lp;
    const auto loosen = [&](int j, bool loosened) {
      node.lower[j] = loosened ? 0 : lp.lower[j];
      node.upper[j] = loosened ? std::max(1.0, lp.upper[j]) : lp.upper[j];
    };
    for (const int j : indices_of(lp.cost)) loosen(j, true);
    simplex.load(node, {});
    for (const int round : Indices(4)) {
      for (const int j : indices_of(lp.cost)) {
        loosen(j, round < 3 && random.chance(0.3));
        simplex.reread_bounds(j);
      }
      CAPTURE(trial);
      REQUIRE(simplex.solve(trial % 4 == 0 ? Method::careful_dual : Method::fast_dual, infinity, 1000) !=
              Claim::failed);
    }
  }
}

TEST_CASE("an assertion in CLP ends the solve, and not the process") {
  const Alarm alarm;
  Meter meter(alarm);
  Simplex simplex(meter);
  LpData lp{{0}, {2}, {1e30}, {1}, {infinity}};
  lp.rows.append(std::vector<Term>{{0, 1}});
  simplex.load(lp, {});
  simplex.solve(Method::careful_dual, infinity, 100);
  lp.cost[0] = 1;
  simplex.load(lp, {});
  REQUIRE(simplex.solve(Method::careful_dual, infinity, 100) == Claim::optimal);
  CHECK(simplex.values()[0] == doctest::Approx(1));
}

TEST_CASE("a rejected first update of the factors asks for new ones") {
  GuardedFactorization::State state{.on_transposed_solve = [] {}};
  GuardedFactorization factors(state);
  constexpr int size = 2;
  factors.getAreas(size, size, 100, 100);
  for (const int k : Indices(size)) {
    factors.starts()[k] = factors.indices()[k] = k;
    factors.numberInRow()[k] = factors.numberInColumn()[k] = 1;
    factors.elements()[k] = 2;
  }
  factors.starts()[size] = size;
  factors.preProcess();
  REQUIRE(factors.factor() == 0);
  std::array sequence{0, 1};
  std::array<int, size> pivots{};
  factors.postProcess(sequence.data(), pivots.data());

  CoinIndexedVector spare;
  CoinIndexedVector column;
  spare.reserve(10);
  column.reserve(10);
  const std::array entries{1.0, 1.0};
  column.createPacked(size, sequence.data(), entries.data());
  factors.updateColumnFT(&spare, &column);
  constexpr double wrong_pivot = 7;
  constexpr int no_room = 3;
  CHECK(factors.replaceColumn(&spare, 0, wrong_pivot, false, 1e-8) == no_room);
  CHECK(state.stale);
}

}  // namespace
}  // namespace bough
