#include "bough/formulations/stn/plant.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "bough/solver/model/limits.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::stn {
namespace {

// Far above any plant that a search can solve, and low enough that no model exhausts the memory.
constexpr int most_entities = 2000;
constexpr int most_time_points = 100;

std::pair<int, int> pair_of(const Changeover& changeover) { return {changeover.from, changeover.to}; }

std::vector<Field> at_most(const Field& list, std::vector<Field> items) {
  if (count_of(items) <= most_entities) return items;
  list.fail(fmt::format("has {} entries, and at most {} are supported", items.size(), most_entities));
  return {};
}

Affine read_affine(const Field& field) {
  return {field["fixed"].number_or(0), field["per_amount"].number_or(0)};
}

void read_state(Plant& plant, const Field& field) {
  field["name"].define(plant.state_names);
  State state;
  state.zero_wait = field["zero_wait"].boolean_or(false);
  state.capacity = field["capacity"].number_or(state.zero_wait ? 0 : infinity);
  state.initial = field["initial"].number_or(0);
  state.price = field["price"].number_or(0);
  state.demand = field["demand"].number_or(0);
  if (state.zero_wait && state.capacity > 0) {
    field["capacity"].fail("a zero-wait state cannot be stored; remove capacity or zero_wait");
  }
  plant.states.push_back(std::move(state));
}

void read_tank(Plant& plant, const Field& field) {
  field["name"].define(plant.tank_names);
  Tank tank{field["capacity"].number(Sign::positive), {}};
  for (const Field& item : at_most(field["states"], field["states"].items())) {
    const int s = item.refer(plant.state_names);
    if (s < 0) continue;
    if (std::ranges::count(tank.states, s) > 0) {
      item.fail(fmt::format("\"{}\" is listed twice; remove one", plant.state_names[s]));
      continue;
    }
    tank.states.push_back(s);
    plant.states[s].tanks.push_back(count_of(plant.tanks));
  }
  plant.tanks.push_back(std::move(tank));
}

std::vector<Share> read_shares(const Plant& plant, const Field& field) {
  std::vector<Share> shares;
  for (const Field::Entry& entry : field.entries(plant.state_names)) {
    const double fraction = entry.value.number();
    if (fraction > 0) shares.push_back({entry.index, -1, fraction});
  }
  return shares;
}

// Gives the task its index, and enters it with its unit, states and utilities.
void add_task(Plant& plant, Task task) {
  const int i = count_of(plant.tasks);
  task.label = plant.recipe_names[task.recipe] + "@" + plant.unit_names[task.unit];
  plant.units[task.unit].tasks.push_back(i);
  for (Share& input : task.inputs) {
    input.task = i;
    plant.states[input.state].consumers.push_back(input);
  }
  for (Share& output : task.outputs) {
    output.task = i;
    plant.states[output.state].producers.push_back(output);
    task.zero_wait = task.zero_wait || plant.states[output.state].zero_wait;
  }
  for (Draw& draw : task.draws) {
    draw.task = i;
    plant.utilities[draw.utility].draws.push_back(draw);
  }
  plant.tasks.push_back(std::move(task));
}

void read_recipe(Plant& plant, const Field& field) {
  Task recipe;
  recipe.recipe = plant.recipe_names.size();
  field["name"].define(plant.recipe_names);
  recipe.inputs = read_shares(plant, field["inputs"]);
  recipe.outputs = read_shares(plant, field["outputs"]);
  for (const Field& mode : at_most(field["runs_on"], field["runs_on"].items())) {
    Task task = recipe;
    task.unit = mode["equipment"].refer(plant.unit_names);
    task.batch = mode["batch"].range_with_max();
    task.duration = read_affine(mode["duration"]);
    for (const Field::Entry& entry : mode["utilities"].entries(plant.utility_names)) {
      const Affine rate = read_affine(entry.value);
      if (rate != Affine{}) task.draws.push_back({entry.index, -1, rate});
    }
    if (task.unit < 0) continue;
    if (plant.task_of(task.recipe, task.unit) >= 0) {
      mode["equipment"].fail(
          fmt::format("the task already runs on \"{}\"; a second mode needs a task of its own",
                      plant.unit_names[task.unit]));
    } else if (count_of(plant.tasks) == most_entities) {
      mode.fail(fmt::format("at most {} pairs of a task and its equipment are supported", most_entities));
    } else {
      add_task(plant, std::move(task));
    }
  }
}

int read_task_on(const Plant& plant, int unit, const Field& field) {
  const int recipe = field.refer(plant.recipe_names);
  const int task = plant.task_of(recipe, unit);
  if (recipe >= 0 && task < 0) {
    field.fail(
        fmt::format("\"{}\" does not run on \"{}\"; add it to the task's runs_on or remove the changeover",
                    plant.recipe_names[recipe], plant.unit_names[unit]));
  }
  return task;
}

bool has_cheaper_detour(const Unit& unit) {
  return std::ranges::any_of(unit.changeovers, [&](const Changeover& direct) {
    return direct.cost > 0 && std::ranges::any_of(unit.tasks, [&](int k) {
             return unit.changeover(direct.from, k).cost + unit.changeover(k, direct.to).cost < direct.cost;
           });
  });
}

void read_changeovers(Plant& plant, int unit, const Field& list) {
  std::vector<Changeover>& changeovers = plant.units[unit].changeovers;
  std::set<std::pair<int, int>> seen;
  for (const Field& field : list.optional_items()) {
    Changeover changeover{read_task_on(plant, unit, field["from"]), read_task_on(plant, unit, field["to"]),
                          field["time"].number_or(0), field["cost"].number_or(0)};
    if (changeover.from < 0 || changeover.to < 0) continue;
    if (!seen.insert(pair_of(changeover)).second) field.fail("this changeover is listed twice; remove one");
    if (plant.objective == Objective::makespan) changeover.cost = 0;
    if (changeover.time > 0 || changeover.cost > 0) changeovers.push_back(changeover);
  }
  std::ranges::sort(changeovers, {}, pair_of);
  plant.units[unit].detours_pay = has_cheaper_detour(plant.units[unit]);
}

void read_settings(Plant& plant, const Field& model) {
  plant.tightening = model["tightening"].boolean_or(true);
  const int points = model["time_points"].whole_or(0, 2, most_time_points);
  if (points == 0) return;
  plant.time_points = points;
  if (points > plant.most_points()) {
    model["time_points"].fail(
        fmt::format("the model of this plant would be too large; use at most {}", plant.most_points()));
  }
}

}  // namespace

Changeover Unit::changeover(int from, int to) const {
  const auto found = std::ranges::lower_bound(changeovers, std::pair{from, to}, {}, pair_of);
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

Plant read_plant(const Field& instance) {
  Plant plant;
  plant.horizon = instance["horizon"].number(Sign::positive);
  plant.objective = static_cast<Objective>(instance["objective"].one_of_or(0, {"profit", "makespan"}));

  const std::vector<Field> equipment = at_most(instance["equipment"], instance["equipment"].items());
  for (const Field& field : equipment) field["name"].define(plant.unit_names);
  plant.units.resize(equipment.size());
  const std::vector<Field> states = at_most(instance["states"], instance["states"].items());
  for (const Field& field : states) read_state(plant, field);
  for (const Field& field : at_most(instance["utilities"], instance["utilities"].optional_items())) {
    field["name"].define(plant.utility_names);
    plant.utilities.push_back({field["limit"].number_or(infinity), {}});
  }
  for (const Field& field : at_most(instance["tanks"], instance["tanks"].optional_items())) {
    read_tank(plant, field);
  }
  for (const Field& field : at_most(instance["tasks"], instance["tasks"].items())) read_recipe(plant, field);
  for (const int j : indices_of(equipment)) read_changeovers(plant, j, equipment[j]["changeovers"]);
  read_settings(plant, instance["model"]);

  for (const int s : indices_of(states)) {
    if (plant.states[s].initial > plant.storage(s)) {
      states[s]["initial"].fail(
          fmt::format("{} is more than the {} that can be stored; lower it or raise the capacity",
                      plant.states[s].initial, plant.storage(s)));
    }
  }
  return plant;
}

}  // namespace bough::stn
