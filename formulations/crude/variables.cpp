#include "bough/formulations/crude/variables.hpp"

#include <algorithm>
#include <utility>

namespace bough::crude {
namespace {

std::vector<Var> at_event(const Grid<2>& x, const std::vector<int>& arcs, int n) {
  std::vector<Var> found;
  found.reserve(arcs.size());
  for (const int a : arcs) found.push_back(x(a, n));
  return found;
}

void make_arcs(ModelBuilder& model, const Plant& plant, Variables& v) {
  const int charge = model.role(charge_role, 3);
  const int unloading = model.role(unloading_role, 2);
  const int transfer = model.role(transfer_role, 1);
  for (const int a : indices_of(plant.arcs)) {
    const Arc& arc = plant.arcs[a];
    // An operation's resource is the tank whose turn it takes.
    Tag tag{transfer, arc.to, -1, a};
    if (arc.stage == Stage::unloading) tag.role = unloading;
    if (arc.stage == Stage::charge) tag = {charge, arc.from, -1, a};
    for (const int n : v.events()) {
      tag.time = n - 1;
      v.x(a, n) = model.binary({"x", plant.arc_name(a), n}, tag);
      v.B(a, n) = model.continuous({"B", plant.arc_name(a), n}, 0, largest_volume(plant, a));
      model.declare_link(v.x(a, n), v.B(a, n));
    }
  }
  for (const int n : v.events()) {
    for (const Unit& unit : plant.units) {
      model.declare_choice({"feed", unit.name, n}, at_event(v.x, unit.in, n), {charge, -1, n - 1});
    }
    for (const Vessel& vessel : plant.vessels) {
      model.declare_choice({"unload", vessel.name, n}, at_event(v.x, vessel.out, n), {unloading, -1, n - 1});
    }
  }
}

// Moves each unit's first charge to event 1, and joins its consecutive charges from one tank. Neither changes
// a level for the worse or raises the cost. The operations are in order of their start.
std::vector<Operation> without_dominated_charges(const Plant& plant,
                                                 const std::vector<Operation>& operations) {
  std::vector<Operation> kept;
  std::vector<int> last_arc(plant.units.size(), -1);
  for (Operation operation : operations) {
    const Arc& arc = plant.arcs[operation.arc];
    if (arc.stage == Stage::charge) {
      const int previous = std::exchange(last_arc[arc.to], operation.arc);
      if (previous == operation.arc && charges_merge(plant, arc.from)) continue;
      if (previous < 0) operation.event = 1;
    }
    kept.push_back(std::move(operation));
  }
  return kept;
}

}  // namespace

Variables make_variables(ModelBuilder& model, const Plant& plant) {
  const int arcs = count_of(plant.arcs);
  const int N = plant.event_points;
  Variables v{N,
              Grid<2>(arcs, N + 1),
              Grid<2>(arcs, N + 1),
              Grid<2, std::vector<LinearSum>>(arcs, N + 1),
              Grid<2, LinearSum>(arcs, N + 1),
              Grid<3, LinearSum>(arcs, N + 1, plant.components.size()),
              Grid<2, LinearSum>(count_of(plant.tanks), N + 1)};
  make_arcs(model, plant, v);
  for (const int t : indices_of(plant.tanks)) {
    const Tank& tank = plant.tanks[t];
    v.V(t, 0) = tank.initial_volume;
    for (const int n : v.events()) {
      v.V(t, n) = model.continuous({"V", tank.name, n}, tank.capacity.min, tank.capacity.max);
    }
  }
  for (const Vessel& vessel : plant.vessels) {
    v.dock.push_back(model.continuous({"dock", vessel.name}, vessel.arrival, plant.horizon));
    v.leave.push_back(model.continuous({"leave", vessel.name}, vessel.arrival, plant.horizon));
    for (const int a : vessel.out) {
      for (const int n : v.events()) {
        for (const int k : indices_of(plant.components)) v.Bk(a, n, k) = vessel.composition[k] * v.B(a, n);
      }
    }
  }
  return v;
}

double largest_volume(const Plant& plant, int arc) {
  const auto [stage, from, to] = plant.arcs[arc];
  const double limit = plant.operation_volume.max;
  if (stage == Stage::unloading) return std::min(limit, plant.vessels[from].volume);
  if (stage == Stage::transfer) return std::min(limit, plant.tanks[to].room());
  return std::min({limit, plant.tanks[from].room(), plant.tanks[from].demand});
}

Range composition_range(const Plant& plant, int tank, int component) {
  const Tank& data = plant.tanks[tank];
  const Range limits = data.composition_limits[component];
  if (tank >= plant.storage_count) return limits;
  std::vector<double> crudes;
  if (data.initial_volume > 0) crudes.push_back(data.initial_composition[component]);
  for (const int a : data.in) crudes.push_back(plant.vessels[plant.arcs[a].from].composition[component]);
  if (crudes.empty()) return {limits.min, limits.min};
  return {std::max(limits.min, std::ranges::min(crudes)), std::min(limits.max, std::ranges::max(crudes))};
}

bool holds_one_crude(const Plant& plant, int tank, int component) {
  const Tank& data = plant.tanks[tank];
  const Range range = composition_range(plant, tank, component);
  const auto is_least = [&](int a) {
    return plant.vessels[plant.arcs[a].from].composition[component] == range.min;
  };
  return tank < plant.storage_count && range.min == range.max &&
         (data.initial_volume == 0 || data.initial_composition[component] == range.min) &&
         std::ranges::all_of(data.in, is_least);
}

bool charges_merge(const Plant& plant, int tank) {
  return plant.operation_volume.max >= std::min(plant.tanks[tank].room(), plant.tanks[tank].demand);
}

void add_links(ModelBuilder& model, const Plant& plant, const Variables& v) {
  model.block("links");
  const double least = plant.operation_volume.min;
  for (const int a : indices_of(plant.arcs)) {
    const std::string name = plant.arc_name(a);
    for (const int n : v.events()) {
      model.add({"most_volume", name, n}, v.B(a, n) <= largest_volume(plant, a) * v.x(a, n));
      if (least > 0) model.add({"least_volume", name, n}, v.B(a, n) >= least * v.x(a, n));
      if (plant.arcs[a].stage != Stage::charge) continue;
      const Range rate = plant.units[plant.arcs[a].to].feed_rate;
      model.add({"eq3c_least_rate", name, n}, v.B(a, n) >= rate.min * v.duration(a, n));
      model.add({"eq3c_most_rate", name, n}, v.B(a, n) <= rate.max * v.duration(a, n));
      model.add({"most_time", name, n}, v.duration(a, n) <= plant.horizon * v.x(a, n));
    }
  }
}

void add_allocation(ModelBuilder& model, const Plant& plant, const Variables& v) {
  model.block("allocation");
  for (const int n : v.events()) {
    const auto one_of = [&](std::string_view label, const Site& site, const std::vector<int>& arcs) {
      if (arcs.size() > 1) model.add({label, site.name, n}, v.active(arcs, n) <= 1);
    };
    for (const Vessel& vessel : plant.vessels) one_of("one_outlet", vessel, vessel.out);
    for (const int i : plant.storage_tanks()) one_of("one_inlet", plant.tanks[i], plant.tanks[i].in);
    for (const Unit& unit : plant.units) one_of("one_inlet", unit, unit.in);
    for (const int j : plant.charging_tanks()) {
      const Tank& tank = plant.tanks[j];
      if (tank.in.empty()) one_of("one_outlet", tank, tank.out);
      for (const int a : tank.in) {
        model.add({"fill_or_charge", plant.arc_name(a), n}, v.x(a, n) + v.active(tank.out, n) <= 1);
      }
    }
  }
}

void add_balances(ModelBuilder& model, const Plant& plant, const Variables& v) {
  model.block("balances");
  const auto delivered = [&](const Site& site) {
    return sum(v.events(), [&](int n) { return v.volume(site.out, n); });
  };
  for (const Vessel& vessel : plant.vessels) {
    model.add({"eq1a_cargo", vessel.name}, delivered(vessel) == vessel.volume);
  }
  for (const int t : indices_of(plant.tanks)) {
    const Tank& tank = plant.tanks[t];
    const bool storage = t < plant.storage_count;
    for (const int n : v.events()) {
      model.add({storage ? "eq1de_balance" : "eq1fg_balance", tank.name, n},
                v.V(t, n) == v.V(t, n - 1) + v.volume(tank.in, n) - v.volume(tank.out, n));
    }
    if (!storage) model.add({"eq4_demand", tank.name}, delivered(tank) == tank.demand);
  }
}

void add_troughs(ModelBuilder& model, const Plant& plant, const Variables& v, RowUse use) {
  if (!plant.continuous_levels) return;
  model.block("levels between events");
  for (const int i : plant.storage_tanks()) {
    const Tank& tank = plant.tanks[i];
    if (tank.in.empty() || tank.out.size() < 2) continue;
    double cargo = 0;
    for (const int u : tank.in) cargo = std::max(cargo, plant.vessels[plant.arcs[u].from].volume);
    for (const int n : v.events()) {
      for (const int a : tank.out) {
        const LinearSum others = v.volume(tank.out, n) - v.B(a, n);
        model.add({"r2_trough", plant.arc_name(a), n},
                  v.V(i, n - 1) - others >= tank.capacity.min - cargo * (1 - v.x(a, n)), use);
      }
    }
  }
}

void set_cost(ModelBuilder& model, const Plant& plant, const Variables& v) {
  const Costs& costs = plant.costs;
  LinearSum cost;
  for (const int s : indices_of(plant.vessels)) {
    cost += costs.sea_waiting * (v.dock[s] - plant.vessels[s].arrival);
    cost += costs.unloading * (v.leave[s] - v.dock[s]);
  }
  for (const int t : indices_of(plant.tanks)) {
    const LinearSum mean = sum(Indices(v.N + 1), [&](int n) { return v.V(t, n); }) / (v.N + 1);
    cost += plant.inventory_cost(t) * plant.horizon * mean;
  }
  for (const Unit& unit : plant.units) {
    cost += costs.changeover * (sum(v.events(), [&](int n) { return v.active(unit.in, n); }) - 1);
  }
  model.minimise(cost);
}

Schedule schedule_of(const Plant& plant, const Variables& v, std::span<const double> values) {
  Schedule schedule;
  for (const int s : indices_of(plant.vessels)) {
    schedule.berths.push_back({v.dock[s].in(values), v.leave[s].in(values)});
  }
  for (const int a : indices_of(plant.arcs)) {
    for (const int n : v.events()) {
      if (!v.x(a, n).on(values)) continue;
      double start = 0;
      for (const LinearSum& ready : v.Ts(a, n)) start = std::max(start, ready.in(values));
      const double volume = std::max(0.0, v.B(a, n).in(values));
      Operation operation{a, n, start, start + v.duration(a, n).in(values), volume, {}};
      for (const int k : indices_of(plant.components)) {
        double fraction = v.Bk(a, n, k).in(values) / std::max(volume, tolerance::zero);
        // The quotient of a tiny stream is mostly rounding error.
        if (plant.arcs[a].stage != Stage::unloading) {
          const Range limits = plant.tanks[plant.arcs[a].from].composition_limits[k];
          fraction = std::clamp(fraction, limits.min, limits.max);
        }
        operation.composition.push_back(fraction);
      }
      schedule.operations.push_back(std::move(operation));
    }
  }
  tidy(schedule);
  return schedule;
}

std::vector<Fixing> decisions_of(const Plant& plant, const Variables& v, const Schedule& schedule) {
  Grid<2, double> used(count_of(plant.arcs), v.N + 1);
  for (const Operation& operation : without_dominated_charges(plant, schedule.operations)) {
    if (operation.event > v.N) return {};
    used(operation.arc, operation.event) = 1;
  }
  std::vector<Fixing> fixings;
  for (const int a : indices_of(plant.arcs)) {
    for (const int n : v.events()) fixings.push_back({v.x(a, n), used(a, n)});
  }
  return fixings;
}

}  // namespace bough::crude
