// What the search does for a large model: the crash basis, a bound from elsewhere, and who leads.
#include <doctest/doctest.h>

#include "bough/solver/lp/crash_basis.hpp"
#include "bough/solver/lp/relaxation.hpp"
#include "bough/solver/search/gain_balance.hpp"
#include "bough/solver/search/heuristic_scheduler.hpp"
#include "bough/solver/search/large_model.hpp"
#include "bough/solver/search/solve.hpp"
#include "random_model.hpp"

namespace bough::testing {
namespace {

TEST_CASE("an LP has the same optimum from a crash basis, whether or not the fixed values are feasible") {
  const Alarm alarm;
  Meter meter(alarm);
  int solved = 0;
  for (const int seed : Indices(60)) {
    const IndexedModel indexed(random_model(seed));
    Random random(seed);
    std::vector<Term> fixed;
    for (const int j : indices_of(indexed.model.columns)) {
      if (indexed.model.columns[j].whole()) fixed.push_back({j, 1.0 * random.below(2)});
    }
    const Domain domain(indexed, Bounds::of(indexed.model), meter);
    const LpResult plain = Relaxation(domain, meter).solve();
    Relaxation crashed(domain, meter);
    crashed.start_from(crash_basis(indexed, fixed, meter));
    const LpResult result = crashed.solve();
    REQUIRE(result.status == plain.status);
    if (plain.status != LpStatus::solved) continue;
    CHECK(result.objective == doctest::Approx(plain.objective));
    ++solved;
  }
  CHECK(solved > 20);
}

TEST_CASE("a known bound ends the search at a solution that meets it, and a weak one changes nothing") {
  const Sequencing jobs(9, 4);
  const Result full = solve(jobs.model, {.threads = 1});
  const double optimum = full.best.value_or(Solution{}).objective;
  const Result helped = solve(jobs.model, {.threads = 1, .known_bound = optimum});
  CHECK(helped.status == Status::optimal);
  CHECK(helped.best.value_or(Solution{}).objective == doctest::Approx(optimum).epsilon(1e-4));
  CHECK(helped.nodes < full.nodes);
  CHECK(solve(jobs.model, {.threads = 1, .known_bound = -1e6}).nodes == full.nodes);
  CHECK(solve(jobs.model, {.threads = 1, .node_limit = 1, .known_bound = optimum - 0.5}).bound >=
        optimum - 0.5);
}

TEST_CASE("the heuristics lead while they close more of the gap than the tree") {
  using enum GainBalance::Source;
  GainBalance balance;
  balance.observe(root, 100, 50, work_per_second / 10);
  balance.observe(heuristic, 95, 50, work_per_second / 2);
  CHECK(!balance.heuristics_lead());  // too early
  balance.observe(heuristic, 90, 50, work_per_second);
  CHECK(balance.heuristics_lead());
  GainBalance faded = balance;
  faded.observe(heuristic, 90, 50, 4 * work_per_second);
  CHECK(!faded.heuristics_lead());
  balance.observe(tree, 90, 60, work_per_second + 1);
  CHECK(!balance.heuristics_lead());
}

TEST_CASE("on a large model the heuristics' work follows their recent gains, and not their early ones") {
  const std::vector<HeuristicInfo> heuristics{
      {.name = "planner", .weight = 5}, {.name = "window"}, {.name = "unit"}};
  HeuristicScheduler scheduler(heuristics, {}, entries_of_a_large_model);
  // How many of so many calls each gets, if their gains are these.
  const auto share_out = [&](int count, const std::vector<double>& gains) {
    std::vector<int> calls(heuristics.size());
    while (count-- > 0) {
      const CallOrder order = scheduler.next({true, 1, 0, 1}).value_or(CallOrder{-1});
      REQUIRE(order.index >= 0);
      ++calls[order.index];
      const double gain = gains[order.index];
      scheduler.report(order, {Again::yes}, {.work = work_per_second, .yield = gain > 0 ? 1 : 0}, gain);
    }
    return calls;
  };
  CHECK(share_out(30, {0.01, 0, 0})[0] >= 28);
  const std::vector<int> stalled = share_out(200, {0, 0, 1e-7});
  CHECK(stalled[1] >= 10);
  CHECK(stalled[2] <= stalled[1] + 2);
  const std::vector<int> turned = share_out(200, {0, 0.001, 0});
  CHECK(turned[1] > 150);
}

}  // namespace
}  // namespace bough::testing
