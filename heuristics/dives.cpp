#include "bough/heuristics/dives.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace bough {
namespace {

constexpr int most_backtracks = 8;
constexpr int least_steps = 50;
constexpr int steps_per_column = 5;
constexpr int rounding_calls = 3;
// For the first call; later ones get multiples. One dive through a large LP must not starve the other
// heuristics.
constexpr Work dive_work = 2 * work_per_second;

struct Rounding {
  int column;
  double value;
  bool up;

  BoundChange change() const { return {column, !up, up ? std::floor(value) + 1 : std::floor(value)}; }
  BoundChange opposite() const { return Rounding{column, value, !up}.change(); }
};

bool step(Dive& dive, const BoundChange& change) {
  if (!dive.narrow({&change, 1})) return false;
  if (dive.solve()) return true;
  dive.undo();
  return false;
}

// Follows `choose`; where a step fails it takes the other side, a few times.
template <class Choose>
Again dive_by(HeuristicContext& context, Choose choose) {
  Dive* dive = context.dive();
  int backtracks = 0;
  const Work allowed = context.used() + dive_work * (1 + context.call());
  // Along unbounded integer columns a dive can go on for ever.
  int steps_left = least_steps + steps_per_column * context.model().column_count();
  while (dive != nullptr && !dive->node().candidates().empty() && !context.stopped() &&
         context.used() < allowed && --steps_left >= 0) {
    const Rounding rounding = choose(dive->node());
    if (step(*dive, rounding.change())) continue;
    if (++backtracks > most_backtracks || !step(*dive, rounding.opposite())) break;
  }
  return Again::yes;
}

// Fixes the integer columns one by one, the nearest to whole first, with propagation but no LP between them.
Again round_and_propagate(HeuristicContext& context) {
  const Again again = context.call() + 1 < rounding_calls ? Again::yes : Again::never;
  Dive* dive = context.dive();
  if (dive == nullptr || dive->node().candidates().empty()) return again;
  const NodeView& node = dive->node();
  const std::span<const double> x = node.values();
  std::vector<int> order;
  for (const int j : indices_of(x)) {
    if (node.model().columns[j].kind == ColumnKind::integer) order.push_back(j);
  }
  // Columns at zero come last: they are cleared only if nothing has forced them by then.
  std::ranges::sort(order, {}, [&](int j) {
    return std::tuple{x[j] < tolerance::integrality, -node.structure().priority(node.tag(j)),
                      std::ceil(x[j] - tolerance::integrality) - x[j], j};
  });
  for (const int j : order) {
    const double lower = node.lower()[j];
    const double upper = node.upper()[j];
    if (lower == upper) continue;
    const double nearest = std::clamp(std::round(x[j]), lower, upper);
    const double other = nearest < upper && (x[j] > nearest || nearest == lower) ? nearest + 1 : nearest - 1;
    const auto fix = [&](double value) {
      return dive->narrow(std::array{BoundChange::at_least(j, value), BoundChange::at_most(j, value)});
    };
    if (context.stopped() || (!fix(nearest) && !fix(other))) return again;
  }
  dive->solve();
  return again;
}

// Sets the binary that the LP wants most, among the first class of decisions. Alternate calls go in time
// order.
Again follow_structure(HeuristicContext& context) {
  const bool in_time_order = context.call() % 2 == 1;
  const double noise = context.call() < 2 ? 0 : 0.3;
  return dive_by(context, [&](NodeView& node) {
    const Candidate* best = nullptr;
    std::tuple<bool, int, int, double> best_rank;
    for (const Candidate& candidate : node.candidates()) {
      const Tag& tag = node.tag(candidate.column);
      const std::tuple rank{candidate.idle, -node.structure().priority(tag), in_time_order ? tag.time : 0,
                            -candidate.fraction - noise * context.random().uniform()};
      if (best != nullptr && !(rank < best_rank)) continue;
      best = &candidate;
      best_rank = rank;
    }
    return Rounding{best->column, best->value, !best->idle};
  });
}

// Takes the step that is cheapest by the pseudocosts, relative to its alternative (Berthold 2006).
Again follow_pseudocosts(HeuristicContext& context) {
  return dive_by(context, [&](NodeView& node) {
    Rounding best{};
    double best_merit = -1;
    for (const Candidate& candidate : node.candidates()) {
      const auto [down, up] = node.pseudocosts(node.split(candidate)).gain;
      const bool round_up = candidate.fraction > 0.7 || (candidate.fraction > 0.3 && up <= down);
      const double floor = 1e-3 * (down + up) + tolerance::zero;
      const double merit = round_up ? std::sqrt(candidate.fraction) * (down + floor) / (up + floor)
                                    : std::sqrt(1 - candidate.fraction) * (up + floor) / (down + floor);
      if (merit <= best_merit) continue;
      best = {candidate.column, candidate.value, round_up};
      best_merit = merit;
    }
    return best;
  });
}

}  // namespace

HeuristicInfo rounding() {
  return {"rounding",
          "rounds the LP solution column by column, with propagation",
          Needs::relaxation,
          round_and_propagate,
          1,
          true};
}

HeuristicInfo structure_dive() {
  return {"structure-dive",
          "dives class by class, setting the binaries that the LP uses",
          Needs::relaxation,
          follow_structure,
          0.5,
          true};
}

HeuristicInfo pseudocost_dive() {
  return {"pseudocost-dive", "dives along the steps that pseudocosts find cheapest", Needs::relaxation,
          follow_pseudocosts, 0.3};
}

}  // namespace bough
