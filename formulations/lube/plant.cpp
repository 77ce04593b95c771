#include "bough/formulations/lube/plant.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bough::lube {
namespace {

class Reader {
 public:
  explicit Reader(const Field& instance) : instance_(instance) {}

  Plant read() && {
    plant_.horizon = instance_["horizon"].number(Sign::positive);
    const std::vector<Field> materials = instance_["materials"].items();
    for (const Field& material : materials) {
      material["name"].define(plant_.material_names);
      plant_.materials.push_back({material["price"].number_or(0), material["demand"].number_or(0)});
    }
    for (const Field& unit : instance_["process_units"].items()) read_unit(unit);
    for (const Field& tank : instance_["tanks"].items()) read_tank(tank);
    for (const Field& change : instance_["forbidden_switches"].optional_items()) read_switch(change);
    plant_.event_points = instance_["model"]["event_points"].whole(1, most_event_points);
    if (instance_.sound()) {
      for (const int m : indices_of(materials)) check_material(materials[m], m);
    }
    return std::move(plant_);
  }

 private:
  const std::string& name(int material) const { return plant_.material_names[material]; }

  void read_unit(const Field& field) {
    plant_.units.push_back({field["name"].define(unit_names_), field["min_run_amount"].number_or(0), {}});
    for (const Field& item : field["modes"].items()) {
      const Mode mode{count_of(plant_.units) - 1, item["feed"].refer(plant_.material_names),
                      item["product"].refer(plant_.material_names), item["yield"].number(Sign::positive),
                      item["feed_rate"].range_with_max()};
      if (mode.yield > 1) {
        item["yield"].fail("is above 1; give the fraction of the feed that becomes product");
      }
      if (mode.feed >= 0 && mode.product >= 0) add_mode(item, mode);
    }
  }

  void add_mode(const Field& item, const Mode& mode) {
    std::vector<int>& makers = plant_.materials[mode.product].makers;
    std::vector<int>& consumers = plant_.materials[mode.feed].consumers;
    const auto require_one_unit = [&](const std::vector<int>& others, const char* key, const char* verb,
                                      int material) {
      if (others.empty() || plant_.modes[others.front()].unit == mode.unit) return;
      item[key].fail(
          fmt::format("{} already {} {}, and only one unit may; give this one a material of its own",
                      plant_.units[plant_.modes[others.front()].unit].name, verb, name(material)));
    };
    require_one_unit(makers, "product", "makes", mode.product);
    require_one_unit(consumers, "feed", "consumes", mode.feed);
    if (std::ranges::any_of(makers, [&](int k) { return plant_.modes[k].feed == mode.feed; })) {
      item.fail(fmt::format("a mode from {} to {} is given twice; remove one", name(mode.feed),
                            name(mode.product)));
    }
    for (std::vector<int>* list : {&makers, &consumers, &plant_.units.back().modes}) {
      list->push_back(count_of(plant_.modes));
    }
    plant_.modes.push_back(mode);
  }

  void read_tank(const Field& field) {
    Tank tank{field["name"].define(tank_names_), field["capacity"].range_with_max(), {}};
    for (const Field& item : field["materials"].items()) {
      const int m = item.refer(plant_.material_names);
      if (m < 0) continue;
      if (std::ranges::count(tank.materials, m) > 0) {
        item.fail(fmt::format("{} is listed twice; remove one", name(m)));
        continue;
      }
      tank.materials.push_back(m);
      plant_.materials[m].tanks.push_back(count_of(plant_.tanks));
    }
    if (const Field initial = field["initial"]; initial.present()) {
      tank.initial_material = initial["material"].refer(plant_.material_names);
      tank.initial_amount = initial["amount"].number();
      if (tank.initial_material >= 0 && field["capacity"]["max"].present()) check_initial(initial, tank);
    }
    plant_.tanks.push_back(std::move(tank));
  }

  void check_initial(const Field& initial, const Tank& tank) {
    if (std::ranges::count(tank.materials, tank.initial_material) == 0) {
      initial["material"].fail(fmt::format("{} may not hold {}; add it to the tank's materials", tank.name,
                                           name(tank.initial_material)));
    }
    if (above(tank.initial_amount, tank.capacity.max) || above(tank.capacity.min, tank.initial_amount)) {
      initial["amount"].fail(
          fmt::format("{} starts with {}, outside its capacity of {} to {}; change the amount "
                      "or the capacity, or leave out \"initial\" for an empty tank",
                      tank.name, tank.initial_amount, tank.capacity.min, tank.capacity.max));
    }
    plant_.materials[tank.initial_material].stock += tank.initial_amount;
  }

  void read_switch(const Field& field) {
    const Switch change{field["from"].refer(plant_.material_names), field["to"].refer(plant_.material_names)};
    if (change.from < 0 || change.to < 0) return;
    if (change.from == change.to) {
      field.fail(fmt::format("a switch from {0} to {0} is none; name two materials", name(change.from)));
    }
    if (!plant_.forbidden(change.from, change.to)) plant_.forbidden_switches.push_back(change);
  }

  void check_material(const Field& field, int m) const {
    const Material& material = plant_.materials[m];
    const bool made = !material.makers.empty();
    const bool consumed = !material.consumers.empty();
    if ((made || consumed) && material.tanks.empty()) {
      field.fail(fmt::format("no tank may hold {}; add it to a tank's materials", name(m)));
    }
    if (made && consumed) {
      const int unit = plant_.modes[material.makers.front()].unit;
      if (unit != plant_.modes[material.consumers.front()].unit) return;
      field.fail(fmt::format("{} both makes and consumes {}; give one of the modes to another unit",
                             plant_.units[unit].name, name(m)));
    }
  }

  Field instance_;
  Plant plant_;
  Names unit_names_{"unit"};
  Names tank_names_{"tank"};
};

}  // namespace

bool Plant::forbidden(int from, int to) const {
  return std::ranges::any_of(forbidden_switches,
                             [&](const Switch& change) { return change.from == from && change.to == to; });
}

bool Plant::share_tank(int first, int second) const {
  const std::vector<int>& tanks_of_first = materials[first].tanks;
  return std::ranges::find_first_of(tanks_of_first, materials[second].tanks) != tanks_of_first.end();
}

Plant read_plant(const Field& instance) { return Reader(instance).read(); }

}  // namespace bough::lube
