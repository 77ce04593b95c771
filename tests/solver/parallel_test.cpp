// Tasks on threads: their order, their replay on other cores, and their way through an archive.
#include <doctest/doctest.h>

#include <map>

#include "bough/solver/node/node.hpp"
#include "bough/solver/parallel/checkpoint.hpp"
#include "bough/solver/parallel/lanes.hpp"
#include "bough/solver/parallel/timeline_replay.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/archive.hpp"
#include "random_model.hpp"

namespace bough::testing {
namespace {

using Entry = Timeline::Entry;

std::string saved(const Checkpoint::Transfer& transfer) {
  std::string bytes;
  Archive archive([&](std::string_view piece) { bytes += piece; });
  transfer(archive);
  archive.flush();
  return bytes;
}

std::tuple<std::int64_t, std::int64_t, Work, double> counts_of(const Result& result) {
  return {result.nodes, result.lp_iterations, result.work, result.best.value_or(Solution{}).objective};
}

TEST_CASE("the replay respects cores, releases and the order of merges") {
  std::vector<Entry> fan{{.finish = 10, .seconds = 1}};
  fan.resize(5, {.created_after = 1, .start = 10, .finish = 20, .seconds = 1});
  CHECK(simulated_ends(fan, 1).back() == 5);
  CHECK(simulated_ends(fan, 2).back() == 3);
  CHECK(simulated_ends(fan, 64).back() == 2);
  // Three cores take 3 s: two are idle beside the first task, and two while all merges wait for the last.
  const Idleness idleness = idleness_of(fan, simulated_ends(fan, 3), 3);
  CHECK(idleness.serial == doctest::Approx(2.0 / 9));
  CHECK(idleness.waiting == doctest::Approx(2.0 / 9));

  // The first merge waits until the slow task is half done, at 4 s. Only then is the last task released.
  std::vector<Entry> held_up{{.finish = 10, .seconds = 1, .serial = 0.5},
                             {.number = 1, .finish = 20, .seconds = 8},
                             {.created_after = 1, .start = 10, .earliest = 30, .finish = 110, .seconds = 10}};
  CHECK(simulated_ends(held_up, 3).back() == doctest::Approx(14.5));
  CHECK(simulated_ends(held_up, 1).back() == doctest::Approx(19.5));
  held_up[1].lag = 2;
  CHECK(simulated_ends(held_up, 3).back() == doctest::Approx(16.5));
  held_up[1].earliest = 11;
  CHECK(simulated_ends(held_up, 3).back() == doctest::Approx(11.5));
}

TEST_CASE("the replay counts serial time, ends cancelled tasks, and spreads parts over idle cores only") {
  const std::vector<Entry> entries{
      {.serial = 2},
      {.created_after = 1, .finish = 10, .seconds = 9, .spread = {8, 2}},
      {.created_after = 1, .number = 1, .finish = 100, .seconds = 10, .wanted = false},
      {.created_after = 3, .serial = 1}};
  CHECK(simulated_ends(entries, 2).back() == doctest::Approx(2 + 9 + 1));
  CHECK(simulated_ends(entries, 3).back() == doctest::Approx(2 + 5 + 1));
  CHECK(simulated_ends(entries, 64).back() == doctest::Approx(2 + 3 + 1));
}

TEST_CASE("the lanes hold a tenth of the work done, up to their limit") {
  Lanes narrow(4, 1);
  Lanes wide(4, 3);
  for (const int tasks : Indices(1, 2000)) {
    narrow.add(8000);
    wide.add(8000);
    REQUIRE(std::abs(narrow.count() - std::min(128, 4 + tasks / 10)) <= 1);
    REQUIRE(wide.count() / 3 == narrow.count());
  }
}

TEST_CASE("an archive gives back nodes, which share what they shared") {
  const std::vector<BoundChange> one{BoundChange::at_least(3, 7)};
  const std::vector<BoundChange> fine{BoundChange::at_most(1 << 27, 16'777'217)};
  const std::vector<BoundChange> two{BoundChange::at_most(5, 0), BoundChange::at_least(6, -0.1)};
  const Path above(Path({}, one, 1), two, 0);
  const auto basis = std::make_shared<const Basis>(std::vector{Position::basic, Position::at_upper});
  std::vector<Node> nodes{
      {.id = 1, .path = above, .changes = Changes(one), .basis = basis},
      {.bound = 2.5, .path = Path(above, fine, 1), .changes = Changes(fine), .basis = basis},
      {.changes = Changes(two), .depth = 9}};
  const std::string bytes = saved([&](Archive& archive) { archive(nodes); });

  auto loaded = Archive(bytes).value<std::vector<Node>>();
  CHECK(saved([&](Archive& archive) { archive(loaded); }) == bytes);
  CHECK(loaded[0].basis == loaded[1].basis);
  CHECK((*loaded[1].basis)[1] == Position::at_upper);
  CHECK(loaded[0].branching().front().value == 7);
  CHECK(loaded[1].branching().front().column == 1 << 27);
  CHECK(loaded[1].branching().front().value == 16'777'217);
  CHECK(loaded[2].branching().back().value == -0.1);
  std::vector<int> columns;
  loaded[1].path.all_of(
      [&](const BoundChange& change, bool) { return columns.emplace_back(change.column) > 0; });
  CHECK(columns == std::vector{1 << 27, 5, 6, 3});
  CHECK_THROWS_AS(Archive(std::string_view(bytes).substr(0, bytes.size() - 1)).value<std::vector<Node>>(),
                  std::logic_error);
}

TEST_CASE("each width has one tree, on up to 64 threads") {
  const Sequencing jobs(7, 1);
  std::map<std::int64_t, int> widths_by_work;
  for (const int width : {1, 4, 16}) {
    const Result one = solve(jobs.model, {.threads = 1, .gap = 0, .width = width});
    CHECK(one.best.value_or(Solution{}).objective == doctest::Approx(jobs.optimum()));
    for (const int threads : {3, 64}) {
      CHECK(counts_of(solve(jobs.model, {.threads = threads, .gap = 0, .width = width})) == counts_of(one));
    }
    widths_by_work[one.work] = width;
  }
  CHECK(widths_by_work.size() > 1);
}

TEST_CASE("a search goes on from any of its checkpoints to the same end") {
  const Sequencing jobs(7, 3);
  const Result whole = solve(jobs.model, {.threads = 1, .gap = 0, .width = 2});
  std::vector<std::string> bodies;
  Checkpoint saving(0, [&](const Checkpoint::Transfer& body) { bodies.push_back(saved(body)); });
  CHECK(counts_of(solve(jobs.model, {.threads = 8, .gap = 0, .width = 2}, {&saving})) == counts_of(whole));
  REQUIRE(bodies.size() > 20);
  Random random(1);
  for (const int round : Indices(16)) {
    Checkpoint resumed(infinity, [](const Checkpoint::Transfer&) {});
    resumed.resume(bodies[round < 8 ? round : random.below(count_of(bodies))], false);
    const Options options{.threads = random.between(1, 4), .gap = 0, .width = 2};
    CHECK(counts_of(solve(jobs.model, options, {&resumed})) == counts_of(whole));
  }
}

}  // namespace
}  // namespace bough::testing
