// The model of Jia and Ierapetritou (2004), section 3.3, with the repairs listed in docs/shipping.md.
#include "bough/formulations/common/event_order.hpp"
#include "bough/formulations/shipping/plant_shortfall.hpp"
#include "bough/formulations/shipping/variables.hpp"

namespace bough::shipping {
namespace {

void add_columns(ModelBuilder& model, const Plant& plant, Variables& v) {
  for (const int n : Indices(v.events)) {
    for (const int s : indices_of(plant.products)) {
      add_run_columns(model, plant, v, s, n);
      for (const int o : plant.products[s].orders) {
        for (const int p : plant.products[s].tanks) add_parcel_columns(model, plant, v, o, p, n, true);
      }
    }
  }
}

// The paper's z2 means both "holds" in (22) and "is being filled" in (29); y takes the first meaning.
void add_tank_use(ModelBuilder& model, const Plant& plant, Variables& v, int p, int n) {
  const Tank& tank = plant.tanks[p];
  for (const int s : tank.products) {
    const std::string& product = plant.product_names[s];
    const Var y = v.y(s, p, n) =
        model.binary({"y", product, tank.name, n + 1}, tag_of(model, role::consequence, p, n, s));
    model.add({"eq22_least_level", product, tank.name, n + 1}, v.b(s, p, n) >= tank.capacity.min * y);
    model.add({"eq22_most_level", product, tank.name, n + 1}, v.b(s, p, n) <= tank.capacity.max * y);
    model.add({"filled_holds", product, tank.name, n + 1}, v.z2(s, p, n) <= y);
    model.declare_link(y, v.b(s, p, n));
    for (const int o : plant.products[s].orders) {
      model.add({"eq29_fill_or_lift", plant.order_names[o], tank.name, n + 1},
                filled(plant, v, p, n) + v.z1(o, p, n) <= 1);
    }
  }
  model.add({"one_product", tank.name, n + 1}, sum(tank.products, [&](int s) { return v.y(s, p, n); }) <= 1);
}

// One pair of times per order and event, rather than per tank too, keeps an order to its lifting rate.
EventChain add_order_times(ModelBuilder& model, const Plant& plant, Variables& v, int o) {
  const Order& order = plant.orders[o];
  EventChain times{order.name};
  for (const int n : Indices(v.events)) {
    const Var start = v.Ts_order(o, n) =
        model.continuous({"Ts", order.name, n + 1}, order.release, order.due);
    const Var end = model.continuous({"Tf", order.name, n + 1}, order.release, order.due);
    model.add({"eq26_parcel_length", order.name, n + 1},
              end - start == lifted_at(plant, v, o, n) / order.lifting_rate);
    times.events.push_back({parcels_at(plant, v, o, n), start, end});
  }
  add_succession(model, "eq25a_next_parcel", times);
  return times;
}

void add_tank_order(ModelBuilder& model, const Plant& plant, const Variables& v, int p,
                    const std::vector<EventChain>& orders) {
  const Tank& tank = plant.tanks[p];
  std::vector<EventChain> fills{{"blender"}};
  for (const int n : Indices(v.events)) fills[0].events.push_back({filled(plant, v, p, n), v.Ts(n), v.Tf(n)});
  std::vector<EventChain> lifts;
  for (const int o : indices_of(plant.orders)) {
    if (!tank.takes(plant.orders[o].product)) continue;
    EventChain& lift = lifts.emplace_back(orders[o]);
    for (const int n : Indices(v.events)) lift.events[n].active = v.z1(o, p, n);
  }
  add_precedence_by_clock(model, "eq33a_filled", tank.name, fills, lifts, plant.horizon);
  add_precedence_by_clock(model, "eq33b_lifted", tank.name, lifts, fills, plant.horizon);
}

}  // namespace

void add_paper(ModelBuilder& model, const Plant& plant, Variables& v) {
  declare_roles(model);
  add_columns(model, plant, v);
  add_blender(model, plant, v, v.events, plant.horizon);
  add_tank_balances(model, plant, v);
  model.block("tank use");
  for (const int p : indices_of(plant.tanks)) {
    for (const int n : Indices(v.events)) add_tank_use(model, plant, v, p, n);
  }
  add_parcels(model, plant, v, RowUse::always);
  model.block("order times");
  std::vector<EventChain> orders;
  for (const int o : indices_of(plant.orders)) orders.push_back(add_order_times(model, plant, v, o));
  model.block("order in a tank");
  for (const int p : indices_of(plant.tanks)) add_tank_order(model, plant, v, p, orders);
  add_components(model, plant, v, v.events);
  add_demand_bounds(model, plant, v, shortfall(plant));
  declare_structure(model, plant, v);
}

}  // namespace bough::shipping
