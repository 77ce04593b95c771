// Draws a lube-oil plant around a schedule, so that it is feasible. In that schedule grade g passes unit u at
// event g + u + 1, in one batch that fits the first or the second tank of each stage, in turn.
#include <algorithm>
#include <cmath>

#include "bough/formulations/common/generator.hpp"
#include "bough/formulations/lube/family.hpp"

namespace bough::lube {
namespace {

// A batch of raw material is at most this large, and every shared tank holds at least as much.
constexpr int largest_batch = 400;
// The least yield is 0.7, so a batch keeps over 40 through the most units that can be asked for.
constexpr int smallest_batch = 250;
constexpr int most_units = 5;

class Generator {
 public:
  Generator(Random& random, const Parameters& sizes)
      : random_(random),
        grades_(sizes.whole("products")),
        units_(sizes.whole("units")),
        stage_tanks_(sizes.whole("stage_tanks")),
        events_(grades_ + units_ - 1 + sizes.whole("spare_events")),
        lengths_(grades_ + units_) {
    for (int g = 0; g < grades_; ++g) batches_.push_back(random_.between(smallest_batch, largest_batch));
  }

  Json draw() {
    for (int g = 0; g < grades_; g += 2) add_raw_material(g);
    for (const int u : Indices(units_)) {
      add_unit(u);
      if (u + 1 < units_) add_stage(u + 1);
    }
    add_products();
    double horizon = 0;
    for (const double length : lengths_) horizon += length;
    return Json::object({{"units", Json::object({{"time", "h"}, {"volume", "m3"}, {"money", "k$"}})},
                         {"horizon", std::ceil(horizon * random_.uniform(1, 1.6))},
                         {"materials", Json::array(std::move(materials_))},
                         {"process_units", Json::array(std::move(process_units_))},
                         {"tanks", Json::array(std::move(tanks_))},
                         {"forbidden_switches", Json::array(std::move(switches_))},
                         {"model", Json::object({{"event_points", events_}})}});
  }

 private:
  // Grade g after `stage` units. Two grades share a raw material.
  std::string material(int g, int stage) const {
    if (stage == 0) return "raw" + std::to_string(g / 2 + 1);
    return "G" + std::to_string(g + 1) + (stage == units_ ? "" : "_" + std::to_string(stage));
  }

  Json& add_tank(const std::string& name, double min, double max, std::vector<Json> materials) {
    return tanks_.emplace_back(Json::object({{"name", name},
                                             {"capacity", range_json(min, max)},
                                             {"materials", Json::array(std::move(materials))}}));
  }

  void add_raw_material(int g) {
    const std::string name = material(g, 0);
    materials_.push_back(Json::object({{"name", name}}));
    std::vector<Json> allowed{name};
    if (random_.chance(0.15)) allowed.emplace_back(material(g, 1));  // of use once the raw material is gone
    const int stock = 2 * largest_batch + 50 * random_.between(1, 16);
    add_tank("tank_" + name, random_.chance(0.2) ? 40 : 0, stock, std::move(allowed))["initial"] =
        Json::object({{"material", name}, {"amount", stock}});
  }

  void add_unit(int u) {
    const double least = std::ranges::min(batches_) * random_.between(0, 3) / 6;
    Json unit =
        Json::object({{"name", "unit" + std::to_string(u + 1)}, {"min_run_amount", std::floor(least)}});
    const auto add_mode = [&](const std::string& feed, int g) {
      const int rate = u == 0 ? random_.between(30, 40) : random_.between(30, 70);
      const double yield = random_.between(70, 95) / 100.0;
      unit["modes"].push(Json::object({{"feed", feed},
                                       {"product", material(g, u + 1)},
                                       {"feed_rate", range_json(std::floor(rate / 2.0), rate)},
                                       {"yield", yield}}));
      return std::pair{rate, yield};
    };
    for (const int g : Indices(grades_)) {
      const auto [rate, yield] = add_mode(material(g, u), g);
      lengths_[g + u] = std::max(lengths_[g + u], batches_[g] / rate);
      batches_[g] *= yield;
      // Now and then a grade can also be made from its neighbour.
      if (g > 0 && material(g - 1, u) != material(g, u) && random_.chance(0.1)) {
        add_mode(material(g - 1, u), g);
      }
    }
    process_units_.push_back(std::move(unit));
  }

  void add_stage(int stage) {
    for (const int g : Indices(grades_)) {
      materials_.push_back(Json::object({{"name", material(g, stage)}}));
      if (random_.chance(0.05)) materials_.back()["price"] = 0.1;
    }
    for (const int t : Indices(stage_tanks_)) {
      std::vector<Json> allowed;
      for (const int g : Indices(grades_)) {
        if (g % 2 == t % 2 || t == 2 || random_.chance(0.3)) allowed.emplace_back(material(g, stage));
      }
      if (allowed.empty()) continue;
      const Json first = allowed.front();
      const int min = 10 * random_.between(0, 3);
      Json& tank = add_tank("stage" + std::to_string(stage) + "_" + std::to_string(t + 1), min,
                            largest_batch + 50 * random_.between(0, 6), std::move(allowed));
      if (t >= 2 && random_.chance(0.6)) {
        tank["initial"] = Json::object({{"material", first}, {"amount", min + 20 * random_.between(1, 10)}});
      }
    }
    if (grades_ > 1 && random_.chance(0.6)) {
      const int from = random_.between(1, grades_ - 1);
      switches_.push_back(
          Json::object({{"from", material(from, stage)}, {"to", material(random_.below(from), stage)}}));
    }
  }

  void add_products() {
    std::vector<Json> products;
    for (const int g : Indices(grades_)) {
      const std::string name = material(g, units_);
      materials_.push_back(Json::object({{"name", name},
                                         {"price", random_.between(18, 30) / 20.0},
                                         {"demand", std::floor(batches_[g] * random_.between(0, 4) / 4)}}));
      add_tank("tank_" + name, 0, 50 * (std::ceil(batches_[g] / 50) + random_.between(0, 5)), {name});
      products.emplace_back(name);
    }
    add_tank("swing", 10, 50 * random_.between(3, 8), std::move(products));
  }

  Random& random_;
  int grades_;
  int units_;
  int stage_tanks_;
  int events_;
  std::vector<double> batches_;  // by grade, after the units drawn so far
  std::vector<double> lengths_;  // by event: its longest run
  std::vector<Json> materials_;
  std::vector<Json> process_units_;
  std::vector<Json> tanks_;
  std::vector<Json> switches_;
};

}  // namespace

PlantGenerator generator() {
  return generator_with<Generator>(
      {{"products", 5, "grades, each with a mode on every unit", 1, 150},
       {"units", 3, "process units in series", 1, most_units},
       {"stage_tanks", 3, "shared tanks between two units", 2, 10},
       {"spare_events", 0, "event points beyond those that one batch of each grade needs", 0, 20}});
}

}  // namespace bough::lube
