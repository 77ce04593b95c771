#include "bough/formulations/lube/schedule.hpp"

#include <fmt/core.h>

namespace bough::lube {
namespace {

Json flows_to_json(const Plant& plant, const std::vector<Flow>& flows) {
  Json list = Json::array();
  for (const Flow& flow : flows) {
    list.push(Json::object({{"tank", plant.tanks[flow.tank].name}, {"amount", flow.amount}}));
  }
  return list;
}

std::vector<Flow> read_flows(const Names& tanks, const Field& list) {
  std::vector<Flow> flows;
  for (const Field& item : list.optional_items()) {
    const Flow flow{item["tank"].refer(tanks), item["amount"].number()};
    if (flow.tank >= 0) flows.push_back(flow);
  }
  return flows;
}

int read_mode(const Plant& plant, const Names& units, const Field& run) {
  const int unit = run["unit"].refer(units);
  const int feed = run["feed"].refer(plant.material_names);
  const int product = run["product"].refer(plant.material_names);
  if (unit < 0 || feed < 0 || product < 0) return -1;
  for (const int k : plant.units[unit].modes) {
    if (plant.modes[k].feed == feed && plant.modes[k].product == product) return k;
  }
  run.fail(fmt::format("{} has no mode from {} to {}; use one of its modes", units[unit],
                       plant.material_names[feed], plant.material_names[product]));
  return -1;
}

}  // namespace

Json to_json(const Plant& plant, const Schedule& schedule) {
  Json runs = Json::array();
  for (const Run& run : schedule) {
    const Mode& mode = plant.modes[run.mode];
    runs.push(Json::object({{"unit", plant.units[mode.unit].name},
                            {"feed", plant.material_names[mode.feed]},
                            {"product", plant.material_names[mode.product]},
                            {"event", run.event},
                            {"start", run.start},
                            {"end", run.end},
                            {"amount", run.amount},
                            {"draws", flows_to_json(plant, run.draws)},
                            {"fills", flows_to_json(plant, run.fills)}}));
  }
  return Json::object({{"runs", std::move(runs)}});
}

Schedule read_schedule(const Plant& plant, const Field& field) {
  Names units("unit");
  for (const Unit& unit : plant.units) units.add(unit.name);
  Names tanks("tank");
  for (const Tank& tank : plant.tanks) tanks.add(tank.name);

  Schedule schedule;
  for (const Field& item : field["runs"].optional_items()) {
    Run run{read_mode(plant, units, item),   item["event"].whole(1, most_event_points),
            item["start"].number(Sign::any), item["end"].number(Sign::any),
            item["amount"].number(),         read_flows(tanks, item["draws"]),
            read_flows(tanks, item["fills"])};
    if (run.mode >= 0) schedule.push_back(std::move(run));
  }
  return schedule;
}

std::vector<SharedTank> replay(const Plant& plant, const Schedule& schedule) {
  std::vector<SharedTank> tanks;
  tanks.reserve(plant.tanks.size());
  for (const Tank& tank : plant.tanks) {
    tanks.emplace_back(tank.name, tank.capacity, plant.material_names, tank.initial_material,
                       tank.initial_amount, plant.horizon);
  }
  for (const Run& run : schedule) {
    const Mode& mode = plant.modes[run.mode];
    for (const Flow& draw : run.draws) tanks[draw.tank].add(mode.feed, run.start, run.end, -draw.amount);
    for (const Flow& fill : run.fills) tanks[fill.tank].add(mode.product, run.start, run.end, fill.amount);
  }
  return tanks;
}

}  // namespace bough::lube
