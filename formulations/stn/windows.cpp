#include "bough/formulations/stn/windows.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "bough/solver/model/linear.hpp"

namespace bough::stn {
namespace {

// Each pass carries a bound one stage along the recipe. Stopping early only leaves a bound weaker.
constexpr int passes = 30;
// The paper stops after one or two sizes without a gain. One is too few: with variable times and 12 h, its
// Example 1 gains next to nothing from an eighth point and 1.4% from a ninth.
constexpr int patience = 2;

bool above(double value, double limit) {
  return value > limit + tolerance::feasibility * (1 + std::abs(limit));
}

// The most of a state that the batches of one instant move: one batch for each unit.
template <class Size>
double most_moved(const Plant& plant, const std::vector<Share>& shares, Size size_of) {
  std::vector<std::pair<int, double>> moves;
  moves.reserve(shares.size());
  for (const Share& share : shares)
    moves.emplace_back(plant.tasks[share.task].unit, share.fraction * size_of(share.task));
  std::ranges::sort(moves);
  double total = 0;
  for (const int k : indices_of(moves)) {
    if (k + 1 == count_of(moves) || moves[k + 1].first != moves[k].first) total += moves[k].second;
  }
  return total;
}

// The largest size at which `f` is within the limit; negative if there is none.
double size_within(Affine f, double limit) {
  if (above(f.fixed, limit)) return -1;
  return f.per_amount > 0 ? std::max(0.0, limit - f.fixed) / f.per_amount : infinity;
}

class WindowFinder {
 public:
  WindowFinder(const Plant& plant, int points) : plant_(plant), N_(points) {
    for (const Task& task : plant.tasks) {
      windows_.tasks.push_back({.last_release = points - 1, .largest = std::vector<double>(points)});
      largest_.push_back(task.batch.max);
    }
  }

  Windows forward() && {
    find_heads();
    limit_sizes();
    follow_supply();
    return std::move(windows_);
  }

  Windows both_ways() && {
    find_heads();
    limit_sizes();
    follow_supply();
    find_capacities();
    find_tails();
    limit_sizes();
    follow_supply();
    follow_demand();
    return std::move(windows_);
  }

 private:
  // An empty batch is worth running only as a step between two changeovers.
  bool may_be_empty(const Task& task) const {
    return task.batch.min == 0 && plant_.units[task.unit].detours_pay;
  }
  bool fits(const Task& task, double size) const {
    return !above(task.batch.min, size) && (size > 0 || may_be_empty(task));
  }

  void find_heads() {
    for (const int i : indices_of(plant_.tasks)) {
      const Task& task = plant_.tasks[i];
      for (const Share& input : task.inputs) {
        if (!fits(task, plant_.states[input.state].initial / input.fraction))
          windows_.tasks[i].awaited.push_back(input.state);
      }
    }
    for (int pass = 0; pass < passes; ++pass) {
      for (TaskWindow& window : windows_.tasks) {
        for (const int s : window.awaited) {
          double made = infinity;
          for (const Share& maker : plant_.states[s].producers) {
            made = std::min(made, windows_.tasks[maker.task].head + plant_.tasks[maker.task].shortest());
          }
          window.head = std::max(window.head, made);
        }
      }
    }
  }

  // A batch must fit its time window and its utilities, and what it takes and gives must fit the storage
  // and the batches next to it.
  void limit_sizes() {
    const auto size_of = [&](int i) { return fits(plant_.tasks[i], largest_[i]) ? largest_[i] : 0.0; };
    const auto limit = [&](int i, double size) { largest_[i] = std::min(largest_[i], size); };
    for (const int i : indices_of(plant_.tasks)) {
      const Task& task = plant_.tasks[i];
      const double lead = windows_.tasks[i].head + windows_.tasks[i].tail;
      limit(i, std::isfinite(lead) ? size_within(task.duration, plant_.horizon - lead) : -1);
      for (const Draw& draw : task.draws)
        limit(i, size_within(draw.rate, plant_.utilities[draw.utility].limit));
    }
    for (int pass = 0; pass < passes; ++pass) {
      for (const int s : indices_of(plant_.states)) {
        const State& state = plant_.states[s];
        const double supply = plant_.storage(s) + most_moved(plant_, state.producers, size_of);
        for (const Share& user : state.consumers) limit(user.task, supply / user.fraction);
        if (state.sold()) continue;
        const double room = plant_.storage(s) + most_moved(plant_, state.consumers, size_of);
        for (const Share& maker : state.producers) limit(maker.task, room / maker.fraction);
      }
    }
  }

  // Lets every unit make all it can in every interval, and nothing be used up.
  void follow_supply() {
    std::vector<double> supply;
    supply.reserve(plant_.states.size());
    for (const State& state : plant_.states) supply.push_back(state.initial);
    for (const int n : Indices(N_)) {
      for (const int i : indices_of(plant_.tasks)) {
        const Task& task = plant_.tasks[i];
        double size = largest_[i];
        for (const Share& input : task.inputs) size = std::min(size, supply[input.state] / input.fraction);
        windows_.tasks[i].largest[n] = fits(task, size) ? std::max(size, task.batch.min) : 0;
        if (!fits(task, size)) windows_.tasks[i].first_start = n + 1;
      }
      for (const int s : indices_of(plant_.states)) {
        supply[s] = std::min(supply[s], plant_.storage(s)) +
                    most_moved(plant_, plant_.states[s].producers,
                               [&](int i) { return windows_.tasks[i].largest[n]; });
      }
    }
  }

  // The most that a task processes in all, by the points and by the time that it has.
  double most_processed(int i) const {
    const TaskWindow& window = windows_.tasks[i];
    double total = 0;
    for (const int n : Indices(N_ - 1)) total += window.largest[n];
    const double time_of_largest = plant_.tasks[i].duration.at(largest_[i]);
    if (total == 0 || time_of_largest == 0) return total;
    return std::min(total, largest_[i] * (plant_.horizon - window.head) / time_of_largest);
  }

  void find_capacities() {
    for (const State& state : plant_.states) {
      double most = state.initial;
      for (const Share& maker : state.producers) most += maker.fraction * most_processed(maker.task);
      windows_.capacity.push_back(most <= state.capacity ? infinity : state.capacity);
    }
  }

  // The states of which any batch may take less without an overflow: the rest is stored or sold, or else
  // is not made, by smaller batches upstream.
  std::vector<bool> find_forgiving_states() const {
    std::vector<bool> forgiving(plant_.states.size());
    const auto can_shrink = [&](const Share& maker) {
      const Task& task = plant_.tasks[maker.task];
      return task.batch.min == 0 && task.outputs.size() == 1 &&
             !(task.zero_wait && task.duration.per_amount > 0) &&
             std::ranges::all_of(task.inputs,
                                 [&](const Share& input) -> bool { return forgiving[input.state]; });
    };
    for (int pass = 0; pass < passes; ++pass) {
      for (const int s : indices_of(plant_.states)) {
        const State& state = plant_.states[s];
        forgiving[s] =
            state.sold() || windows_.capacity[s] == infinity ||
            ((state.tanks.empty() || state.initial == 0) && std::ranges::all_of(state.producers, can_shrink));
      }
    }
    return forgiving;
  }

  // A batch that can be left out must feed a later one, unless one of its outputs is sold.
  void find_tails() {
    const std::vector<bool> forgiving = find_forgiving_states();
    for (int pass = 0; pass < passes; ++pass) {
      for (const int i : indices_of(plant_.tasks)) {
        const Task& task = plant_.tasks[i];
        if (plant_.units[task.unit].detours_pay ||
            std::ranges::any_of(task.inputs, [&](const Share& input) { return !forgiving[input.state]; }) ||
            std::ranges::any_of(task.outputs,
                                [&](const Share& output) { return plant_.states[output.state].sold(); })) {
          continue;
        }
        int last_release = 0;
        double tail = infinity;
        for (const Share& output : task.outputs) {
          for (const Share& user : plant_.states[output.state].consumers) {
            const TaskWindow& next = windows_.tasks[user.task];
            if (!next.usable()) continue;
            last_release = std::max(last_release, next.last_release - 1);
            tail = std::min(tail, next.tail + plant_.tasks[user.task].shortest());
          }
        }
        windows_.tasks[i].last_release = last_release;
        windows_.tasks[i].tail = tail;
        windows_.tasks[i].must_feed = true;
      }
    }
  }

  // Carries the demands back through the recipes that are the only source of a state.
  void follow_demand() {
    std::vector<double> throughput(plant_.recipe_names.size());
    windows_.least_made.resize(plant_.states.size());
    for (int pass = 0; pass < passes; ++pass) {
      for (const int s : indices_of(plant_.states)) {
        const State& state = plant_.states[s];
        double need = state.demand - state.initial;
        int counted = -1;  // the tasks of a recipe are listed together
        for (const Share& user : state.consumers) {
          const int recipe = plant_.tasks[user.task].recipe;
          if (std::exchange(counted, recipe) != recipe) need += user.fraction * throughput[recipe];
        }
        if (!above(need, 0) || need > tolerance::huge_bound) continue;
        windows_.least_made[s] = need;
        if (state.producers.empty()) continue;
        const int source = plant_.tasks[state.producers.front().task].recipe;
        if (source != plant_.tasks[state.producers.back().task].recipe) continue;
        throughput[source] = std::max(throughput[source], need / state.producers.front().fraction);
      }
    }
  }

  const Plant& plant_;
  const int N_;
  Windows windows_;
  std::vector<double> largest_;  // for each task, at any point
};

// The intervals that it takes to make some of a state, by the earliest route: the depth of that route, or
// more if its tasks queue for one unit.
int intervals_to_make(const Plant& plant, const Windows& windows, int product) {
  std::set<int> route;
  std::vector<int> wanted{product};
  int depth = 0;
  std::vector<int> queue(plant.units.size());
  while (!wanted.empty()) {
    const std::vector<Share>& makers = plant.states[wanted.back()].producers;
    wanted.pop_back();
    const auto first = std::ranges::min_element(
        makers, {}, [&](const Share& maker) { return windows.tasks[maker.task].first_start; });
    if (first == makers.end() || !windows.tasks[first->task].usable() || !route.insert(first->task).second)
      continue;
    depth = std::max(depth, windows.tasks[first->task].first_start + 1);
    ++queue[plant.tasks[first->task].unit];
    for (const Share& input : plant.tasks[first->task].inputs) wanted.push_back(input.state);
  }
  if (route.empty()) return 0;
  // A changeover takes an interval of its own.
  int delay = 0;
  for (const int j : indices_of(queue)) {
    delay += std::max(0, queue[j] - 1) * (plant.units[j].has_changeover_times() ? 2 : 1);
  }
  return std::min(depth + delay, count_of(route) * (plant.has_changeover_times() ? 2 : 1));
}

// Enough for every batch that fits into the horizon to start and end at points of its own.
double points_for_any_schedule(const Plant& plant) {
  double points = 2;
  for (const Unit& unit : plant.units) {
    double shortest = infinity;
    for (const int i : unit.tasks) shortest = std::min(shortest, plant.tasks[i].shortest());
    points += shortest > 0 ? 2 * std::ceil(plant.horizon / shortest) : infinity;
  }
  return points;
}

}  // namespace

Windows find_windows(const Plant& plant, int points) { return WindowFinder(plant, points).both_ways(); }

// Below the size at which every product can be made, the objective may stand still for many sizes.
Sizing find_sizing(const Plant& plant) {
  if (plant.time_points) return {"time_points", *plant.time_points, *plant.time_points};
  const int last = static_cast<int>(std::min<double>(plant.most_points(), points_for_any_schedule(plant)));
  const Windows windows = WindowFinder(plant, last).forward();
  int first = 2;
  for (const int s : indices_of(plant.states)) {
    if (plant.states[s].sold()) first = std::max(first, 1 + intervals_to_make(plant, windows, s));
  }
  return {"time_points", std::min(first, last), last, patience};
}

}  // namespace bough::stn
