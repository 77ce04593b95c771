#include "bough/formulations/stn/bound_totals.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/stn/plant_demands.hpp"
#include "bough/heuristics/dives.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

// Of the heads of a unit's tasks, and of their tails. There is a row for each pair.
constexpr int most_thresholds = 10;
constexpr int draw_tangents = 7;

std::vector<double> thresholds(const Unit& unit, const Windows& windows, double TaskWindow::*side) {
  std::vector<double> all;
  for (const int i : unit.tasks) {
    if (windows.tasks[i].usable()) all.push_back(windows.tasks[i].*side);
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  const int count = std::min(most_thresholds, count_of(all));
  std::vector<double> chosen;
  for (const int k : Indices(count)) chosen.push_back(all[k * count_of(all) / count]);
  return chosen;
}

double downtime_within(const Unit& unit, double from, double to) {
  double total = 0;
  for (const Downtime& down : unit.unavailable) {
    total += std::max(0.0, std::min(down.end, to) - std::max(down.start, from));
  }
  return total;
}

LinearSum work_of(const Plant& plant, const Totals& totals, int i) {
  const Affine duration = plant.tasks[i].duration;
  return duration.fixed * totals.batches[i] + duration.per_amount * totals.amount[i];
}

// Whether each schedule runs one of these tasks: they are all the ways to run some recipe that is needed.
bool surely_run(const Plant& plant, const Requirements& least, const std::vector<int>& tasks) {
  return std::ranges::any_of(tasks, [&](int i) {
    const int recipe = plant.tasks[i].recipe;
    const auto same = [&](int k) {
      return k >= 0 && k < count_of(plant.tasks) && plant.tasks[k].recipe == recipe;
    };
    return least.processed[recipe] > 0 && !same(i - 1) && !same(i + 1);
  });
}

class TotalsBuilder {
 public:
  explicit TotalsBuilder(const Plant& plant) : plant_(plant), windows_(find_windows(plant)) {}

  TotalsModel build() && {
    if (plant_.objective == Objective::makespan) end_ = model_.continuous({"makespan"}, 0, plant_.horizon);
    for (const int i : indices_of(plant_.tasks)) add_task(i);
    for (const int s : indices_of(plant_.states)) add_balance(s);
    add_workloads(model_, plant_, windows_, totals_, end_);
    for (const int j : indices_of(plant_.units)) add_succession(j);
    add_utility_totals(model_, plant_, windows_, totals_, end_);
    set_objective(model_, plant_, profit_, end_);
    return {std::move(model_).build(), std::move(totals_)};
  }

 private:
  double most_batches(int i) const {
    if (!windows_.tasks[i].usable()) return 0;
    const double shortest = plant_.tasks[i].shortest();
    return shortest > 0 ? std::floor(plant_.horizon / shortest + check_tolerance) : infinity;
  }

  void add_task(int i) {
    model_.block("batch sizes");
    const Task& task = plant_.tasks[i];
    const Var batches = model_.integer({"batches", task.label}, 0, most_batches(i));
    const Var amount = model_.continuous({"amount", task.label});
    model_.add({"smallest", task.label}, amount >= task.batch.min * batches);
    model_.add({"largest", task.label}, amount <= windows_.tasks[i].most * batches);
    totals_.batches.emplace_back(batches);
    totals_.amount.emplace_back(amount);
    profit_ -= plant_.full_cost(i).fixed * batches + plant_.full_cost(i).per_amount * amount;
  }

  // Holding costs are left out, which can only flatter a schedule.
  void add_balance(int s) {
    const State& state = plant_.states[s];
    if (state.unlimited) return;
    model_.block("mass balances");
    const std::string& name = plant_.state_names[s];
    const auto moved = [&](const Share& share) { return share.fraction * totals_.amount[share.task]; };
    const Var stock = model_.continuous({"stock", name}, 0, plant_.storage(s));
    LinearSum leaving = total_of(state.orders);
    if (state.sold()) leaving += model_.continuous({"sales", name}, state.demand);
    model_.add({"balance", name},
               stock + leaving + sum(state.consumers, moved) ==
                   state.initial + total_of(state.deliveries) + sum(state.producers, moved));
    profit_ += plant_.revenue(s) * leaving + state.end_value * stock;
  }

  // Each batch but a unit's first follows another, and a task that runs at all follows another task or is
  // first. The first batch waits for its head, and the last one leaves its tail.
  void add_succession(int j) {
    const Unit& unit = plant_.units[j];
    if (std::ranges::any_of(unit.tasks, [&](int i) { return most_batches(i) == infinity; })) return;
    model_.block("succession");
    const int count = count_of(unit.tasks);
    std::vector<LinearSum> entering(count);
    std::vector<LinearSum> leaving(count);
    LinearSum firsts;
    LinearSum busy;
    const bool ordered = !unit.changeovers.empty();
    std::vector<Var> repeats(count);
    for (const int a : Indices(ordered ? count : 0)) {
      for (const int b : Indices(count)) {
        const Changeover change = unit.changeover(unit.tasks[a], unit.tasks[b]);
        const Var times =
            model_.continuous({"follows", plant_.tasks[change.from].label, plant_.tasks[change.to].label});
        leaving[a] += times;
        entering[b] += times;
        if (a == b) repeats[a] = times;
        busy += change.time * times;
        profit_ -= change.cost * times;
      }
    }
    LinearSum lasts;
    std::vector<Var> runs;
    for (const int k : Indices(count)) {
      const int i = unit.tasks[k];
      if (!windows_.tasks[i].usable()) {
        model_.add({"unused", plant_.tasks[i].label}, entering[k] + leaving[k] == 0);
        continue;
      }
      const std::string& name = plant_.tasks[i].label;
      const LinearSum& batches = totals_.batches[i];
      const Var run = runs.emplace_back(model_.binary({"runs", name}));
      const Var first = model_.continuous({"first", name}, 0, 1);
      const Var last = model_.continuous({"last", name}, 0, 1);
      model_.add({"runs_if", name}, batches <= most_batches(i) * run);
      model_.add({"runs_only_if", name}, run <= batches);
      model_.add({"entered", name}, ordered ? entering[k] + first == batches : first <= run);
      model_.add({"left", name}, ordered ? leaving[k] + last == batches : last <= run);
      if (ordered) model_.add({"reached", name}, repeats[k] <= batches - run);
      firsts += first;
      lasts += last;
      busy += work_of(plant_, totals_, i) + windows_.tasks[i].head * first + windows_.tasks[i].tail * last;
    }
    const std::string& name = plant_.unit_names[j];
    const Var used = model_.continuous({"used", name}, 0, 1);
    for (const int k : indices_of(runs)) model_.add({"used_if", name, k + 1}, used >= runs[k]);
    model_.add({"one_first", name}, firsts == used);
    model_.add({"one_last", name}, lasts == used);
    model_.add({"busy", name}, busy <= end_);
  }

  const Plant& plant_;
  const Windows windows_;
  ModelBuilder model_{"stn totals"};
  Totals totals_;
  LinearSum end_ = plant_.horizon;
  LinearSum profit_;
};

}  // namespace

void add_workloads(ModelBuilder& model, const Plant& plant, const Windows& windows, const Totals& totals,
                   const LinearSum& end) {
  model.block("workloads");
  const Requirements least = requirements_by(plant, plant.horizon);
  for (const int j : indices_of(plant.units)) {
    const Unit& unit = plant.units[j];
    int row = 0;
    for (const double head : thresholds(unit, windows, &TaskWindow::head)) {
      for (const double tail : thresholds(unit, windows, &TaskWindow::tail)) {
        std::vector<int> inner;
        Range reach{infinity, infinity};
        for (const int i : unit.tasks) {
          const TaskWindow& window = windows.tasks[i];
          if (!window.usable() || window.head < head || window.tail < tail) continue;
          inner.push_back(i);
          reach = {std::min(reach.min, window.head), std::min(reach.max, window.tail)};
        }
        if (reach.min != head || reach.max != tail) continue;  // another pair gives the same tasks less time
        const LinearSum work = sum(inner, [&](int i) { return work_of(plant, totals, i); });
        const double span =
            std::max(0.0, plant.horizon - head - tail) - downtime_within(unit, head, plant.horizon - tail);
        model.add({"workload", plant.unit_names[j], ++row}, work <= span, RowUse::lazy);
        if (plant.objective != Objective::makespan) continue;
        // A unit that may stay idle owes no head or tail.
        model.add({"workload_in_makespan", plant.unit_names[j], row},
                  work + (surely_run(plant, least, inner) ? head + tail : 0) <= end, RowUse::lazy);
      }
    }
  }
}

// What a batch draws in all, its rate times its duration, is convex in its size. So the batches of a task
// draw at least what each tangent says.
void add_utility_totals(ModelBuilder& model, const Plant& plant, const Windows& windows, const Totals& totals,
                        const LinearSum& end) {
  model.block("utility totals");
  for (const int r : indices_of(plant.utilities)) {
    const Utility& utility = plant.utilities[r];
    if (utility.limit == infinity || utility.limit == 0) continue;
    LinearSum drawn;  // in the time that it takes at the limit
    for (const auto& [own, i, rate] : utility.draws) {
      const Task& task = plant.tasks[i];
      if (!windows.tasks[i].usable()) continue;
      const double curvature = rate.per_amount * task.duration.per_amount;
      const auto tangent = [&, i = i, rate = rate](double size) {
        const double slope =
            rate.per_amount * task.duration.at(size) + rate.at(size) * task.duration.per_amount;
        const double intercept = rate.fixed * task.duration.fixed - curvature * size * size;
        return (intercept * totals.batches[i] + slope * totals.amount[i]) / utility.limit;
      };
      if (curvature == 0) {
        drawn += tangent(0);
        continue;
      }
      const Var share = model.continuous({"draw", plant.utility_names[r], task.label}, 0, plant.horizon);
      drawn += share;
      for (const int k : Indices(draw_tangents)) {
        const double size = std::lerp(task.batch.min, windows.tasks[i].most, k / (draw_tangents - 1.0));
        model.add({"least_draw", plant.utility_names[r], task.label, k + 1}, share >= tangent(size),
                  RowUse::lazy);
      }
    }
    model.add({"drawn", plant.utility_names[r]}, drawn <= end, RowUse::lazy);
  }
}

Plant without_storage_limits(Plant plant) {
  for (State& state : plant.states) state.capacity = infinity;
  return plant;
}

TotalsModel build_totals(const Plant& plant) { return TotalsBuilder(plant).build(); }

std::vector<Plant> relaxations_for_totals(const Plant& plant) {
  const bool limited =
      std::ranges::any_of(plant.states, [](const State& state) { return state.capacity < infinity; });
  if (plant.objective == Objective::makespan && limited) return {without_storage_limits(plant), plant};
  return {plant};
}

Options options_for_totals() {
  return {.gap = tolerance::simplex, .heuristics = {rounding(), structure_dive()}};
}

std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  double bound = -infinity;  // as a cost
  try {
    for (const Plant& relaxed : relaxations_for_totals(plant)) {
      const Model model = build_totals(relaxed).model;
      require_solvable(model, {});
      const std::optional<double> own = bound_by_search(model, options_for_totals(), meter);
      if (own) bound = std::max(bound, plant.direction() * *own);
      if (bound == infinity) break;
    }
  } catch (const InputError&) {
    return std::nullopt;  // the model is too large, or its numbers are
  }
  return bound > -infinity ? std::optional(plant.direction() * bound) : std::nullopt;
}

void set_objective(ModelBuilder& model, const Plant& plant, const LinearSum& profit,
                   const LinearSum& makespan) {
  if (plant.objective == Objective::profit) {
    model.maximise(profit);
  } else {
    model.minimise(plant.objective == Objective::cost ? -profit : makespan);
  }
}

}  // namespace bough::stn
