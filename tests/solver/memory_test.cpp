#include "bough/solver/support/memory.hpp"

#include <doctest/doctest.h>

#include "bough/solver/search/solve.hpp"
#include "bough/solver/tree/node_pool.hpp"
#include "random_model.hpp"

namespace bough::testing {
namespace {

using Listed = std::vector<std::tuple<int, bool, double, bool>>;

Listed changes_on(const Path& path) {
  Listed listed;
  path.all_of([&](const BoundChange& change, bool branching) {
    listed.emplace_back(change.column, change.upper, change.value, branching);
    return true;
  });
  return listed;
}

TEST_CASE("a path gives back its changes exactly, also after its ancestors' nodes are gone") {
  Random random(1);
  const std::vector<double> values{0, 1, -1, 2, 0.1, 1 + 1e-15, -9e15, infinity};
  std::vector<std::pair<Path, Listed>> paths(8);
  for ([[maybe_unused]] const int round : Indices(200)) {
    auto [above, listed] = paths[random.below(8)];
    std::vector<BoundChange> added(random.below(5));
    const int branched = random.below(3);
    for (const int k : indices_of(added)) {
      added[k] = {random.below(1 << 27), random.below(2) == 0, values[random.below(count_of(values))]};
      listed.insert(listed.begin() + k, {added[k].column, added[k].upper, added[k].value, k < branched});
    }
    paths[random.below(8)] = {Path(above, added, branched), listed};
    for (const auto& each : paths) REQUIRE(changes_on(each.first) == each.second);
  }
}

TEST_CASE("a path of a million nodes is freed without recursion") {
  const std::vector<BoundChange> added{BoundChange::at_most(7, 0)};
  Path path;
  for ([[maybe_unused]] const int depth : Indices(1'000'000)) path = Path(path, added, 1);
  int depth = 0;
  CHECK(path.all_of([&](const BoundChange&, bool) { return ++depth > 0; }));
  CHECK(depth == 1'000'000);
}

TEST_CASE("a pool that saves memory keeps its nodes and its bound, and gives the deepest first") {
  NodePool pool(node_selectors().front().selector);
  for (const int k : Indices(50)) {
    pool.push(
        {.id = k, .bound = 1.0 * k, .basis = std::make_shared<Basis>(), .depth = k * 7 % 50, .estimate = 60});
  }
  CHECK(pool.pop().id == 0);
  pool.save_memory();
  CHECK(pool.bound() == 1);
  for (int depth = 49; depth > 0; --depth) {
    const Node node = pool.pop();
    CHECK(node.depth == depth);
    CHECK(node.basis == nullptr);
  }
  CHECK(pool.empty());
}

TEST_CASE("near the memory limit a search goes on depth first, to the optimum") {
  const Sequencing jobs(7, 2);
  // With this much in use, the search's own memory is far less than what is left.
  const std::vector<char> ballast(std::size_t{400} << 20, 1);
  const Result roomy = solve(jobs.model);
  const Result deep = solve(jobs.model, {.node_selection = node_selectors().back()});
  REQUIRE(deep.lp_iterations != roomy.lp_iterations);

  int notes = 0;
  Options options{.threads = 2, .memory_limit = resident_megabytes() / 0.82};
  options.observer.note = [&](std::string_view line) { notes += line.ends_with("depth first") ? 1 : 0; };
  const Result near = solve(jobs.model, options);
  CHECK(notes == 1);
  CHECK(near.status == Status::optimal);
  CHECK(near.best.value_or(Solution{}).objective == doctest::Approx(jobs.optimum()));
  CHECK(near.lp_iterations == deep.lp_iterations);

  options.memory_limit = 2 * resident_megabytes();
  CHECK(solve(jobs.model, options).lp_iterations == roomy.lp_iterations);
  CHECK(notes == 1);
  CHECK(ballast.back() == 1);
}

}  // namespace
}  // namespace bough::testing
