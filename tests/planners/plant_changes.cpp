#include "planners/plant_changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "bough/solver/support/error.hpp"

namespace bough::testing {
namespace {

std::vector<Json*> members_of(Json& object) {
  std::vector<Json*> members;
  for (const int k : indices_of(object.members())) members.push_back(&object[object.members()[k].key]);
  return members;
}

void scale(Json& owner, const char* key, double factor) {
  if (owner.find(key) != nullptr) owner[key] = owner[key].number() * factor;
}

class Stretch {
 public:
  Stretch(Json& plant, int times) : plant_(plant), times_(times), horizon_(plant["horizon"].number()) {}

  void apply() {
    const std::string family = plant_["family"].text();
    scale(plant_, "horizon", times_);
    for (const char* size : {"time_points", "event_points", "new_slugs", "runs", "slots"}) {
      if (plant_.find("model") != nullptr) scale(plant_["model"], size, times_);
    }
    for (const char* list : {"orders", "vessels", "demands", "peak_periods"}) repeat(plant_, list);
    for (const char* list : {"tariff", "power_limits"}) {
      for (Json& each : items(list)) repeat(each, "periods");
    }
    for (const char* list : {"charging_tanks", "materials", "states"}) {
      for (Json& each : items(list)) scale(each, "demand", times_);
    }
    for (Json& state : items("states")) {
      if (state.find("initial") == nullptr && state.find("demand") == nullptr) continue;
      scale(state, "initial", times_);
      scale(state, "capacity", times_);
    }
    for (Json& component : items("components")) {
      scale(component, "initial_stock", times_);
      scale(component, "capacity", times_);
    }
    if (family == "lube") grow_feed_and_product_tanks();
    if (family == "pipeline") balance_pipeline();
  }

 private:
  std::span<Json> items(const char* list) {
    return plant_.find(list) != nullptr ? plant_[list].items() : std::span<Json>();
  }

  void repeat(Json& owner, const char* list) const {
    if (owner.find(list) == nullptr) return;
    const std::vector<Json> once = owner[list].items();
    for (const int round : Indices(1, times_)) {
      for (Json copy : once) {
        if (copy.find("name") != nullptr) copy["name"] = fmt::format("{}-{}", copy["name"].text(), round);
        for (const char* date : {"start", "end", "release", "due", "arrival", "time"}) {
          if (copy.find(date) != nullptr) copy[date] = copy[date].number() + round * horizon_;
        }
        owner[list].push(std::move(copy));
      }
    }
  }

  // Those of the intermediates stay as they are.
  void grow_feed_and_product_tanks() {
    const auto is_in = [](const Json& unit, const char* key, const Json& material) {
      return std::ranges::any_of(unit.at("modes").items(),
                                 [&](const Json& mode) { return mode.at(key) == material; });
    };
    const std::span<Json> units = items("process_units");
    for (Json& tank : items("tanks")) {
      const Json material = tank["materials"].items().front();
      const bool feed = is_in(units.front(), "feed", material);
      if (feed || is_in(units.back(), "product", material)) scale(tank["capacity"], "max", times_);
      if (feed && tank.find("initial") != nullptr) scale(tank["initial"], "amount", times_);
    }
  }

  // The papers' plants live on their stocks. In the later rounds, what is made and sold is most of what the
  // pump can move.
  void balance_pipeline() {
    const double pumped = 0.8 * plant_["pump"]["rate"]["max"].number() * horizon_;
    std::vector<Json>& runs = plant_["refinery"]["production"].items();
    double made = 0;
    for (const Json& run : runs) made += run.at("volume").number();
    const int first_copy = count_of(runs);
    repeat(plant_["refinery"], "production");
    std::map<std::string, double> more;
    for (const int k : Indices(first_copy, count_of(runs))) {
      scale(runs[k], "volume", pumped / made);
      more[runs[k]["product"].text()] += runs[k]["volume"].number();
    }
    for (const auto& [product, volume] : more) {
      std::vector<Json*> tanks;
      for (Json& depot : items("depots")) {
        if (depot["tanks"].find(product) != nullptr) tanks.push_back(&depot["tanks"][product]);
      }
      for (Json* tank : tanks) (*tank)["demand"] = (*tank)["demand"].number() + volume / count_of(tanks);
    }
  }

  Json& plant_;
  const int times_;
  const double horizon_;
};

// Upper limits, by the end of their path.
void collect_limits(Json& json, const std::string& path, std::vector<Json*>& limits) {
  const auto ends_it = [&](const char* ending) { return path.ends_with(ending); };
  if (json.type() == Json::Type::array) {
    for (Json& item : json.items()) collect_limits(item, path, limits);
  } else if (json.type() == Json::Type::object) {
    const std::vector<Json*> members = members_of(json);
    for (const int k : indices_of(members)) {
      collect_limits(*members[k], path + '.' + json.members()[k].key, limits);
    }
  } else if (json.type() == Json::Type::number &&
             std::ranges::any_of(
                 std::array{".capacity", ".capacity.max", ".level.max", ".utilities.limit",
                            ".power_limits.power", "rate.max", ".max_delivery_rate", ".max_market_rate"},
                 ends_it)) {
    limits.push_back(&json);
  }
}

bool allows(const Json& plant, const Json& schedule) {
  try {
    return check_schedule(make_instance(plant, "squeezed"), schedule).valid();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Json stretched(Json plant, int times) {
  Stretch(plant, times).apply();
  return plant;
}

Json squeezed(Json plant, const Json& schedule, double slack) {
  constexpr int halvings = 5;
  std::vector<Json*> limits;
  collect_limits(plant, "", limits);
  for (Json* limit : limits) {
    const double given = limit->number();
    double enough = given;
    for (const int halving : Indices(1, halvings + 1)) {
      *limit = enough - std::ldexp(given, -halving);
      if (allows(plant, schedule)) enough = limit->number();
    }
    *limit = enough + slack * (given - enough);
  }
  return plant;
}

}  // namespace bough::testing
