// Draws a plant of parallel product lines that share units, utilities and tanks. It is feasible by
// construction: the only demand is for one batch sent down the first line, for which there are time and
// points.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/formulations/common/generator.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/generator_features.hpp"
#include "bough/formulations/stn/plant.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::stn {
namespace {

constexpr double time_per_point = 1.5;
constexpr double feed_per_point = 200;

class Generator {
 public:
  Generator(Random& random, const Parameters& sizes)
      : random_(random),
        products_(sizes.whole("products")),
        stages_(sizes.whole("stages")),
        utilities_(sizes.whole("utilities")),
        features_(static_cast<Features>(sizes.whole("features"))),
        whole_times_(sizes.whole("whole_times") == 1),
        horizon_(sizes.whole("horizon")),
        points_(sizes.whole("time_points")),
        recipes_on_(sizes.whole("equipment")) {}

  Json draw() && {
    // A changeover between two stages takes an interval of its own.
    points_ = std::max(points_, stages_ + 1);
    const bool changeover_times = points_ >= 2 * stages_;
    feed_ = feed_per_point * std::max<double>(points_, std::ceil(horizon_ / time_per_point));
    if (horizon_ == 0) horizon_ = time_per_point * (points_ - 1);
    horizon_ = std::max<double>(horizon_, longest_stage * stages_);
    makespan_ = random_.chance(0.25);
    for (const int p : Indices(products_)) draw_line(p);

    Json plant = Json::object(
        {{"units", Json::object({{"time", "h"}, {"amount", "kg"}, {"money", "$"}, {"utility", "kg/min"}})},
         {"horizon", horizon_},
         {"objective", makespan_ ? "makespan" : "profit"}});
    for (const int j : indices_of(recipes_on_)) plant["equipment"].push(draw_unit(j, changeover_times));
    plant["states"] = std::move(states_);
    plant["tasks"] = std::move(tasks_);
    for (const int r : Indices(utilities_)) {
      plant["utilities"].push(Json::object({{"name", utility(r)}, {"limit", random_.between(20, 40)}}));
    }
    if (!in_tank_.is_null()) {
      plant["tanks"].push(
          Json::object({{"name", "Tank"}, {"capacity", random_.between(20, 80)}, {"states", in_tank_}}));
    }
    plant["model"] = Json::object({{"time_points", points_}});
    if (whole_times_) make_times_whole(plant);
    add_features(plant, random_, features_, {stages_, whole_times_});
    return plant;
  }

 private:
  static std::string unit(int j) { return numbered("U", j); }
  static std::string utility(int r) { return numbered("Utility", r); }
  // The state that stage k of line p takes in.
  std::string state(int p, int k) const {
    if (k == 0) return numbered("Feed", p);
    return k == stages_ ? numbered("Product", p) : fmt::format("S{}_{}", p + 1, k);
  }
  double hundredths(int low, int high) { return random_.between(low, high) / 100.0; }

  void draw_line(int p) {
    states_.push(Json::object({{"name", state(p, 0)}, {"initial", feed_}}));
    for (const int k : Indices(1, stages_)) states_.push(draw_intermediate(state(p, k)));
    Json product = Json::object({{"name", state(p, stages_)}, {"price", random_.between(5, 15)}});
    if (p == 0 && (makespan_ || random_.chance(0.5))) product["demand"] = safe_batch;
    states_.push(std::move(product));
    for (const int k : Indices(stages_)) tasks_.push(draw_task(p, k));
  }

  Json draw_intermediate(const std::string& name) {
    enum Storage { unlimited, finite, none, zero_wait, shared, kinds };
    Json json = Json::object({{"name", name}});
    const int storage = random_.below(kinds);
    if (storage == finite) json["capacity"] = random_.between(10, 60);
    // Plain plants stay as their seeds have always drawn them, and take the risk of a small store.
    const bool plain = features_ == Features::none && !whole_times_;
    if (storage == finite && !plain && json["capacity"].number() < safe_batch) must_pass_on_.push_back(name);
    if (storage == none || storage == zero_wait) must_pass_on_.push_back(name);
    if (storage == none || storage == shared) json["capacity"] = 0;
    if (storage == zero_wait) json["zero_wait"] = true;
    if (storage == shared) in_tank_.push(name);
    if (storage == shared) must_pass_on_.push_back(name);
    return json;
  }

  // The later lines also draw on the first line's intermediates, and give by-products back to it.
  Json draw_task(int p, int k) {
    const std::string name = fmt::format("T{}_{}", p + 1, k + 1);
    Json task = Json::object({{"name", name}});
    const auto shares = [&](const std::string& main) {
      if (p == 0 || stages_ == 1 || !random_.chance(0.25)) return Json::object({{main, 1}});
      const int percent = random_.between(10, 40);
      return Json::object(
          {{main, (100 - percent) / 100.0}, {state(0, random_.between(1, stages_ - 1)), percent / 100.0}});
    };
    task["inputs"] = shares(state(p, k));
    task["outputs"] = shares(state(p, k + 1));
    const int units = count_of(recipes_on_);
    const int first = (p + k) % units;
    task["runs_on"].push(draw_mode(name, first));
    if (units > 1 && random_.chance(0.3)) {
      task["runs_on"].push(draw_mode(name, (first + random_.between(1, units - 1)) % units));
    }
    return task;
  }

  Json draw_mode(const std::string& recipe, int j) {
    recipes_on_[j].push_back(recipe);
    Json mode = Json::object(
        {{"equipment", unit(j)},
         {"batch", Json::object({{"min", random_.chance(0.5) ? 0 : random_.between(5, 20)},
                                 {"max", random_.between(30, 100)}})},
         {"duration",
          Json::object({{"fixed", hundredths(50, 150)},
                        {"per_amount", random_.chance(0.3) ? 0 : random_.between(5, 30) / 1000.0}})}});
    for (const int r : Indices(utilities_)) {
      if (!random_.chance(0.5)) continue;
      mode["utilities"][utility(r)] =
          Json::object({{"fixed", random_.between(2, 10)}, {"per_amount", hundredths(10, 40)}});
    }
    return mode;
  }

  // With a single unit, a state that cannot be stored leaves no time for a changeover.
  Json draw_unit(int j, bool times) {
    Json json = Json::object({{"name", unit(j)}});
    if (!random_.chance(0.3)) return json;
    times = times && (recipes_on_.size() > 1 || must_pass_on_.empty()) && random_.chance(0.7);
    for (const std::string& from : recipes_on_[j]) {
      for (const std::string& to : recipes_on_[j]) {
        if (from == to || !random_.chance(0.7)) continue;
        json["changeovers"].push(Json::object({{"from", from},
                                               {"to", to},
                                               {"time", times ? hundredths(10, 50) : 0},
                                               {"cost", random_.between(0, 40)}}));
      }
    }
    return json;
  }

  Random& random_;
  const int products_;
  const int stages_;
  const int utilities_;
  const Features features_;
  const bool whole_times_;
  double horizon_;  // 0 until it is chosen, unless it is given
  int points_;
  double feed_ = 0;
  bool makespan_ = false;
  std::vector<std::vector<std::string>> recipes_on_;  // for each unit
  std::vector<std::string> must_pass_on_;
  Json states_;
  Json tasks_;
  Json in_tank_;
};

}  // namespace

PlantGenerator generator() {
  return generator_with<Generator>(
      {{"products", 3, "product lines", 1, 30},
       {"stages", 3, "tasks in each line", 1, 10},
       {"equipment", 4, "processing units", 1, 100},
       {"utilities", 1, "limited utilities", 0, 5},
       {"time_points", 7, "time points; at least one more than the stages", 2, most_time_points},
       {"features", 0, "1: costs, orders, deliveries and downtime, with no time_points; 2: costs only", 0, 2},
       {"whole_times", 0, "1: durations are fixed, and all times are whole numbers", 0, 1},
       {"horizon", 0, "at least 3 for each stage; 0 makes it follow the time points", 0, 10000}});
}

}  // namespace bough::stn
