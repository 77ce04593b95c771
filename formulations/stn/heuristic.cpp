// The heuristic `dispatch` runs the plant forward many times. At each point the finished batches are
// released, and free units start what the stocks allow, in a random order of preference. The best runs are
// offered as batches between points, and the LP then finds the best sizes and times for them.
#include <algorithm>
#include <utility>

#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/variables_schedule.hpp"

namespace bough::stn {
namespace {

constexpr int runs_per_call = 200;
constexpr int offers_per_call = 3;
constexpr int most_calls = 4;
constexpr int starts_of_a_large_plant = 200;  // tasks times points
constexpr Work work_per_offer = work_per_second / 50;

struct Outcome {
  PointBatches batches;
  double shortfall = 0;  // the shares of the demands that are not met
  double loss = 0;       // the makespan, the cost, or the profit negated
};

// One run. It keeps to stocks and utilities, but leaves storage limits and zero waits to the LP, which meets
// them with smaller batches where it can.
class Run {
 public:
  Run(const Plant& plant, const Variables& v, std::vector<int> tasks, bool sparse, Random& random)
      : plant_(plant),
        v_(v),
        random_(random),
        pass_over_(sparse ? random.uniform(0.15, 0.7) : 0.15),
        units_(plant.units.size()),
        load_(plant.utilities.size()),
        order_(std::move(tasks)) {
    for (const State& state : plant.states) stock_.push_back(state.unlimited ? infinity : state.initial);
  }

  Outcome play() && {
    for (const int n : v_.intervals()) {
      start_batches(n);
      advance(n + 1);
    }
    for (const int s : indices_of(plant_.states)) {
      const State& state = plant_.states[s];
      if (state.unlimited) continue;
      if (stock_[s] < state.demand) outcome_.shortfall += 1 - stock_[s] / state.demand;
      const bool sell_all = state.sold() && plant_.revenue(s) >= state.end_value;
      const double sold = sell_all ? stock_[s] : std::min(stock_[s], state.demand);
      outcome_.loss -= plant_.revenue(s) * sold + state.end_value * (stock_[s] - sold);
    }
    if (plant_.objective == Objective::makespan) outcome_.loss = now_;
    return std::move(outcome_);
  }

 private:
  struct UnitState {
    int task = -1;  // the latest one
    bool busy = false;
    int start = 0;
    double size = 0;
    double until = 0;  // the end of the batch, or its release once the unit is free
  };

  double largest_now(const Task& task) const {
    double size = task.batch.max;
    const auto keep = [&](Affine f, double limit) {
      if (f.at(size) > limit) size = f.fixed < limit ? (limit - f.fixed) / f.per_amount : 0;
    };
    for (const Share& input : task.inputs) size = std::min(size, stock_[input.state] / input.fraction);
    for (const Draw& draw : task.draws) {
      keep(draw.rate, plant_.utilities[draw.utility].limit - load_[draw.utility]);
    }
    keep(task.duration, plant_.horizon - now_);
    return size;
  }

  void start_batches(int n) {
    // Some starts are passed over and some batches cut short, which leaves room for better ones.

    constexpr double cut_short = 0.2;
    random_.shuffle(order_);
    for (const int i : order_) {
      const Task& task = plant_.tasks[i];
      UnitState& unit = units_[task.unit];
      if (unit.busy || !v_.Ws(i, n)) continue;
      const Changeover change = plant_.units[task.unit].changeover(unit.task, i);
      double size = largest_now(task);
      if (size < std::max(task.batch.min, tolerance::feasibility) || unit.until + change.time > now_ ||
          random_.chance(pass_over_)) {
        continue;
      }
      if (random_.chance(cut_short)) size = random_.uniform(task.batch.min, size);
      for (const Share& input : task.inputs) stock_[input.state] -= input.fraction * size;
      for (const Draw& draw : task.draws) load_[draw.utility] += draw.rate.at(size);
      outcome_.loss += change.cost + plant_.full_cost(i).at(size);
      unit = {i, true, n, size, now_ + task.duration.at(size)};
    }
  }

  // Point n is the end of a running batch, drawn near the time that spreads the points left over the
  // horizon. With nothing running it is the end of the longest changeover.
  void advance(int n) {
    const int left = v_.N - n;
    const double aim = now_ + (plant_.horizon - now_) / left * (left == 1 ? 1 : random_.uniform(0, 2));
    double first_end = infinity;
    double next = -infinity;
    for (const UnitState& unit : units_) {
      if (!unit.busy) continue;
      first_end = std::min(first_end, unit.until);
      if (unit.until <= aim + tolerance::zero) next = std::max(next, unit.until);
    }
    now_ = first_end < infinity ? std::max(first_end, next) : end_of_changeovers();
    for (UnitState& unit : units_) {
      if (unit.busy && unit.until <= now_) release(unit, n);
    }
  }

  double end_of_changeovers() const {
    double end = now_;
    for (const int j : indices_of(units_)) {
      for (const Changeover& change : plant_.units[j].changeovers) {
        if (change.from == units_[j].task) end = std::max(end, units_[j].until + change.time);
      }
    }
    return std::min(end, plant_.horizon);
  }

  void release(UnitState& unit, int n) {
    const Task& task = plant_.tasks[unit.task];
    for (const Share& output : task.outputs) stock_[output.state] += output.fraction * unit.size;
    for (const Draw& draw : task.draws) load_[draw.utility] -= draw.rate.at(unit.size);
    outcome_.batches.push_back({unit.task, unit.start, n});
    unit.busy = false;
    unit.until = now_;
  }

  const Plant& plant_;
  const Variables& v_;
  Random& random_;
  double pass_over_;  // the chance that a possible start is left out
  std::vector<UnitState> units_;
  std::vector<double> stock_;
  std::vector<double> load_;
  std::vector<int> order_;
  double now_ = 0;
  Outcome outcome_;
};

// All tasks, or only those whose outputs lead to a demand.
std::vector<int> tasks_to_run(const Plant& plant, bool for_demands) {
  std::vector<bool> wanted;
  wanted.reserve(plant.states.size());
  for (const State& state : plant.states) wanted.push_back(!for_demands || state.demand > 0);
  const auto serves = [&](const Task& task) {
    return !for_demands ||
           std::ranges::any_of(task.outputs, [&](const Share& out) -> bool { return wanted[out.state]; });
  };
  for (std::vector<bool> before; before != wanted;) {
    before = wanted;
    for (const Task& task : plant.tasks) {
      if (!serves(task)) continue;
      for (const Share& input : task.inputs) wanted[input.state] = true;
    }
  }
  std::vector<int> tasks;
  for (const int i : indices_of(plant.tasks)) {
    if (serves(plant.tasks[i])) tasks.push_back(i);
  }
  return tasks;
}

// Offers the best runs or, if `bare`, those that meet the demands with the fewest batches.
void offer_runs(const Plant& plant, const Variables& v, bool bare, HeuristicContext& context) {
  const std::vector<int> tasks = tasks_to_run(plant, bare);
  std::vector<Outcome> outcomes;
  while (count_of(outcomes) < runs_per_call && !context.stopped()) {
    outcomes.push_back(Run(plant, v, tasks, bare, context.random()).play());
    context.charge(1 + count_of(tasks) * v.N / 16);
  }
  std::ranges::stable_sort(outcomes, {}, [bare](const Outcome& each) {
    return std::pair{each.shortfall, bare ? count_of(each.batches) : each.loss};
  });
  for (const int k : Indices(std::min(offers_per_call, count_of(outcomes)))) {
    const std::vector<Fixing> fixings = decisions_for(plant, v, outcomes[k].batches);
    if (!fixings.empty()) context.complete(fixings, {.work = work_per_offer});
  }
}

Again dispatch(const Plant& plant, const Variables& v, HeuristicContext& context) {
  offer_runs(plant, v, false, context);
  // In a large plant some storage limit defeats nearly every full run. A bare one gives the search a start.
  // A small plant waits for a full run, whose schedule is far better.
  const bool large = count_of(plant.tasks) * v.N >= starts_of_a_large_plant;
  // Where batches earn nothing, the fewest are often the cheapest too.
  if ((large && !context.incumbent()) || plant.objective == Objective::cost) {
    offer_runs(plant, v, true, context);
  }
  return context.call() + 1 < most_calls || !context.incumbent() ? Again::yes : Again::never;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {
      {dispatch_name, "runs the plant forward, starting batches as material allows"},
      {local_search_name, "inserts, removes, swaps and moves batches, and re-times them by an LP"},
      {point_search_name, "anneals the batches between the time points, and sizes and times them by an LP"}};
}

std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v) {
  return {heuristic_names()[0].with(Needs::nothing,
                                    [&](HeuristicContext& context) { return dispatch(plant, v, context); })};
}

}  // namespace bough::stn
