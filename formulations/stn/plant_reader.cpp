// Reads a plant from its instance file, and says what is wrong with it.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "bough/formulations/stn/plant.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::stn {
namespace {

// Far above any plant that a search can solve, and low enough that no model exhausts the memory.
constexpr int most_entities = 2000;

std::vector<Field> at_most(const Field& list, std::vector<Field> items) {
  if (count_of(items) <= most_entities) return items;
  list.fail(fmt::format("has {} entries, and at most {} are supported", items.size(), most_entities));
  return {};
}

Affine read_affine(const Field& field) {
  return {field["fixed"].number_or(0), field["per_amount"].number_or(0)};
}

// The makespan objective ignores money, but a bad value is still a fault.
double read_money(const Plant& plant, const Field& field, Sign sign = Sign::non_negative) {
  const double value = field.number_or(0, sign);
  return plant.objective == Objective::makespan ? 0 : value;
}

// Orders or deliveries. Those of nothing are left out.
std::vector<Transfer> read_transfers(const Plant& plant, const Field& list) {
  std::vector<Transfer> transfers;
  for (const Field& field : list.optional_items()) {
    const Transfer transfer{field["time"].number(), field["amount"].number()};
    if (above(transfer.time, plant.horizon)) {
      field["time"].fail(fmt::format("{} is after the horizon of {}; move it earlier or extend the horizon",
                                     transfer.time, plant.horizon));
    }
    if (transfer.amount > 0) transfers.push_back({std::min(transfer.time, plant.horizon), transfer.amount});
  }
  std::ranges::stable_sort(transfers, {}, &Transfer::time);
  return transfers;
}

// An unlimited state has no stock, so what fills it does nothing, and what limits or values it is a fault.
void make_unlimited(State& state, const Field& field) {
  const auto refuse = [&](const char* key, bool given) {
    if (!given) return;
    field[key].fail(
        fmt::format("an unlimited state has no stock to store, sell or value; remove {}, or "
                    "replace unlimited by an initial stock",
                    key));
  };
  for (const char* key : {"price", "demand", "holding_cost"}) refuse(key, field[key].number_or(0) > 0);
  refuse("end_value", field["end_value"].number_or(0, Sign::any) != 0);
  refuse("orders", !state.orders.empty());
  refuse("zero_wait", state.zero_wait);
  refuse("capacity", field["capacity"].number_or(infinity) < infinity);
  state.unlimited = true;
  state.initial = 0;
  state.deliveries.clear();
}

void read_state(Plant& plant, const Field& field) {
  field["name"].define(plant.state_names);
  State state;
  state.zero_wait = field["zero_wait"].boolean_or(false);
  state.capacity = field["capacity"].number_or(state.zero_wait ? 0 : infinity);
  state.initial = field["initial"].number_or(0);
  state.price = field["price"].number_or(0);
  state.demand = field["demand"].number_or(0);
  state.cost = read_money(plant, field["cost"]);
  state.end_value = read_money(plant, field["end_value"], Sign::any);
  state.holding_cost = read_money(plant, field["holding_cost"]);
  state.orders = read_transfers(plant, field["orders"]);
  state.deliveries = read_transfers(plant, field["deliveries"]);
  if (field["unlimited"].boolean_or(false)) {
    make_unlimited(state, field);
  } else if (state.zero_wait && state.capacity > 0) {
    field["capacity"].fail("a zero-wait state cannot be stored; remove capacity or zero_wait");
  }
  plant.states.push_back(std::move(state));
}

// Downtime that takes no time, or begins after the horizon, is left out.
std::vector<Downtime> read_downtime(const Plant& plant, const Field& list) {
  std::vector<Downtime> given;
  for (const Field& field : list.optional_items()) {
    const Downtime down{field["start"].number(), field["end"].number()};
    if (above(down.start, down.end)) {
      field.fail(fmt::format("end {} is before start {}; swap them", down.end, down.start));
    } else if (above(std::min(down.end, plant.horizon), down.start)) {
      given.push_back(down);
    }
  }
  std::ranges::sort(given, {}, &Downtime::start);
  std::vector<Downtime> merged;
  for (const Downtime& down : given) {
    if (merged.empty() || merged.back().end < down.start) merged.push_back(down);
    merged.back().end = std::max(merged.back().end, down.end);
  }
  return merged;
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
    if (plant.states[s].unlimited) {
      item.fail(fmt::format("\"{}\" is unlimited, and has no stock to store; remove it from the tank",
                            plant.state_names[s]));
      continue;
    }
    tank.states.push_back(s);
    plant.states[s].tanks.push_back(count_of(plant.tanks));
  }
  plant.tanks.push_back(std::move(tank));
}

std::vector<Share> read_inputs(const Plant& plant, const Field& field) {
  std::vector<Share> shares;
  for (const Field::Entry& entry : field.entries(plant.state_names)) {
    const double fraction = entry.value.number();
    if (fraction > 0) shares.push_back({entry.index, -1, fraction, {}});
  }
  return shares;
}

// Each is a fraction, or an object with `fraction` and `after`.
std::vector<Share> read_outputs(const Plant& plant, const Field& field) {
  std::vector<Share> shares;
  for (const Field::Entry& entry : field.entries(plant.state_names)) {
    Share share{entry.index, -1, 0, {}};
    if (entry.value.is(Json::Type::object)) {
      share.fraction = entry.value["fraction"].number();
      if (const double after = entry.value["after"].number_or(infinity); after < infinity) {
        share.after = after;
      }
    } else {
      share.fraction = entry.value.number();
    }
    if (share.fraction > 0) shares.push_back(share);
  }
  return shares;
}

// An output must leave while its batch runs, however small that is.
void check_early_outputs(const Plant& plant, const Task& task, const Field& outputs) {
  for (const Share& output : task.outputs) {
    if (!output.after || !above(*output.after, task.duration.fixed)) continue;
    outputs[plant.state_names[output.state]]["after"].fail(fmt::format(
        "{} is above the fixed duration of {} on \"{}\"; lower it, or remove it to have the output "
        "at the release",
        *output.after, task.duration.fixed, plant.unit_names[task.unit]));
  }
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

// A yield below 1 is legal, but more often a fraction is mistyped or in per cent.
void warn_unless_whole(const std::vector<Share>& shares, const Field& field) {
  constexpr double printed_digits = 2e-3;
  double total = 0;
  for (const Share& share : shares) total += share.fraction;
  if (shares.empty() || std::abs(total - 1) <= printed_digits) return;
  field.warn(fmt::format("the fractions add up to {:g}, not 1; they are used as given", total));
}

void read_recipe(Plant& plant, const Field& field) {
  Task recipe;
  recipe.recipe = plant.recipe_names.size();
  field["name"].define(plant.recipe_names);
  recipe.inputs = read_inputs(plant, field["inputs"]);
  recipe.outputs = read_outputs(plant, field["outputs"]);
  warn_unless_whole(recipe.inputs, field["inputs"]);
  warn_unless_whole(recipe.outputs, field["outputs"]);
  for (const Field& mode : at_most(field["runs_on"], field["runs_on"].items())) {
    Task task = recipe;
    task.unit = mode["equipment"].refer(plant.unit_names);
    task.batch = mode["batch"].range_with_max();
    task.duration = read_affine(mode["duration"]);
    task.cost = {read_money(plant, mode["cost"]["fixed"]), read_money(plant, mode["cost"]["per_amount"])};
    for (const Field::Entry& entry : mode["utilities"].entries(plant.utility_names)) {
      const Affine rate = read_affine(entry.value);
      if (rate != Affine{}) task.draws.push_back({entry.index, -1, rate});
    }
    if (task.unit < 0) continue;
    check_early_outputs(plant, task, field["outputs"]);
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
                          field["time"].number_or(0), read_money(plant, field["cost"])};
    if (changeover.from < 0 || changeover.to < 0) continue;
    if (!seen.insert(changeover.tasks()).second) field.fail("this changeover is listed twice; remove one");
    if (changeover.time > 0 || changeover.cost > 0) changeovers.push_back(changeover);
  }
  std::ranges::sort(changeovers, {}, &Changeover::tasks);
  plant.units[unit].detours_pay = has_cheaper_detour(plant.units[unit]);
}

void read_settings(Plant& plant, const Field& model) {
  plant.tightening = model["tightening"].boolean_or(true);
  if (const double step = model["time_step"].number_or(infinity, Sign::positive);
      step < infinity && !above(step, plant.horizon)) {
    plant.time_step = std::min(step, plant.horizon);
  } else if (step < infinity) {
    model["time_step"].fail(
        fmt::format("{} is longer than the horizon of {}; lower it, or remove it to let bough choose", step,
                    plant.horizon));
  }
  const int points = model["time_points"].whole_or(0, 2, most_time_points);
  if (points == 0) return;
  plant.time_points = points;
  if (plant.time_step) {
    model["time_step"].warn(
        "counts only with --formulation discrete, since time_points is given too; remove one of them");
  }
}

double least_amount(const Plant& plant) {
  double least = infinity;
  const auto see = [&](double amount) { least = amount > tolerance::zero ? std::min(least, amount) : least; };
  for (const Task& task : plant.tasks) see(task.batch.max);
  for (const State& state : plant.states) {
    see(state.demand);
    for (const Transfer& order : state.orders) see(order.amount);
  }
  return least;
}

}  // namespace

Plant read_plant(const Field& instance) {
  Plant plant;
  plant.horizon = instance["horizon"].number(Sign::positive);
  // A faulty horizon has been reported, and must not put every other time out of range too.
  const Json& given = instance["horizon"].raw();
  if (given.type() != Json::Type::number || above(given.number(), plant.horizon) ||
      above(plant.horizon, given.number())) {
    plant.horizon = infinity;
  }
  plant.objective =
      static_cast<Objective>(instance["objective"].one_of_or(0, {"profit", "makespan", "cost"}));

  const std::vector<Field> equipment = at_most(instance["equipment"], instance["equipment"].items());
  for (const Field& field : equipment) {
    field["name"].define(plant.unit_names);
    plant.units.emplace_back().unavailable = read_downtime(plant, field["unavailable"]);
  }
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
  plant.least_amount = least_amount(plant);

  for (const int s : indices_of(states)) {
    if (plant.states[s].empty_feed()) {
      states[s].warn("nothing makes it, and it has no stock; give it initial, deliveries or unlimited");
    }
    if (above(plant.states[s].initial, plant.storage(s))) {
      states[s]["initial"].fail(
          fmt::format("{} is more than the {} that can be stored; lower it or raise the capacity",
                      plant.states[s].initial, plant.storage(s)));
    }
  }
  return plant;
}

}  // namespace bough::stn
