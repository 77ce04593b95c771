// The `tight` form: its product sequence, and the stocks at the refinery and the depots.
#include "bough/formulations/pipeline/tight.hpp"

#include <algorithm>

namespace bough::pipeline {
namespace {

void add_product_choice(Tight& tight, int k) {
  const Plant& plant = tight.plant;
  ModelBuilder& model = tight.model;
  LinearSum chosen;
  for (const int p : indices_of(plant.products)) {
    if (!tight.limits.graph.may_inject(k, p)) continue;
    const std::string& name = plant.products[p];
    const Var y = tight.v.y(k, p) = model.binary({"y", k + 1, name}, {tight.roles.product, -1, k, p});
    const double spread =
        std::max(0.0, std::min(plant.largest_slug(), plant.supply(p)) - plant.smallest_slug());
    const Var extra = model.continuous({"A_above_least", k + 1, name}, 0, spread);
    model.add({"eq30_injected_product", k + 1, name}, extra <= spread * y, RowUse::lazy);
    tight.A(k, p) = plant.smallest_slug() * y + extra;
    chosen += y;
  }
  tight.used[k] = 1;
  if (k >= tight.limits.least_runs) tight.used[k] = model.binary({"used", k + 1}, {tight.roles.count, -1, k});
  model.add({"eq21_one_product", k + 1}, chosen == tight.used[k]);
  tight.v.Q[k] = model.continuous({"Q", k + 1}, 0, plant.largest_slug());
  model.add({"eq31_injected_volume", k + 1},
            sum(indices_of(plant.products), [&](int p) { return tight.A(k, p); }) == tight.v.Q[k]);
}

// A unit of flow along the graph of allowed sequences takes the place of (1), (5), (8) and (9).
void add_transitions(Tight& tight, int k) {
  const Plant& plant = tight.plant;
  const Grid<2>& y = tight.v.y;
  std::vector<LinearSum> leaving(plant.products.size());
  for (const int b : indices_of(plant.products)) {
    if (!y(k, b)) continue;
    LinearSum entering;
    for (const int a : indices_of(plant.products)) {
      const bool ahead = k == 0 ? a == plant.fill.back().product : static_cast<bool>(y(k - 1, a));
      if (!ahead || !tight.limits.graph.allows(a, b)) continue;
      const Var arc =
          k == 0 ? y(k, b)
                 : tight.model.continuous({"follows", k + 1, plant.products[a], plant.products[b]}, 0, 1);
      const Interface& interface = plant.interfaces(a, b);
      entering += arc;
      leaving[a] += arc;
      tight.mixed(k, b) += interface.volume * arc;
      tight.changeover[k] += interface.changeover * arc;
      tight.cost += interface.cost * arc;
      tight.follows(k, a, b) = arc;
    }
    tight.model.add({"sequence_enters", k + 1, plant.products[b]}, entering == y(k, b));
  }
  for (const int a : Indices(k > 0 ? plant.products.size() : 0)) {
    tight.model.add({"sequence_leaves", k + 1, plant.products[a]}, leaving[a] <= y(k - 1, a));
  }
}

void add_refinery(Tight& tight, int p) {
  const Plant& plant = tight.plant;
  const Storage& tank = plant.refinery[p];
  const Clock& clock = tight.clock;
  ModelBuilder& model = tight.model;
  const std::string& name = plant.products[p];
  const double fullest = tank.initial + plant.produced(p, plant.horizon);
  LinearSum injected;
  model.block("refinery stocks");
  for (const int k : Indices(plant.runs)) {
    const LinearSum IRS = tank.initial + clock.produced(plant, clock.at_start, k, p) - injected;
    injected += tight.A(k, p);
    const LinearSum IRF = tank.initial + clock.produced(plant, clock.at_end, k, p) - injected;
    tight.cost += plant.sample_weight() * tank.holding_cost * IRS;
    if (fullest > tank.level.max) {
      model.add({"eq33_refinery_max", k + 1, name}, IRS <= tank.level.max, RowUse::lazy);
    }
    if (tank.initial - (k + 1) * plant.largest_slug() < tank.level.min) {
      model.add({"eq32_refinery_min", k + 1, name}, IRF >= tank.level.min, RowUse::lazy);
    }
  }
  if (fullest > tank.level.max) {
    model.add({"refinery_max_at_horizon", name}, fullest - injected <= tank.level.max);
  }
}

// The dispatch is what (37) leaves over, so a tank costs the LP a row only where one of its limits binds.
void add_depot(Tight& tight, int t) {
  const Plant& plant = tight.plant;
  const Tank& tank = plant.tanks[t];
  Variables& v = tight.v;
  ModelBuilder& model = tight.model;
  const std::string name = plant.tank_name(t);
  const double lowest = std::max(tank.level.min, tank.initial - tank.demand);
  LinearSum before = tank.initial;
  LinearSum received;
  for (const int k : Indices(plant.runs)) {
    const Var ID = model.continuous({"ID", name, k + 1}, lowest, tank.level.max);
    received += receipts(plant, v, t, k);
    v.qm(t, k) = before + receipts(plant, v, t, k) - ID;
    model.add({"eq37_dispatch", name, k + 1}, v.qm(t, k) >= 0, RowUse::lazy);
    if (plant.market_rate < infinity && tank.demand > 0) {
      const LinearSum window = v.C[k] - (k == 0 ? Var{} : v.C[k - 1]);
      model.add({"eq22_market_rate", name, k + 1}, v.qm(t, k) <= plant.market_rate * window, RowUse::lazy);
      // Hours after the whole demand could have left do not count, which matters where C is a mixture.
      const double sold_out = tank.demand / plant.market_rate;
      if (sold_out > tight.limits.end[k].min) {
        const LinearSum hours = tight.clock.hours(tight.clock.at_end, k, 0, sold_out);
        model.add({"dispatch_so_far", name, k + 1}, tank.initial + received - ID <= plant.market_rate * hours,
                  RowUse::lazy);
      }
    }
    if (plant.strict_tanks) add_strict_tank(model, plant, v, t, k, before, RowUse::lazy);
    tight.cost += plant.sample_weight() * tank.holding_cost * ID;
    before = ID;
  }
  model.add({"eq23_demand", name}, tank.initial + received - before == tank.demand);
}

}  // namespace

Tight::Tight(const Plant& data)
    : plant(data),
      limits(plant),
      model("pipeline"),
      roles(model),
      v(plant),
      used(plant.runs),
      A(plant.runs, plant.products.size()),
      mixed(plant.runs, plant.products.size()),
      follows(plant.runs, plant.products.size(), plant.products.size()),
      changeover(plant.runs) {}

LinearSum Tight::begun(int product, int first, int last) const {
  if (last < first) return 0;
  return v.y(first, product) + sum(Indices(first + 1, last + 1),
                                   [&](int k) { return v.y(k, product) - follows(k, product, product); });
}

LinearSum Tight::arrived(int i, int j, int k) const {
  if (i < plant.old_slugs() && plant.fill[i].front - plant.fill[i].interface >= plant.positions[j]) return 1;
  return k >= 0 && i < plant.slugs.size() ? v.arrived(i, j, k) : Var{};
}

void add_sequence(Tight& tight) {
  const Plant& plant = tight.plant;
  tight.model.block("sequence");
  for (const int k : Indices(plant.runs)) {
    add_product_choice(tight, k);
    add_transitions(tight, k);
  }
  declare_products(tight.model, plant, tight.v, tight.roles);
}

void add_stocks(Tight& tight) {
  for (const int p : indices_of(tight.plant.products)) add_refinery(tight, p);
  tight.model.block("depot stocks");
  for (const int t : indices_of(tight.plant.tanks)) add_depot(tight, t);
}

PipelineModel tight_model(const Plant& plant) {
  Tight tight(plant);
  add_sequence(tight);
  add_timing(tight);
  add_line(tight);
  add_stocks(tight);
  add_sequence_cuts(tight);
  add_delivery_cuts(tight);
  tight.model.minimise(tight.cost + pumping_cost(plant, tight.v) + plant.fill_cost());
  return {std::move(tight.model).build(), std::move(tight.v)};
}

}  // namespace bough::pipeline
