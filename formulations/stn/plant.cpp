#include "bough/formulations/stn/plant.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/solver/model/limits.hpp"
#include "bough/solver/model/linear.hpp"
#include "bough/solver/support/text_file.hpp"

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

bool Plant::sold_on_arrival(int s) const {
  const State& state = states[s];
  return state.sold() && state.consumers.empty() && state.orders.empty() && state.end_value <= revenue(s);
}

double total_of(const std::vector<Transfer>& transfers) {
  double total = 0;
  for (const Transfer& transfer : transfers) total += transfer.amount;
  return total;
}

Affine Plant::full_cost(int task) const {
  Affine cost = tasks[task].cost;
  for (const Share& input : tasks[task].inputs) cost.per_amount += input.fraction * states[input.state].cost;
  return cost;
}

// A batch has a column for each pair of points, and some rows hold it at each point in between.
double Plant::entries_on(int points) const {
  double per_pair = count_of(states);
  double per_triple = 0;
  for (const Task& task : tasks) {
    per_pair += count_of(task.inputs) + count_of(task.outputs);
    per_triple += 1 + count_of(task.draws);
  }
  for (const Unit& unit : units) per_pair += unit.changeovers.empty() ? 0 : std::pow(unit.tasks.size(), 2);
  for (const Tank& tank : tanks) per_pair += count_of(tank.states);
  return (per_pair + per_triple * points) * points * points;
}

int Plant::most_points() const {
  int points = most_time_points;
  while (points > 2 && entries_on(points) > limit::entries) --points;
  return points;
}

std::string beyond_points(const Plant& plant) {
  std::vector<std::string> places;
  const auto name_place = [&](const char* list, const Names& names, int index, const std::string& key) {
    places.push_back(fmt::format("{}[{}] ({}).{}", list, index, in_quotes(names[index]), key));
  };
  const auto name_first = [&](const char* list, const auto& items, const Names& names, const char* key,
                              auto has) {
    const auto first = std::ranges::find_if(items, has);
    if (first != items.end()) name_place(list, names, static_cast<int>(first - items.begin()), key);
  };
  name_first("states", plant.states, plant.state_names, "holding_cost",
             [](const State& state) { return state.holding_cost > 0; });
  name_first("states", plant.states, plant.state_names, "orders",
             [](const State& state) { return !state.orders.empty(); });
  name_first("states", plant.states, plant.state_names, "deliveries",
             [](const State& state) { return !state.deliveries.empty(); });
  name_first("equipment", plant.units, plant.unit_names, "unavailable",
             [](const Unit& unit) { return !unit.unavailable.empty(); });
  for (const Task& task : plant.tasks) {
    const auto early =
        std::ranges::find_if(task.outputs, [](const Share& output) { return output.after.has_value(); });
    if (early == task.outputs.end()) continue;
    name_place("tasks", plant.recipe_names, task.recipe,
               "outputs." + plant.state_names[early->state] + ".after");
    break;
  }

  std::string text;
  for (const int k : indices_of(places)) {
    if (k > 0) text += k + 1 == count_of(places) ? " and " : ", ";
    text += places[k];
  }
  return text;
}

}  // namespace bough::stn
