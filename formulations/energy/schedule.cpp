#include "bough/formulations/energy/schedule.hpp"

namespace bough::energy {
namespace {

Json shares_to_json(const Plant& plant, const std::vector<Share>& shares) {
  Json json = Json::object();
  for (const Share& share : shares) json[plant.storage_names[share.storage]] = share.amount;
  return json;
}

std::vector<Share> read_shares(const Plant& plant, const Field& field) {
  std::vector<Share> shares;
  for (const Field::Entry& entry : field.entries(plant.storage_names)) {
    shares.push_back({entry.index, entry.value.number()});
  }
  return shares;
}

}  // namespace

Json to_json(const Plant& plant, const Schedule& schedule) {
  Json runs = Json::array();
  for (const Run& run : schedule.runs) {
    runs.push(Json::object({{"machine", plant.machines[run.machine]},
                            {"product", plant.products[run.product]},
                            {"start", run.start},
                            {"end", run.end},
                            {"amount", run.amount},
                            {"into", shares_to_json(plant, run.into)}}));
  }
  Json dispatches = Json::array();
  for (const Dispatch& dispatch : schedule.dispatches) {
    dispatches.push(Json::object({{"product", plant.products[dispatch.product]},
                                  {"time", dispatch.time},
                                  {"from", shares_to_json(plant, dispatch.from)}}));
  }
  return Json::object({{"runs", std::move(runs)}, {"dispatches", std::move(dispatches)}});
}

Schedule read_schedule(const Plant& plant, const Field& field) {
  Schedule schedule;
  for (const Field& run : field["runs"].optional_items()) {
    schedule.runs.push_back({run["machine"].refer(plant.machines), run["product"].refer(plant.products),
                             run["start"].number(Sign::any), run["end"].number(Sign::any),
                             run["amount"].number(), read_shares(plant, run["into"])});
  }
  for (const Field& dispatch : field["dispatches"].optional_items()) {
    schedule.dispatches.push_back({dispatch["product"].refer(plant.products),
                                   dispatch["time"].number(Sign::any), read_shares(plant, dispatch["from"])});
  }
  return schedule;
}

}  // namespace bough::energy
