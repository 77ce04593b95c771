#include "bough/formulations/stn/plant.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/solver/model/limits.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::stn {

Changeover Unit::changeover(int from, int to) const {
  const auto found = std::ranges::lower_bound(changeovers, std::pair{from, to}, {}, &Changeover::tasks);
  return found != changeovers.end() && found->from == from && found->to == to ? *found : Changeover{from, to};
}

bool Unit::has_changeover_times() const {
  return std::ranges::any_of(changeovers, [](const Changeover& each) { return each.time > 0; });
}

int Plant::task_of(int recipe, int unit) const {
  for (const int i : units[unit].tasks) {
    if (tasks[i].recipe == recipe) return i;
  }
  return -1;
}

double Plant::storage(int state) const {
  double total = states[state].capacity;
  for (const int tank : states[state].tanks) total += tanks[tank].capacity;
  return total;
}

bool Plant::has_changeover_times() const { return std::ranges::any_of(units, &Unit::has_changeover_times); }

Affine Plant::full_cost(int task) const {
  Affine cost = tasks[task].cost;
  for (const Share& input : tasks[task].inputs) cost.per_amount += input.fraction * states[input.state].cost;
  return cost;
}

// A batch has a column for each pair of points, and some rows hold it at each point in between.
int Plant::most_points() const {
  double per_pair = count_of(states);
  double per_triple = 0;
  for (const Task& task : tasks) {
    per_pair += count_of(task.inputs) + count_of(task.outputs);
    per_triple += 1 + count_of(task.draws);
  }
  for (const Unit& unit : units) per_pair += unit.changeovers.empty() ? 0 : std::pow(unit.tasks.size(), 2);
  for (const Tank& tank : tanks) per_pair += count_of(tank.states);
  int points = most_time_points;
  while (points > 2 && (per_pair + per_triple * points) * points * points > limit::entries) --points;
  return points;
}

}  // namespace bough::stn
