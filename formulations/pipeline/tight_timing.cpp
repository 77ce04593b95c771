// The times of the `tight` form. Each start and end fills the periods of the clock in order, as in the
// incremental model of Markowitz and Manne (1957), which takes the place of (6), (7) and (24) to (29).
#include <algorithm>

#include "bough/formulations/pipeline/plant_clock.hpp"
#include "bough/formulations/pipeline/tight.hpp"

namespace bough::pipeline {
namespace {

// Whether the LP could gain by letting a start (or an end) skip ahead over this boundary. A start wants
// little production and many peak hours behind it, and an end the opposite. At any other boundary, filling
// the periods out of order only overstates the costs, so it needs no binary.
bool tempting(const Plant& plant, bool at_end, double time) {
  const auto peak_turns = [&](const Peak& peak) { return time == (at_end ? peak.end : peak.start); };
  const auto production_turns = [&](const Production& run) { return time == (at_end ? run.start : run.end); };
  return std::ranges::any_of(plant.peaks, peak_turns) ||
         std::ranges::any_of(plant.production, production_turns);
}

Var add_instant(Tight& tight, int k, bool at_end) {
  ModelBuilder& model = tight.model;
  const std::vector<double>& boundaries = tight.clock.boundaries;
  Grid<2, LinearSum>& elapsed = at_end ? tight.clock.at_end : tight.clock.at_start;
  const Range window = at_end ? tight.limits.end[k] : tight.limits.start[k];
  const std::string symbol = at_end ? "C" : "S";
  LinearSum total;
  Var previous;
  for (const int n : Indices(count_of(boundaries) - 1)) {
    const double least = std::clamp(window.min, boundaries[n], boundaries[n + 1]);
    const double most = std::clamp(window.max, boundaries[n], boundaries[n + 1]);
    elapsed(k, n) = least - boundaries[n];
    if (most > least) {
      const Var share = model.continuous({symbol + "_share", k + 1, n + 1}, 0, 1);
      elapsed(k, n) += (most - least) * share;
      if (previous && tempting(tight.plant, at_end, least)) {
        const Var after = model.binary({symbol + "_after", k + 1, n}, {tight.roles.timing, -1, k});
        tight.v.thresholds.push_back({after, k, at_end, least});
        model.add({symbol + "_period_over", k + 1, n}, after <= previous, RowUse::lazy);
        previous = after;
      }
      if (previous) model.add({symbol + "_period_begun", k + 1, n + 1}, share <= previous, RowUse::lazy);
      previous = share;
    }
    total += elapsed(k, n);
  }
  const Var instant = model.continuous({symbol, k + 1}, window.min, window.max);
  model.add({symbol + "_elapsed", k + 1}, instant == total);
  return instant;
}

// Time runs forward in each period by itself, so the LP cannot pump in the same hours twice.
void add_order(Tight& tight, int k) {
  const Clock& clock = tight.clock;
  for (const int n : Indices(count_of(clock.boundaries) - 1)) {
    const bool priced = std::ranges::any_of(tight.plant.peaks, [&](const Peak& peak) {
      return peak.start <= clock.boundaries[n] && clock.boundaries[n] < peak.end;
    });
    tight.model.add({"period_pumped", k + 1, n + 1}, clock.at_end(k, n) >= clock.at_start(k, n),
                    priced ? RowUse::always : RowUse::lazy);
    if (k == 0) continue;
    tight.model.add({"period_idle", k + 1, n + 1}, clock.at_start(k, n) >= clock.at_end(k - 1, n),
                    RowUse::lazy);
  }
}

void add_run(Tight& tight, int k) {
  const Plant& plant = tight.plant;
  const Variables& v = tight.v;
  ModelBuilder& model = tight.model;
  const LinearSum L = v.C[k] - v.S[k];
  model.add({"eq1_changeover", k + 1}, v.S[k] >= (k == 0 ? Var{} : v.C[k - 1]) + tight.changeover[k]);
  if (plant.rate.min == plant.rate.max) {
    model.add({"eq3_rate", k + 1}, v.Q[k] == plant.rate.max * L);  // (4) then follows from the limits on A
    return;
  }
  model.add({"eq3_min_rate", k + 1}, v.Q[k] >= plant.rate.min * L);
  model.add({"eq3_max_rate", k + 1}, v.Q[k] <= plant.rate.max * L);
  model.add({"eq4_min_length", k + 1}, L >= plant.run_length.min * tight.used[k]);
  model.add({"eq4_max_length", k + 1}, L <= plant.run_length.max * tight.used[k]);
}

}  // namespace

LinearSum Clock::hours(const Grid<2, LinearSum>& elapsed, int k, double from, double to) const {
  LinearSum total;
  for (const int n : Indices(count_of(boundaries) - 1)) {
    if (boundaries[n + 1] > from && boundaries[n] < to) total += elapsed(k, n);
  }
  return total;
}

LinearSum Clock::produced(const Plant& plant, const Grid<2, LinearSum>& elapsed, int k, int product) const {
  LinearSum total;
  for (const Production& run : plant.production) {
    if (run.product == product) total += run.rate() * hours(elapsed, k, run.start, run.end);
  }
  return total;
}

void add_timing(Tight& tight) {
  const Plant& plant = tight.plant;
  Clock& clock = tight.clock;
  clock.boundaries = find_boundaries(plant);
  clock.at_start = clock.at_end = Grid<2, LinearSum>(plant.runs, count_of(clock.boundaries) - 1);
  for (const int k : Indices(plant.runs)) {
    tight.model.block("clock");
    tight.v.S[k] = add_instant(tight, k, false);
    tight.v.C[k] = add_instant(tight, k, true);
    add_order(tight, k);
    tight.model.block("runs");
    add_run(tight, k);
    for (const Peak& peak : plant.peaks) {
      tight.cost += peak.cost_per_hour * (clock.hours(clock.at_end, k, peak.start, peak.end) -
                                          clock.hours(clock.at_start, k, peak.start, peak.end));
    }
  }
}

}  // namespace bough::pipeline
