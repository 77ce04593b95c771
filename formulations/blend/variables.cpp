#include "bough/formulations/blend/variables.hpp"

#include <algorithm>

namespace bough::blend {
namespace {

Roles declare_roles(ModelBuilder& model) {
  return {.boundary = model.role("slot boundary", 8),
          .count = model.role("runs so far", 7),
          .receipt = model.role("receipt", 6),
          .product = model.role("run product", 5),
          .slot = model.role("run slot", 5),
          .blender = model.role("run blender", 4),
          .tank = model.role("run tank", 4),
          .open = model.role("last slot", 4),
          .timing = model.role("run timing", 3),
          .storage = model.role("storage", 1),
          .delivery = model.role("delivery", 0)};
}

void add_run_columns(ModelBuilder& model, const Plant& plant, Variables& v, int i) {
  const double h = plant.horizon;
  std::vector<Var> periods;
  for (const int k : indices_of(plant.periods)) {
    const double length = plant.periods[k].end - plant.periods[k].start;
    periods.push_back(v.WI(i, k) = model.binary({"WI", i + 1, k + 1}, {v.roles.timing, -1, i}));
    v.LKS(i, k) = model.continuous({"LKS", i + 1, k + 1}, 0, length);
    v.LKF(i, k) = model.continuous({"LKF", i + 1, k + 1}, 0, length);
  }
  model.declare_choice({"period_of", i + 1}, periods, {v.roles.timing, -1, i});

  std::vector<Var> products;
  for (const int p : indices_of(plant.products)) {
    if (plant.products[p].blenders.empty()) continue;
    const std::string& name = plant.product_names[p];
    const double most = plant.largest_run(p);
    products.push_back(v.YB(i, p) = model.binary({"YB", i + 1, name}, {v.roles.product, -1, i, p}));
    v.QB(i, p) = model.continuous({"QB", i + 1, name}, 0, most);
    for (const int s : indices_of(plant.components)) {
      v.QS(s, i, p) = model.continuous({"QS", plant.component_names[s], i + 1, name}, 0, most);
    }
  }
  model.declare_choice({"product_of", i + 1}, products, {v.roles.product, -1, i});

  std::vector<Var> blenders;
  for (const int b : indices_of(plant.blenders)) {
    const std::string& name = plant.blender_names[b];
    blenders.push_back(v.WB(i, b) = model.binary({"WB", i + 1, name}, {v.roles.blender, b, i}));
    for (const int p : plant.blenders[b].products) {
      v.WBP(i, b, p) = model.continuous({"WBP", i + 1, name, plant.product_names[p]}, 0, 1);
      v.LB(i, b, p) = model.continuous({"LB", i + 1, name, plant.product_names[p]}, 0, h);
    }
  }
  model.declare_choice({"blender_of", i + 1}, blenders, {v.roles.blender, -1, i});
  v.SB(i) = model.continuous({"SB", i + 1}, 0, h);
  v.CB(i) = model.continuous({"CB", i + 1}, 0, h);
  for (const int later : Indices(i + 1, std::min(v.run_count(), i + count_of(plant.blenders)))) {
    v.ZO(i, later) = model.binary({"ZO", i + 1, later + 1}, {v.roles.timing, -1, i});
  }
}

void add_slot_columns(ModelBuilder& model, const Plant& plant, Variables& v, int t) {
  v.CT(t) = model.continuous({"CT", t + 1}, t + 1 == v.slot_count() ? plant.horizon : 0, plant.horizon);
  for (const int j : indices_of(plant.tanks)) {
    const std::string& name = plant.tank_names[j];
    for (const int p : plant.tanks[j].products) {
      v.PINV(p, j, t) =
          model.continuous({"PINV", plant.product_names[p], name, t + 1}, 0, plant.tanks[j].capacity);
      for (const int r : plant.products[p].orders) {
        const std::string& order = plant.order_names[r];
        v.XRJ(r, j, t) =
            model.binary({"XRJ", order, name, t + 1}, {v.roles.delivery, resource_of_tank(plant, j), t, r});
        v.UR(r, j, t) = model.continuous({"UR", order, name, t + 1}, 0, plant.orders[r].amount);
        model.declare_link(v.XRJ(r, j, t), v.UR(r, j, t));
      }
    }
  }
}

Variables add_columns(ModelBuilder& model, const Plant& plant, int runs, int slots) {
  const int products = count_of(plant.products);
  const int blenders = count_of(plant.blenders);
  const int tanks = count_of(plant.tanks);
  Variables v{Indices(runs), Indices(slots), declare_roles(model)};
  v.WI = v.LKS = v.LKF = Grid<2>(runs, count_of(plant.periods));
  v.WB = Grid<2>(runs, blenders);
  v.YB = v.QB = Grid<2>(runs, products);
  v.WBP = v.LB = Grid<3>(runs, blenders, products);
  v.QS = Grid<3>(count_of(plant.components), runs, products);
  v.SB = v.CB = Grid<1>(runs);
  v.ZO = Grid<2>(runs, runs);
  v.CT = Grid<1>(slots);
  v.XRJ = v.UR = Grid<3>(count_of(plant.orders), tanks, slots);
  v.TD = Grid<1>(count_of(plant.orders));
  v.made_by = Grid<2>(products, slots);
  v.PINV = v.XPJ = v.XDJ = v.fills = Grid<3>(products, tanks, slots);
  v.into = Grid<3, LinearSum>(runs, tanks, slots);
  v.XIJ = Grid<3>(runs, tanks, slots);
  v.in_slot = Grid<2>(runs, slots);
  v.in_tank = Grid<2>(runs, tanks);
  v.open = Grid<2>(count_of(plant.orders), slots);

  for (const int i : v.runs) add_run_columns(model, plant, v, i);
  for (const int t : v.slots) add_slot_columns(model, plant, v, t);
  for (const int r : indices_of(plant.orders)) {
    v.TD(r) =
        model.continuous({"TD", plant.order_names[r]}, 0, std::max(0.0, plant.horizon - plant.orders[r].due));
  }
  return v;
}

// Equations 5 and 6 are equalities, which makes 4 redundant: as printed, a blender could take an empty run of
// a product that it cannot make.
void add_assignment(ModelBuilder& model, const Plant& plant, const Variables& v, int i) {
  model.block("run assignment");
  const LinearSum blenders = sum(indices_of(plant.blenders), [&](int b) { return v.WB(i, b); });
  model.add({"eq1_one_period", i + 1}, v.used(plant, i) <= 1);
  model.add({"eq2_one_blender", i + 1}, blenders == v.used(plant, i));
  model.add({"eq3_one_product", i + 1},
            sum(indices_of(plant.products), [&](int p) { return v.YB(i, p); }) == blenders);
  for (const int p : indices_of(plant.products)) {
    model.add({"eq5_product", i + 1, plant.product_names[p]},
              sum(plant.products[p].blenders, [&](int b) { return v.WBP(i, b, p); }) == v.YB(i, p));
  }
  for (const int b : indices_of(plant.blenders)) {
    model.add({"eq6_blender", i + 1, plant.blender_names[b]},
              sum(plant.blenders[b].products, [&](int p) { return v.WBP(i, b, p); }) == v.WB(i, b));
  }
  if (i > 0) model.add({"eq9_dummies_last", i + 1}, v.used(plant, i) <= v.used(plant, i - 1));
  if (i < count_of(plant.continuations)) {
    const Continuation& run = plant.continuations[i];
    model.bound(v.WB(i, run.blender), 1, 1);
    model.bound(v.YB(i, run.product), 1, 1);
    model.bound(v.SB(i), 0, 0);
  }
}

void add_run_size(ModelBuilder& model, const Plant& plant, const Variables& v, int i, RowUse rare) {
  model.block("run size");
  LinearSum length;
  for (const int p : indices_of(plant.products)) {
    const std::string& name = plant.product_names[p];
    LinearSum slowest;
    LinearSum fastest;
    for (const int b : plant.products[p].blenders) {
      const Mode& mode = plant.mode(i, b, p);
      const std::string& blender = plant.blender_names[b];
      model.add({"eq7_min_length", i + 1, blender, name}, v.LB(i, b, p) >= mode.length.min * v.WBP(i, b, p),
                rare);
      model.add({"eq7_max_length", i + 1, blender, name}, v.LB(i, b, p) <= mode.length.max * v.WBP(i, b, p),
                rare);
      slowest += mode.rate.min * v.LB(i, b, p);
      fastest += mode.rate.max * v.LB(i, b, p);
      length += v.LB(i, b, p);
    }
    model.add({"eq8_min_rate", i + 1, name}, v.QB(i, p) >= slowest, rare);
    model.add({"eq8_max_rate", i + 1, name}, v.QB(i, p) <= fastest);
    model.add({"eq16_volume", i + 1, name},
              sum(indices_of(plant.components), [&](int s) { return v.QS(s, i, p); }) == v.QB(i, p));
  }
  model.add({"eq10d_length", i + 1}, v.CB(i) == v.SB(i) + length);
}

// As printed, 10b and 10c put a dummy at time 0, which forces every run, and 19b has the wrong sign. Here a
// dummy sits at the horizon, and 19b and 20b are equalities, which with 19c and 20c imply 10b and 10c.
void add_run_times(ModelBuilder& model, const Plant& plant, const Variables& v, int i, RowUse rare) {
  model.block("run times");
  LinearSum start = plant.horizon * (1 - v.used(plant, i));
  LinearSum end = start;
  for (const int k : indices_of(plant.periods)) {
    const Period& period = plant.periods[k];
    start += period.start * v.WI(i, k) + v.LKS(i, k);
    end += period.start * v.WI(i, k) + v.LKF(i, k);
    model.add({"eq19c_start_within", i + 1, k + 1}, v.LKS(i, k) <= (period.end - period.start) * v.WI(i, k));
    model.add({"eq20c_end_within", i + 1, k + 1}, v.LKF(i, k) <= (period.end - period.start) * v.WI(i, k));
  }
  model.add({"eq19b_start", i + 1}, v.SB(i) == start);
  model.add({"eq20b_end", i + 1}, v.CB(i) == end);
  if (i > 0) {
    model.add({"eq11a_starts", i + 1}, v.SB(i - 1) <= v.SB(i));
    model.add({"eq11b_ends", i + 1}, v.CB(i - 1) <= v.CB(i));
  }
  // Equation 21a is left out, since an overlap that does not happen only tightens 22a and 22b.
  for (const int earlier : Indices(i)) {
    if (!v.ZO(earlier, i)) continue;
    model.add({"eq21b_overlap", earlier + 1, i + 1},
              v.SB(i) >= v.CB(earlier) - plant.horizon * v.ZO(earlier, i), rare);
  }
}

void add_orders(ModelBuilder& model, const Plant& plant, const Variables& v, RowUse rare) {
  model.block("orders");
  for (const int r : indices_of(plant.orders)) {
    const Order& order = plant.orders[r];
    const std::string& name = plant.order_names[r];
    LinearSum total;
    for (const int j : plant.products[order.product].tanks) {
      for (const int t : v.slots) {
        total += v.UR(r, j, t);
        if (order.least_piece > 0) {
          model.add({"eq46a_least", name, plant.tank_names[j], t + 1},
                    v.UR(r, j, t) >= order.least_piece * v.XRJ(r, j, t), rare);
        }
        model.add({"eq46b_most", name, plant.tank_names[j], t + 1},
                  v.UR(r, j, t) <= order.amount * v.XRJ(r, j, t), rare);
      }
    }
    model.add({"eq45_amount", name}, total == order.amount);
  }
  for (const int j : indices_of(plant.tanks)) {
    for (const int p : plant.tanks[j].products) {
      for (const int t : v.slots) {
        const LinearSum rate =
            sum(plant.products[p].orders, [&](int r) { return plant.orders[r].rate * v.XRJ(r, j, t); });
        model.add({"eq47b_tank_rate", plant.product_names[p], plant.tank_names[j], t + 1},
                  rate <= plant.tanks[j].max_delivery_rate, rare);
      }
    }
  }
}

}  // namespace

LinearSum Variables::used(const Plant& plant, int i) const {
  return sum(indices_of(plant.periods), [&](int k) { return WI(i, k); });
}

LinearSum Variables::draw(const Plant& plant, int s, int i) const {
  return sum(indices_of(plant.products), [&](int p) { return QS(s, i, p); });
}

LinearSum Variables::drawn(const Plant& plant, int s, int i) const {
  return sum(Indices(i + 1), [&](int earlier) { return draw(plant, s, earlier); });
}

LinearSum Variables::supplied(const Plant& plant, int s, int i, const Grid<2>& offsets) const {
  LinearSum total = plant.supply(s, plant.horizon) * (1 - used(plant, i));
  for (const int k : indices_of(plant.periods)) {
    total += plant.supply(s, plant.periods[k].start) * WI(i, k) + plant.components[s].feed[k] * offsets(i, k);
  }
  return total;
}

LinearSum Variables::opening(const Plant& plant, int p, int j, int t) const {
  return t > 0 ? LinearSum(PINV(p, j, t - 1)) : LinearSum(plant.tanks[j].initial(p));
}

LinearSum Variables::delivered(const Plant& plant, int p, int j, int t) const {
  return sum(plant.products[p].orders, [&](int r) { return UR(r, j, t); });
}

LinearSum Variables::running_cost(const Plant& plant) const {
  return sum(indices_of(plant.components),
             [&](int s) { return plant.components[s].cost * drawn(plant, s, run_count() - 1); }) +
         plant.tardiness_cost * sum(indices_of(plant.orders), [&](int r) { return TD(r); });
}

Variables add_shared_blocks(ModelBuilder& model, const Plant& plant, int runs, int slots, RowUse rare) {
  Variables v = add_columns(model, plant, runs, slots);
  for (const int i : v.runs) {
    add_assignment(model, plant, v, i);
    add_run_size(model, plant, v, i, rare);
    add_run_times(model, plant, v, i, rare);
  }
  model.block("component stocks");
  for (const int s : indices_of(plant.components)) {
    model.add({"eq20d_final_stock", plant.component_names[s]},
              between(0, plant.supply(s, plant.horizon) - v.drawn(plant, s, runs - 1),
                      plant.components[s].capacity));
  }
  // As printed, 30, 32 and 33 allow gaps between slots, and with them deliveries after the horizon.
  model.block("slots");
  for (const int t : Indices(1, slots)) model.add({"eq30_slot_order", t + 1}, v.CT(t) >= v.ST(t));
  add_orders(model, plant, v, rare);
  return v;
}

void add_simultaneous_limits(ModelBuilder& model, const Plant& plant, const Variables& v,
                             const Grid<3, LinearSum>& received, RowUse use) {
  model.block("simultaneous receipt");
  const double h = plant.horizon;
  for (const int j : indices_of(plant.tanks)) {
    const std::string& tank = plant.tank_names[j];
    for (const int t : v.slots) {
      const Var RS = model.continuous({"RS", tank, t + 1}, 0, h);  // the start of the receipt
      for (const int i : v.runs) {
        model.add({"r3_receipt_start", i + 1, tank, t + 1}, RS >= v.SB(i) - h * (1 - v.into(i, j, t)), use);
      }
      LinearSum early;  // what is delivered before it
      LinearSum stock;
      for (const int p : plant.tanks[j].products) {
        model.add({"r2_no_overflow", plant.product_names[p], tank, t + 1},
                  v.opening(plant, p, j, t) + received(p, j, t) <= plant.tanks[j].capacity, use);
        stock += v.opening(plant, p, j, t);
        for (const int r : plant.products[p].orders) {
          const Order& order = plant.orders[r];
          const Var E = model.continuous({"E", plant.order_names[r], tank, t + 1}, 0, order.amount);
          model.add({"r3_early_part", plant.order_names[r], tank, t + 1},
                    E >= v.UR(r, j, t) - order.rate * (v.CT(t) - RS), use);
          early += E;
        }
      }
      model.add({"r3_no_run_out", tank, t + 1}, early <= stock, use);
    }
  }
}

}  // namespace bough::blend
