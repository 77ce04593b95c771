#include "bough/formulations/shipping/plant.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace bough::shipping {
namespace {

// Ten times the paper's largest case, or more.
constexpr int most_event_points = 200;
constexpr int most_entities = 1000;
// Recipes are printed to four decimals.
constexpr double recipe_rounding = 1e-3;

// The items of a list, or none if it is too long.
std::vector<Field> limited(const Field& list, std::vector<Field> items) {
  if (count_of(items) <= most_entities) return items;
  list.fail(fmt::format("has {} entries; at most {} are supported", items.size(), most_entities));
  list.raw();
  return {};
}

Blender read_blender(const Field& field) {
  const Blender blender{field["rate"].number(Sign::positive),
                        field["max_rate"].number_or(infinity, Sign::positive),
                        field["min_run_time"].number_or(0)};
  if (above(blender.rate, blender.max_rate)) {
    field["max_rate"].fail(fmt::format("{:g} is below the nominal rate {:g}; raise it or leave it out",
                                       blender.max_rate, blender.rate));
  }
  return blender;
}

void read_component(const Field& field, Names& names, Plant& plant) {
  Component component{field["name"].define(names), field["max_supply_rate"].number_or(infinity)};
  component.limited = component.max_supply_rate < infinity;
  for (const Field& entry : limited(field["tanks"], field["tanks"].items())) {
    const ComponentTank tank{entry["name"].define(plant.component_tank_names), count_of(plant.components),
                             entry["initial"].number_or(0), entry["draw_per_run"].range_or()};
    component.limited |= tank.draw.min > 0 || tank.draw.max < infinity;
    component.tanks.push_back(count_of(plant.component_tanks));
    plant.component_tanks.push_back(tank);
  }
  plant.components.push_back(component);
}

void read_product(const Field& field, const Names& components, Plant& plant) {
  Product product{field["name"].define(plant.product_names), std::vector<double>(components.size())};
  double total = 0;
  for (const Field::Entry& entry : field["recipe"].entries(components)) {
    total += product.recipe[entry.index] = entry.value.number();
  }
  if (total > 0 && std::abs(total - 1) > recipe_rounding) {
    field["recipe"].fail(
        fmt::format("the fractions of {} add up to {:g}; make them add up to 1", product.name, total));
  }
  plant.products.push_back(product);
}

void read_initial_content(const Field& field, const Plant& plant, Tank& tank) {
  const Field product = field["product"];
  const Field amount = field["amount"];
  if (!field.present()) return;
  tank.initial_product = product.refer(plant.product_names);
  tank.initial_amount = amount.number();
  if (tank.initial_product >= 0 && !tank.takes(tank.initial_product)) {
    product.fail(fmt::format("{} may not hold {}; add it to the tank's products", tank.name,
                             plant.product_names[tank.initial_product]));
  }
  if (above(tank.initial_amount, tank.capacity.max)) {
    amount.fail(fmt::format("{} starts with {:g}, above its capacity of {:g}; lower it or raise capacity.max",
                            tank.name, tank.initial_amount, tank.capacity.max));
  } else if (tank.initial_amount > 0 && above(tank.capacity.min, tank.initial_amount)) {
    amount.fail(
        fmt::format("{} starts with {:g}, below its minimum of {:g}; raise it or leave the tank empty",
                    tank.name, tank.initial_amount, tank.capacity.min));
  }
  if (tank.initial_amount == 0) tank.initial_product = -1;
}

void read_tank(const Field& field, Plant& plant) {
  Tank tank{field["name"].define(plant.tank_names), field["capacity"].range_with_max()};
  for (const Field& entry : field["products"].items()) {
    const int product = entry.refer(plant.product_names);
    if (product < 0) continue;
    if (tank.takes(product)) {
      entry.fail(fmt::format("{} is listed twice; remove one", plant.product_names[product]));
      continue;
    }
    tank.products.push_back(product);
    plant.products[product].tanks.push_back(count_of(plant.tanks));
  }
  read_initial_content(field["initial"], plant, tank);
  if (tank.initial_product >= 0) plant.products[tank.initial_product].stock += tank.initial_amount;
  plant.tanks.push_back(tank);
}

void read_order(const Field& field, Plant& plant) {
  const Order order{field["name"].define(plant.order_names),
                    field["product"].refer(plant.product_names),
                    field["amount"].number(Sign::positive),
                    field["lifting_rate"].number(Sign::positive),
                    field["release"].number_or(0),
                    field["due"].number(Sign::positive),
                    field["max_parcels"].whole_or(most_entities, 1, most_entities),
                    field["min_parcel"].number_or(0)};
  if (above(order.due, plant.horizon)) {
    field["due"].fail(
        fmt::format("{} is due at {:g}, after the horizon of {:g}; move it or extend the horizon", order.name,
                    order.due, plant.horizon));
  }
  if (above(order.release, order.due)) {
    field["release"].fail(fmt::format("{} is released at {:g}, after it is due at {:g}; swap them",
                                      order.name, order.release, order.due));
  }
  if (above(order.min_parcel, order.amount)) {
    field["min_parcel"].fail(fmt::format("{:g} is more than all of {}, which is {:g}; lower it",
                                         order.min_parcel, order.name, order.amount));
  }
  if (order.product >= 0) plant.products[order.product].orders.push_back(count_of(plant.orders));
  plant.orders.push_back(order);
}

}  // namespace

bool Tank::takes(int product) const { return std::ranges::find(products, product) != products.end(); }

Range Order::parcel(const Tank& tank) const {
  return {std::max(min_parcel, tank.capacity.min), std::min(amount, tank.capacity.max)};
}

Plant read_plant(const Field& instance) {
  Plant plant;
  plant.horizon = instance["horizon"].number(Sign::positive);
  plant.blender = read_blender(instance["blender"]);
  Names components("component");
  for (const Field& field : limited(instance["components"], instance["components"].optional_items())) {
    read_component(field, components, plant);
  }
  const auto list = [&](std::string_view key) { return limited(instance[key], instance[key].items()); };
  for (const Field& field : list("products")) read_product(field, components, plant);
  for (const Field& field : list("product_tanks")) read_tank(field, plant);
  for (const Field& field : list("orders")) read_order(field, plant);
  const Field event_points = instance["model"]["event_points"];
  plant.event_points = event_points.whole(1, most_event_points);
  return plant;
}

Lifting lifting_of(const Plant& plant, const Order& order) {
  Lifting lifting{.least_parcel = order.amount};
  std::vector<double> largest;
  for (const int p : plant.products[order.product].tanks) {
    const Range size = order.parcel(plant.tanks[p]);
    if (above(size.min, size.max)) continue;
    lifting.tanks.push_back(p);
    lifting.least_parcel = std::min(lifting.least_parcel, size.min);
    largest.push_back(size.max);
  }
  const double amount = order.amount * (1 + tolerance::zero);
  while (lifting.most_parcels < std::min(order.max_parcels, count_of(largest)) &&
         (lifting.most_parcels + 1) * lifting.least_parcel <= amount) {
    ++lifting.most_parcels;
  }
  if (lifting.whole()) {
    std::erase_if(lifting.tanks, [&](int p) { return above(order.amount, plant.tanks[p].capacity.max); });
    lifting.least_parcel = order.amount;
    return lifting;
  }
  std::ranges::sort(largest, std::greater{});
  double rest = order.amount * (1 - tolerance::zero) - largest[0];
  while (rest > 0 && lifting.fewest_parcels < lifting.most_parcels) rest -= largest[lifting.fewest_parcels++];
  return lifting;
}

}  // namespace bough::shipping
