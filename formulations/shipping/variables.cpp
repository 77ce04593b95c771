#include "bough/formulations/shipping/variables.hpp"

#include <algorithm>
#include <array>

namespace bough::shipping {
namespace {

void add_run_rows(ModelBuilder& model, const Plant& plant, const Variables& v, int s, int n) {
  const Product& product = plant.products[s];
  for (const int p : product.tanks) {
    const Tank& tank = plant.tanks[p];
    const Var z2 = v.z2(s, p, n);
    if (tank.capacity.min > 0) {
      model.add({"eq23f_least_fill", product.name, tank.name, n + 1},
                v.blnd(s, p, n) >= tank.capacity.min * z2, RowUse::lazy);
    }
    model.add({"eq23f_most_fill", product.name, tank.name, n + 1}, v.blnd(s, p, n) <= tank.capacity.max * z2);
    model.add({"eq30a_fill_in_run", product.name, tank.name, n + 1}, z2 <= v.z3(s, n));
  }
  model.add({"eq30a_run_fills", product.name, n + 1},
            v.z3(s, n) <= sum(product.tanks, [&](int p) { return v.z2(s, p, n); }), RowUse::lazy);
  if (plant.blender.least_run() > 0) {
    model.add({"eq35a_least_run", product.name, n + 1},
              blended(plant, v, s, n) >= plant.blender.least_run() * v.z3(s, n));
  }
}

void add_draws(ModelBuilder& model, const Plant& plant, Variables& v, int w, int n) {
  const Component& component = plant.components[w];
  LinearSum needed;
  double most = 0;
  for (const int s : indices_of(plant.products)) {
    const Product& product = plant.products[s];
    needed += product.recipe[w] * blended(plant, v, s, n);
    double room = 0;
    for (const int p : product.tanks) room += plant.tanks[p].capacity.max;
    most = std::max(most, product.recipe[w] * room);
  }
  for (const int c : component.tanks) {
    const ComponentTank& tank = plant.component_tanks[c];
    const double limit = std::min(most, tank.draw.max);
    const Var comp = v.comp(c, n) = model.continuous({"comp", tank.name, n + 1}, 0, limit);
    if (tank.draw.min == 0) continue;
    const Var z4 = v.z4(c, n) =
        model.binary({"z4", tank.name, n + 1}, tag_of(model, role::consequence, -1, n, c));
    model.add({"eq28b_least_draw", tank.name, n + 1}, comp >= tank.draw.min * z4);
    model.add({"eq28b_most_draw", tank.name, n + 1}, comp <= limit * z4);
    model.declare_link(z4, comp);
  }
  model.add({"eq27_recipe", component.name, n + 1},
            sum(component.tanks, [&](int c) { return v.comp(c, n); }) == needed);
}

// Equation (28a) with the stock substituted out; `cracking` is all that a tank has received so far.
void add_supply(ModelBuilder& model, const Plant& plant, const Variables& v, const Component& component,
                int n) {
  LinearSum supplied;
  for (const int c : component.tanks) {
    const ComponentTank& tank = plant.component_tanks[c];
    const Var cracking = model.continuous({"cracking", tank.name, n + 1});
    model.add({"eq28a_stock", tank.name, n + 1},
              sum(Indices(n + 1), [&](int m) { return v.comp(c, m); }) <= tank.initial + cracking);
    supplied += cracking;
  }
  model.add({"supply", component.name, n + 1}, supplied <= component.max_supply_rate * v.Tf(n));
}

}  // namespace

Variables::Variables(const Plant& plant, int event_points) : events(event_points) {
  const int products = count_of(plant.products);
  const int tanks = count_of(plant.tanks);
  const int orders = count_of(plant.orders);
  for (const Order& order : plant.orders) liftings.push_back(lifting_of(plant, order));
  z3 = Grid<2>(products, events);
  z2 = blnd = b = y = Grid<3>(products, tanks, events);
  z1 = lift = Grid<3>(orders, tanks, events);
  Ts_order = waits = Grid<2>(orders, events);
  Ts = Tf = arti = Grid<1>(events);
  comp = z4 = Grid<2>(count_of(plant.component_tanks), events);
  stocked = Grid<2>(tanks, events);
}

LinearSum filled(const Plant& plant, const Variables& v, int p, int n) {
  return sum(plant.tanks[p].products, [&](int s) { return v.z2(s, p, n); });
}

LinearSum blended(const Plant& plant, const Variables& v, int s, int n) {
  return sum(plant.products[s].tanks, [&](int p) { return v.blnd(s, p, n); });
}

LinearSum parcels_at(const Plant& plant, const Variables& v, int o, int n) {
  return sum(plant.products[plant.orders[o].product].tanks, [&](int p) { return v.z1(o, p, n); });
}

LinearSum lifted_at(const Plant& plant, const Variables& v, int o, int n) {
  return sum(plant.products[plant.orders[o].product].tanks, [&](int p) { return lifted(plant, v, o, p, n); });
}

LinearSum lifted(const Plant& plant, const Variables& v, int o, int p, int n) {
  return v.lift(o, p, n) ? LinearSum(v.lift(o, p, n)) : plant.orders[o].amount * v.z1(o, p, n);
}

LinearSum level_before(const Plant& plant, const Variables& v, int s, int p, int n) {
  return n == 0 ? LinearSum(plant.tanks[p].initial(s)) : LinearSum(v.b(s, p, n - 1));
}

void declare_roles(ModelBuilder& model) {
  const std::array rising{role::consequence,  role::whole_parcel, role::split_parcel, role::fill,
                          role::parcel_event, role::wait,         role::run};
  for (const int priority : indices_of(rising)) model.role(rising[priority], priority);
}

Tag tag_of(const ModelBuilder& model, std::string_view role, int tank, int event, int item) {
  return {model.model().structure.role(role), tank, event, item};
}

void add_run_columns(ModelBuilder& model, const Plant& plant, Variables& v, int s, int n) {
  const Product& product = plant.products[s];
  v.z3(s, n) = model.binary({"z3", product.name, n + 1}, tag_of(model, role::run, -1, n, s));
  for (const int p : product.tanks) {
    const Tank& tank = plant.tanks[p];
    v.z2(s, p, n) = model.binary({"z2", product.name, tank.name, n + 1}, tag_of(model, role::fill, p, n, s));
    v.blnd(s, p, n) = model.continuous({"blnd", product.name, tank.name, n + 1}, 0, tank.capacity.max);
    model.declare_link(v.z2(s, p, n), v.blnd(s, p, n));
  }
}

void add_parcel_columns(ModelBuilder& model, const Plant& plant, Variables& v, int o, int p, int n,
                        bool sized) {
  const Order& order = plant.orders[o];
  const Tank& tank = plant.tanks[p];
  const std::string_view kind = v.liftings[o].whole() ? role::whole_parcel : role::split_parcel;
  v.z1(o, p, n) = model.binary({"z1", order.name, tank.name, n + 1}, tag_of(model, kind, p, n, o));
  if (!sized) return;
  v.lift(o, p, n) = model.continuous({"lift", order.name, tank.name, n + 1}, 0, order.parcel(tank).max);
  model.declare_link(v.z1(o, p, n), v.lift(o, p, n));
}

void declare_structure(ModelBuilder& model, const Plant& plant, const Variables& v) {
  for (const int n : Indices(v.events)) {
    std::vector<Var> products;
    for (const int s : indices_of(plant.products)) products.push_back(v.z3(s, n));
    model.declare_choice({"product", n + 1}, products, tag_of(model, role::run, -1, n, -1));
  }
  for (const int o : indices_of(plant.orders)) {
    const Order& order = plant.orders[o];
    std::vector<Var> places;
    for (const int n : Indices(v.events)) {
      std::vector<Var> tanks;
      for (const int p : v.liftings[o].tanks) tanks.push_back(v.z1(o, p, n));
      places.insert(places.end(), tanks.begin(), tanks.end());
      if (v.liftings[o].whole()) continue;
      model.declare_sum({"parcel", order.name, n + 1}, tanks, tag_of(model, role::parcel_event, -1, n, o));
    }
    if (v.liftings[o].whole()) {
      model.declare_choice({"place", order.name}, places, tag_of(model, role::whole_parcel, -1, -1, o));
    }
  }
}

// One pair of times for the blender replaces equations (31), (32), (34) and (35b).
void add_blender(ModelBuilder& model, const Plant& plant, Variables& v, int runs, double closing) {
  model.block("blender");
  const Indices products = indices_of(plant.products);
  for (const int n : Indices(runs)) {
    v.Ts(n) = model.continuous({"Ts", n + 1}, 0, closing);
    v.Tf(n) = model.continuous({"Tf", n + 1}, 0, closing);
    v.arti(n) = model.continuous({"arti", n + 1});
    for (const int s : products) {
      if (v.z3(s, n)) add_run_rows(model, plant, v, s, n);
    }
    model.add({"eq30b_one_product", n + 1}, sum(products, [&](int s) { return v.z3(s, n); }) <= 1);

    const LinearSum volume = sum(products, [&](int s) { return blended(plant, v, s, n); });
    model.add({"eq35c_run_length", n + 1}, v.Tf(n) - v.Ts(n) == volume / plant.blender.rate - v.arti(n));
    model.add({"max_rate", n + 1}, v.Tf(n) - v.Ts(n) >= volume / plant.blender.max_rate);
    if (n > 0) model.add({"eq34_next_run", n + 1}, v.Ts(n) >= v.Tf(n - 1));
  }
}

void add_tank_balances(ModelBuilder& model, const Plant& plant, Variables& v) {
  model.block("tank balances");
  for (const int s : indices_of(plant.products)) {
    const Product& product = plant.products[s];
    for (const int p : product.tanks) {
      const Tank& tank = plant.tanks[p];
      for (const int n : Indices(v.events)) {
        const Var b = v.b(s, p, n) =
            model.continuous({"b", product.name, tank.name, n + 1}, 0, tank.capacity.max);
        const LinearSum out = sum(product.orders, [&](int o) { return lifted(plant, v, o, p, n); });
        model.add({"eq21a_balance", product.name, tank.name, n + 1},
                  b == level_before(plant, v, s, p, n) + v.blnd(s, p, n) - out);
        // Implied by (29) for whole numbers: nothing is lifted at the event that blends it.
        if (v.blnd(s, p, n)) model.add({"blend_stays", product.name, tank.name, n + 1}, b >= v.blnd(s, p, n));
      }
    }
  }
}

void add_parcels(ModelBuilder& model, const Plant& plant, const Variables& v, RowUse least_size) {
  model.block("parcels");
  const Indices events(v.events);
  for (const int o : indices_of(plant.orders)) {
    const Order& order = plant.orders[o];
    model.add({"eq24b_demand", order.name},
              sum(events, [&](int n) { return lifted_at(plant, v, o, n); }) == order.amount);
    bool sized = false;
    for (const int p : plant.products[order.product].tanks) {
      if (!v.lift(o, p, 0)) continue;
      sized = true;
      const Tank& tank = plant.tanks[p];
      const Range size = order.parcel(tank);
      for (const int n : events) {
        model.add({"eq23a_most_parcel", order.name, tank.name, n + 1},
                  v.lift(o, p, n) <= size.max * v.z1(o, p, n));
        if (size.min == 0) continue;
        model.add({"eq23e_least_parcel", order.name, tank.name, n + 1},
                  v.lift(o, p, n) >= size.min * v.z1(o, p, n), least_size);
      }
      model.add({"eq24a_tank_once", order.name, tank.name},
                sum(events, [&](int n) { return v.z1(o, p, n); }) <= 1);
    }
    // Without sizes the demand row already picks exactly one parcel.
    if (!sized) continue;
    for (const int n : events) model.add({"one_tank", order.name, n + 1}, parcels_at(plant, v, o, n) <= 1);
    model.add({"eq23d_parcels", order.name},
              sum(events, [&](int n) { return parcels_at(plant, v, o, n); }) <= order.max_parcels);
  }
}

void add_components(ModelBuilder& model, const Plant& plant, Variables& v, int runs) {
  for (const int w : indices_of(plant.components)) {
    const Component& component = plant.components[w];
    if (!component.limited) continue;
    model.block("components");
    for (const int n : Indices(runs)) {
      add_draws(model, plant, v, w, n);
      if (component.max_supply_rate < infinity) add_supply(model, plant, v, component, n);
    }
  }
}

void add_demand_bounds(ModelBuilder& model, const Plant& plant, const Variables& v, double least_saved) {
  model.block("demand bounds");
  const Indices events(v.events);
  // As the bound of a column, the shortfall is known before any LP is solved.
  const Var saved = model.continuous({"saved"}, least_saved);
  model.add({"shortfall"}, saved == sum(events, [&](int n) { return v.arti(n); }));
  model.minimise(saved);

  for (const int s : indices_of(plant.products)) {
    const Product& product = plant.products[s];
    double ordered = 0;
    for (const int o : product.orders) ordered += plant.orders[o].amount;
    if (exceeds(ordered, product.stock)) {
      model.add({"needs_run", product.name}, sum(events, [&](int n) { return v.z3(s, n); }) >= 1);
    }
  }
}

}  // namespace bough::shipping
