// Draws a plant in the shape of the paper's examples, and takes its demands from a schedule that is played
// forward, so that it is feasible in either time representation.
#include <algorithm>
#include <cmath>

#include "bough/formulations/common/generator.hpp"
#include "bough/formulations/energy/family.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::energy {
namespace {

constexpr int most_power = 6;  // of one machine, so a limit of this lets any one run

class Generator {
 public:
  Generator(Random& random, const Parameters& sizes)
      : random_(random),
        products_(sizes.whole("products")),
        machines_(sizes.whole("machines")),
        storages_(sizes.whole("storages")),
        stages_(sizes.whole("due_times")),
        length_(sizes.whole("stage_hours")),
        continuous_(sizes.whole("continuous") == 1),
        horizon_(stages_ * length_ + (random.chance(0.25) ? 2 : 0)),
        rate_(products_, machines_),
        price_(horizon_),
        limit_(horizon_, machines_ * most_power) {}

  Json draw() && {
    Json plant = Json::object(
        {{"units",
          Json::object(
              {{"time", "h"}, {"amount", "t"}, {"power", "MW"}, {"price", "EUR/MWh"}, {"cost", "EUR"}})},
         {"horizon", horizon_}});
    for (const int p : Indices(products_)) plant["products"].push(Json::object({{"name", numbered("P", p)}}));
    for (const int m : Indices(machines_)) plant["machines"].push(machine(m));
    for (const int s : Indices(storages_)) plant["storages"].push(storage(s));
    plant["tariff"] = tariff();
    plant["power_limits"] = power_limits();
    const int step = !continuous_ && length_ % 2 == 0 && random_.chance(0.3) ? 2 : 1;
    for (const int k : Indices(stages_)) play_stage(k, step, plant["demands"]);
    plant["model"] = Json::object({{"time", continuous_ ? "continuous" : "discrete"}});
    plant["model"][continuous_ ? "event_points" : "step"] = continuous_ ? points_ + random_.below(2) : step;
    return plant;
  }

 private:
  struct Unit {
    int capacity;
    int only;  // the product that it is kept for, or -1
    int product;
    int stock;
  };

  Json machine(int m) {
    Json makes = Json::object();
    for (const int p : Indices(products_)) {
      if (p % machines_ != m && p != m % products_ && random_.chance(0.2)) continue;
      rate_(p, m) = random_.between(60, 90);
      makes[numbered("P", p)] =
          Json::object({{"rate", rate_(p, m)}, {"power", random_.between(42, 10 * most_power) / 10.0}});
    }
    return Json::object({{"name", numbered("M", m)}, {"makes", std::move(makes)}});
  }

  Json storage(int s) {
    const int product = random_.below(products_);
    Unit unit{10 * length_ * random_.between(4, 9), s > 0 && random_.chance(0.25) ? product : -1, product, 0};
    Json json = Json::object({{"name", numbered("S", s)}});
    if (random_.chance(0.9)) json["capacity"] = unit.capacity;
    if (unit.only >= 0) json["products"].push(numbered("P", product));
    if (random_.chance(0.3)) {
      unit.stock = random_.between(1, unit.capacity / 3);
      json["initial"] = Json::object({{"product", numbered("P", product)}, {"amount", unit.stock}});
    }
    units_.push_back(unit);
    return json;
  }

  // Bands at three prices, the lowest now and then negative, and sometimes a closing hourly series.
  Json tariff() {
    const int levels[] = {random_.chance(0.15) ? -5 : random_.between(35, 55), random_.between(80, 110),
                          random_.between(180, 230)};
    const int banded = random_.chance(0.3) ? horizon_ - std::min(length_, 6) / 2 : horizon_;
    std::vector<Json> periods(std::size(levels));
    for (int start = 0, level = random_.below(3); start < banded;
         level = (level + random_.between(1, 2)) % 3) {
      const int end = std::min(banded, start + random_.between(2, std::max(3, length_ / 3)));
      periods[level].push(period_json(start, end));
      std::fill(price_.begin() + start, price_.begin() + end, levels[level]);
      start = end;
    }
    Json entries;
    for (const int level : indices_of(periods)) {
      if (!periods[level].is_null()) {
        entries.push(Json::object({{"price", levels[level]}, {"periods", periods[level]}}));
      }
    }
    Json series;
    for (const int hour : Indices(banded, horizon_)) series.push(price_[hour] = random_.between(20, 200));
    if (!series.is_null()) entries.push(Json::object({{"start", banded}, {"step", 1}, {"prices", series}}));
    return entries;
  }

  Json power_limits() {
    Json entries = Json::array();
    for (const int k : Indices(machines_ > 1 ? stages_ : 0)) {
      if (!random_.chance(0.4)) continue;
      const int start = k * length_ + random_.below(length_);
      const int end = std::min(horizon_, start + random_.between(1, length_ / 2));
      const int power = std::max(most_power, 5 * random_.between(1, machines_));
      for (const int hour : Indices(start, end)) limit_[hour] = std::min(limit_[hour], power);
      entries.push(Json::object({{"power", power}, {"periods", Json::array({period_json(start, end)})}}));
    }
    return entries;
  }

  // The units are filled one after another, each by one machine, which keeps within every limit, and all
  // stock is due at the end of the stage. In continuous time each filling is one slot.
  void play_stage(int k, int step, Json& demands) {
    std::vector<int> due(products_);
    int start = k * length_;
    int slots = 0;
    for (Unit& unit : units_) {
      if (unit.stock == 0) unit.product = unit.only >= 0 ? unit.only : random_.below(products_);
      int m = random_.below(machines_);
      while (rate_(unit.product, m) == 0) m = (m + 1) % machines_;
      const int latest = std::min((k + 1) * length_,
                                  start + step * random_.between(1, 1 + 2 * length_ / (step * storages_)));
      int end = start;
      while (end < latest &&
             (!continuous_ || (price_[end] == price_[start] && limit_[end] == limit_[start]))) {
        ++end;
      }
      const int made = static_cast<int>(rate_(unit.product, m) * (end - start) * random_.uniform(0.6, 1));
      due[unit.product] += std::min(unit.capacity, std::exchange(unit.stock, 0) + made);
      slots += end > start;
      start = end;
    }
    points_ += slots;
    for (const int p : Indices(products_)) {
      if (due[p] == 0) continue;
      demands.push(
          Json::object({{"product", numbered("P", p)}, {"time", (k + 1) * length_}, {"amount", due[p]}}));
    }
  }

  Random& random_;
  int products_;
  int machines_;
  int storages_;
  int stages_;
  int length_;
  bool continuous_;
  int horizon_;
  Grid<2, int> rate_;       // by product and machine; 0 if it cannot make it
  std::vector<int> price_;  // by hour
  std::vector<int> limit_;
  std::vector<Unit> units_;
  int points_ = 1;
};

}  // namespace

PlantGenerator generator() {
  return generator_with<Generator>({{"products", 3, "products", 1, 50},
                                    {"machines", 2, "machines", 1, 20},
                                    {"storages", 3, "storage units", 1, 30},
                                    {"due_times", 5, "due times, evenly spaced", 1, 100},
                                    {"stage_hours", 24, "hours from one due time to the next", 2, 168},
                                    {"continuous", 0, "1 for continuous time, 0 for discrete time", 0, 1}});
}

}  // namespace bough::energy
