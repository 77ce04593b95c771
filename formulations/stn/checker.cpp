// Replays a schedule against the plant. It knows nothing of time points, and judges the plant as it is:
// changeovers between neighbours only, and utilities while a batch is processed.
#include <fmt/core.h>

#include <algorithm>

#include "bough/formulations/common/replay.hpp"
#include "bough/formulations/stn/schedule.hpp"

namespace bough::stn {
namespace {

std::string describe(const Plant& plant, const Batch& batch) {
  const Task& task = plant.tasks[batch.task];
  return fmt::format("the batch of {} on {} at time {:g}", plant.recipe_names[task.recipe],
                     plant.unit_names[task.unit], batch.start);
}

void check_batch(Verdict& verdict, const Plant& plant, const Batch& batch) {
  const Task& task = plant.tasks[batch.task];
  const std::string what = describe(plant, batch);
  check_window(verdict, "horizon", {what, batch.start, batch.release}, {0, plant.horizon});
  if (falls_short(batch.size, task.batch.min) || exceeds(batch.size, task.batch.max)) {
    verdict.reject("batch_size", fmt::format("{} has size {:g}, outside {:g} to {:g}", what, batch.size,
                                             task.batch.min, task.batch.max));
  }
  if (const double end = batch.start + task.duration.at(batch.size); differs(batch.end, end)) {
    verdict.reject("duration", fmt::format("{} ends at {:g}, but takes until {:g}", what, batch.end, end));
  }
  if (falls_short(batch.release, batch.end)) {
    verdict.reject("release", fmt::format("{} is released at {:g}, before it ends at {:g}", what,
                                          batch.release, batch.end));
  } else if (task.zero_wait && exceeds(batch.release, batch.end)) {
    verdict.reject("zero_wait", fmt::format("{} makes a zero-wait state, but waits from {:g} to {:g}", what,
                                            batch.end, batch.release));
  }
}

// Returns the cost of the unit's changeovers.
double check_unit(Verdict& verdict, const Plant& plant, const Schedule& schedule, int j) {
  const std::vector<Batch> sequence = sequence_on(plant, schedule, j);
  double cost = 0;
  for (const int k : Indices(1, count_of(sequence))) {
    const Batch& before = sequence[k - 1];
    const Batch& batch = sequence[k];
    const Changeover change = plant.units[j].changeover(before.task, batch.task);
    cost += change.cost;
    if (falls_short(batch.start, before.release)) {
      verdict.reject("overlap", fmt::format("{} starts before {} is released at {:g}", describe(plant, batch),
                                            describe(plant, before), before.release));
    } else if (falls_short(batch.start, before.release + change.time)) {
      verdict.reject("changeover",
                     fmt::format("{} starts during the changeover from {:g} to {:g}", describe(plant, batch),
                                 before.release, before.release + change.time));
    }
  }
  return cost;
}

// The values once all transfers of an instant are done.
std::vector<Point> settled(const LevelCurve& curve, double horizon) {
  std::vector<Point> points;
  for (const Point corner : curve.corners(horizon)) {
    if (!points.empty() && points.back().time == corner.time) points.pop_back();
    points.push_back(corner);
  }
  return points;
}

// A stock is a sum of transfers, so its rounding errors grow with the largest batch.
double stock_tolerance(const Plant& plant, const Schedule& schedule, int s) {
  double scale = 1;
  for (const Batch& batch : schedule.batches) {
    const Task& task = plant.tasks[batch.task];
    for (const std::vector<Share>* shares : {&task.inputs, &task.outputs}) {
      for (const Share& share : *shares) {
        if (share.state == s) scale = std::max(scale, share.fraction * std::min(batch.size, task.batch.max));
      }
    }
  }
  return check_tolerance * scale;
}

void check_stocks(Verdict& verdict, const Plant& plant, const Schedule& schedule) {
  for (const TankUse& use : schedule.tank_uses) {
    if (std::ranges::count(plant.tanks[use.tank].states, use.state) > 0) continue;
    verdict.reject("tank_state",
                   fmt::format("{} is given to {} at time {:g}, which it may not hold",
                               plant.tank_names[use.tank], plant.state_names[use.state], use.time));
  }
  const std::vector<LevelCurve> levels = stock_levels(plant, schedule);
  const std::vector<LevelCurve> spaces = storage_space(plant, schedule);
  for (const int s : indices_of(plant.states)) {
    const double slack = stock_tolerance(plant, schedule, s);
    const std::vector<Point> stocks = settled(levels[s], plant.horizon);
    if (const Point low = std::ranges::min(stocks, {}, &Point::value); low.value < -slack) {
      verdict.reject("underflow", fmt::format("{} is short by {:g} at time {:g}", plant.state_names[s],
                                              -low.value, low.time));
    }
    if (plant.states[s].capacity == infinity) continue;
    LevelCurve excess = levels[s];
    double space = 0;
    for (const Point step : settled(spaces[s], plant.horizon)) {
      excess.add(step.time, step.time, space - step.value);
      space = step.value;
    }
    if (const Point high = std::ranges::max(settled(excess, plant.horizon), {}, &Point::value);
        high.value > slack) {
      verdict.reject("overflow", fmt::format("{:g} of {} has no storage at time {:g}", high.value,
                                             plant.state_names[s], high.time));
    }
  }
}

// Returns the revenue.
double check_sales(Verdict& verdict, const Plant& plant, const Schedule& schedule) {
  std::vector<double> sold(plant.states.size());
  for (const Sale& sale : schedule.sales) {
    const std::string what =
        fmt::format("the sale of {:g} of {}", sale.amount, plant.state_names[sale.state]);
    check_window(verdict, "horizon", {what, sale.time, sale.time}, {0, plant.horizon});
    if (falls_short(sale.amount, 0)) {
      verdict.reject("sale", what + " is negative");
    } else if (!plant.states[sale.state].sold() && exceeds(sale.amount, 0)) {
      verdict.reject("sale", what + " throws it away: it has neither a price nor a demand");
    }
    sold[sale.state] += sale.amount;
  }
  double revenue = 0;
  for (const int s : indices_of(plant.states)) {
    const State& state = plant.states[s];
    revenue += state.price * sold[s];
    if (falls_short(sold[s], state.demand)) {
      verdict.reject("demand", fmt::format("{:g} of {} is sold, less than the demand of {:g}", sold[s],
                                           plant.state_names[s], state.demand));
    }
  }
  return revenue;
}

// An overload that lasts no longer than a rounding error is one batch ending as the next begins.
void check_utilities(Verdict& verdict, const Plant& plant, const Schedule& schedule) {
  const std::vector<LevelCurve> loads = utility_loads(plant, schedule);
  for (const int r : indices_of(loads)) {
    const std::vector<Point> steps = settled(loads[r], plant.horizon);
    for (const int k : Indices(count_of(steps) - 1)) {
      if (!exceeds(steps[k].value, plant.utilities[r].limit) || !exceeds(steps[k + 1].time, steps[k].time))
        continue;
      verdict.reject("utility",
                     fmt::format("{:g} of {} is drawn at time {:g}, above the limit of {:g}", steps[k].value,
                                 plant.utility_names[r], steps[k].time, plant.utilities[r].limit));
      break;
    }
  }
}

}  // namespace

Verdict check(const Plant& plant, const Schedule& schedule) {
  Verdict verdict;
  for (const Misplaced& batch : schedule.misplaced) {
    verdict.reject("equipment", fmt::format("{} does not run on {}", plant.recipe_names[batch.recipe],
                                            plant.unit_names[batch.unit]));
  }
  double makespan = 0;
  for (const Batch& batch : schedule.batches) {
    check_batch(verdict, plant, batch);
    makespan = std::max(makespan, batch.release);
  }
  double changeover_cost = 0;
  for (const int j : indices_of(plant.units)) changeover_cost += check_unit(verdict, plant, schedule, j);
  check_stocks(verdict, plant, schedule);
  check_utilities(verdict, plant, schedule);
  const double revenue = check_sales(verdict, plant, schedule);

  if (plant.objective == Objective::makespan) {
    verdict.parts = {{"makespan", makespan}};
  } else {
    verdict.parts = {{"sales", revenue}};
    if (changeover_cost > 0) verdict.parts.emplace_back("changeovers", -changeover_cost);
  }
  for (const auto& part : verdict.parts) verdict.objective += part.second;
  verdict.measures = Json::object({{"batches", count_of(schedule.batches)}, {"makespan", makespan}});
  return verdict;
}

}  // namespace bough::stn
