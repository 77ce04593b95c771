#include "bough/formulations/crude/plant.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bough::crude {
namespace {

class Reader {
 public:
  explicit Reader(const Field& instance) : instance_(instance) {}

  Plant read() && {
    plant_.horizon = instance_["horizon"].number(Sign::positive);
    for (const Field& component : instance_["components"].optional_items()) {
      component["name"].define(plant_.components);
    }
    plant_.transfer_rate = instance_["transfer_rate"].number(Sign::positive);
    plant_.operation_volume = instance_["operation_volume"].range_or();
    const Field costs = instance_["costs"];
    plant_.costs = {costs["sea_waiting"].number_or(0), costs["unloading"].number_or(0),
                    costs["storage_inventory"].number_or(0), costs["charging_inventory"].number_or(0),
                    costs["changeover"].number_or(0)};
    const Field model = instance_["model"];
    plant_.event_points = model["event_points"].whole(1, most_event_points);
    plant_.continuous_levels = model["level_checks"].one_of_or(0, {"continuous", "event-points"}) == 0;
    read_sites();
    if (instance_.sound()) connect();
    return std::move(plant_);
  }

 private:
  void read_sites() {
    std::vector<Field> vessels = instance_["vessels"].optional_items();
    const std::vector<Field> storage = instance_["storage_tanks"].items();
    const std::vector<Field> charging = instance_["charging_tanks"].items();
    units_ = instance_["distillation_units"].items();
    plant_.storage_count = count_of(storage);

    Names storage_names("storage tank");
    Names charging_names("charging tank");
    Names unit_names("distillation unit");
    std::ranges::stable_sort(vessels, {}, [](const Field& vessel) { return vessel["arrival"].number_or(0); });
    for (const Field& vessel : vessels) read_vessel(vessel);
    for (const Field& tank : storage) storage_names.add(read_tank(tank).name);
    for (const Field& tank : charging) {
      charging_names.add(read_tank(tank).name);
      plant_.tanks.back().demand = tank["demand"].number_or(0);
    }
    for (const Field& unit : units_) {
      plant_.units.push_back({{unit["name"].define(sites_)}, unit["feed_rate"].range_with_max()});
      unit_names.add(plant_.units.back().name);
    }

    for (const int v : indices_of(vessels)) {
      read_arcs(vessels[v]["unloads_to"], storage_names, {Stage::unloading, v, 0});
    }
    for (const int i : indices_of(storage)) {
      read_arcs(storage[i]["feeds"], charging_names, {Stage::transfer, i, plant_.storage_count});
    }
    for (const int j : indices_of(charging)) {
      read_arcs(charging[j]["feeds"], unit_names, {Stage::charge, plant_.storage_count + j, 0});
    }
  }

  std::vector<double> read_composition(const Field& field) const {
    std::vector<double> fractions(plant_.components.size());
    for (const Field::Entry& entry : field.entries(plant_.components)) {
      fractions[entry.index] = entry.value.number();
      if (fractions[entry.index] > 1) entry.value.fail("is above 1; give a volume fraction, such as 0.02");
    }
    return fractions;
  }

  void read_vessel(const Field& field) {
    const Vessel& vessel = plant_.vessels.emplace_back(Vessel{{field["name"].define(sites_)},
                                                              field["arrival"].number_or(0),
                                                              field["volume"].number(Sign::positive),
                                                              read_composition(field["composition"])});
    if (instance_["horizon"].present() && !above(plant_.horizon, vessel.arrival)) {
      field["arrival"].fail(
          fmt::format("{} arrives at {}, when the horizon of {} is over; remove the vessel or "
                      "extend the horizon",
                      vessel.name, vessel.arrival, plant_.horizon));
    }
  }

  const Tank& read_tank(const Field& field) {
    Tank& tank = plant_.tanks.emplace_back(Tank{{field["name"].define(sites_)},
                                                field["capacity"].range_with_max(),
                                                field["initial_volume"].number_or(0),
                                                read_composition(field["initial_composition"])});
    tank.composition_limits.assign(plant_.components.size(), {0, 1});
    for (const Field::Entry& entry : field["composition_limits"].entries(plant_.components)) {
      tank.composition_limits[entry.index] = entry.value.range_or({0, 1});
      if (tank.composition_limits[entry.index].max > 1) {
        entry.value.fail("max is above 1; give a volume fraction, such as 0.02");
      }
    }
    if (field["capacity"]["max"].present() &&
        (above(tank.initial_volume, tank.capacity.max) || above(tank.capacity.min, tank.initial_volume))) {
      field["initial_volume"].fail(
          fmt::format("{} starts with {}, outside its capacity of {} to {}; change "
                      "the initial_volume or the capacity",
                      tank.name, tank.initial_volume, tank.capacity.min, tank.capacity.max));
    }
    return tank;
  }

  // `first` is the arc to the first of the targets.
  void read_arcs(const Field& list, const Names& targets, Arc first) {
    std::vector<bool> listed(targets.size());
    for (const Field& item : list.items()) {
      const int target = item.refer(targets);
      if (target < 0) continue;
      if (listed[target]) item.fail(fmt::format("{} is listed twice; remove one", targets[target]));
      listed[target] = true;
      plant_.arcs.push_back({first.stage, first.from, first.to + target});
    }
  }

  void connect() {
    for (const int a : indices_of(plant_.arcs)) {
      const Arc& arc = plant_.arcs[a];
      (arc.stage == Stage::unloading ? plant_.vessels[arc.from].out : plant_.tanks[arc.from].out)
          .push_back(a);
      (arc.stage == Stage::charge ? plant_.units[arc.to].in : plant_.tanks[arc.to].in).push_back(a);
    }
    for (const int l : indices_of(plant_.units)) {
      if (!plant_.units[l].in.empty()) continue;
      units_[l].fail(fmt::format("no charging tank feeds {}; name it in a tank's feeds, or remove it",
                                 plant_.units[l].name));
    }
  }

  Field instance_;
  Plant plant_;
  Names sites_{"vessel, tank or unit"};  // one name space, as each is a lane of the Gantt chart
  std::vector<Field> units_;
};

}  // namespace

const Site& Plant::source(int arc) const {
  if (arcs[arc].stage == Stage::unloading) return vessels[arcs[arc].from];
  return tanks[arcs[arc].from];
}

const Site& Plant::target(int arc) const {
  if (arcs[arc].stage == Stage::charge) return units[arcs[arc].to];
  return tanks[arcs[arc].to];
}

bool Plant::conflict(int a, int b) const {
  return &source(a) == &source(b) || &source(a) == &target(b) || &target(a) == &source(b) ||
         (&target(a) == &target(b) && arcs[a].stage != Stage::transfer);
}

Plant read_plant(const Field& instance) { return Reader(instance).read(); }

}  // namespace bough::crude
