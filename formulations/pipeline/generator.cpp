// Draws a plant around a random plug-flow schedule, so that it is feasible. Volumes are whole numbers but
// for the interfaces, and the limits are rounded outward.
#include <algorithm>
#include <cmath>

#include "bough/formulations/common/generator.hpp"
#include "bough/formulations/pipeline/checker_plug_flow.hpp"
#include "bough/formulations/pipeline/family.hpp"

namespace bough::pipeline {
namespace {

constexpr int hours_per_run = 20;  // each drawn run, with its changeover, has a slot of this length
constexpr int longest_changeover = 2;

class Generator {
 public:
  Generator(Random& random, const Parameters& sizes) : random_(random), sizes_(sizes) {
    plant_.runs = sizes.whole("slugs");
    plant_.horizon = hours_per_run * plant_.runs;
    plant_.rate.min = random.between(4, 6);
    plant_.rate.max = plant_.rate.min + 2 * random.below(2);
    for (const int p : Indices(sizes.whole("products"))) plant_.products.add(numbered("P", p));
  }

  Json draw() && {
    Json json =
        Json::object({{"units", Json::object({{"time", "h"}, {"volume", "100 m3"}, {"money", "100 US$"}})},
                      {"horizon", plant_.horizon}});
    for (const std::string& name : plant_.products.list()) {
      json["products"].push(Json::object({{"name", name}}));
    }
    json["pump"] = Json::object({{"rate", range_json(plant_.rate.min, plant_.rate.max)},
                                 {"run_length", range_json(random_.between(1, 4), random_.between(18, 30))}});
    json["peak_periods"] = peaks();
    json["interfaces"] = interfaces();
    place_depots();
    json["line_fill"] = fill();
    for (const int k : Indices(plant_.runs)) draw_run(k);
    json["refinery"] = refinery();
    json["depots"] = depots();
    json["max_market_rate"] = market_rate_;
    json["model"] = Json::object({{"new_slugs", plant_.runs}});
    return json;
  }

 private:
  int any_product() { return random_.below(plant_.products.size()); }
  int follower(int ahead) {
    int product = any_product();
    while (plant_.interfaces(ahead, product).forbidden) product = any_product();
    return product;
  }

  Json peaks() {
    Json list = Json::array();
    const int count = sizes_.whole("peaks");
    for (const int n : Indices(count)) {
      const double start = std::round(plant_.horizon * (n + random_.uniform(0.3, 0.6)) / count);
      list.push(Json::object({{"start", start},
                              {"end", start + random_.between(3, 7)},
                              {"cost_per_hour", 10 * random_.between(1, 20)}}));
    }
    return list;
  }

  // P1 is the buffer: it may stand next to anything.
  Json interfaces() {
    const int products = plant_.products.size();
    plant_.interfaces = Grid<2, Interface>(products, products);
    Json list = Json::array();
    for (const int a : Indices(products)) {
      for (const int b : Indices(products)) {
        if (a == b) continue;
        Interface& interface = plant_.interfaces(a, b);
        Json entry = Json::object({{"from", plant_.products[a]}, {"to", plant_.products[b]}});
        if (a > 0 && b > 0 && random_.chance(0.25)) {
          entry["forbidden"] = interface.forbidden = true;
        } else {
          entry["volume"] = interface.volume = random_.between(2, 8) / 4.0;
          entry["cost"] = random_.between(20, 90);
          if (random_.chance(0.3)) entry["changeover"] = random_.between(1, 2 * longest_changeover) / 2.0;
        }
        list.push(entry);
      }
    }
    return list;
  }

  void place_depots() {
    for (const int j : Indices(sizes_.whole("depots"))) {
      plant_.depots.add(numbered("D", j));
      const double segment = std::round(sizes_.number("segment") * random_.uniform(0.6, 1.4));
      plant_.positions.push_back((j == 0 ? 0 : plant_.positions.back()) + segment);
    }
  }

  Json fill() {
    constexpr int least_volume = 5;  // more than any interface
    const int line = static_cast<int>(plant_.line_volume());
    const int count = std::min(sizes_.whole("old_slugs"), line / least_volume);
    int front = line;
    for (const int i : Indices(count)) {
      const int left = count - i;
      const int spare = front - left * least_volume;
      const int volume = least_volume + (left == 1 ? spare : random_.between(0, 2 * spare / left));
      const int product = i == 0 ? any_product() : follower(plant_.fill.back().product);
      const double interface = i == 0 ? 0 : plant_.interfaces(plant_.fill.back().product, product).volume;
      plant_.fill.push_back({product, 1.0 * volume, interface, 1.0 * front});
      front -= volume;
    }
    for (const int i : Indices(count + plant_.runs)) plant_.slugs.add(numbered("S", i));
    Json list = Json::array();
    for (int i = count - 1; i >= 0; --i) {
      list.push(Json::object({{"name", plant_.slugs[i]},
                              {"product", plant_.products[plant_.fill[i].product]},
                              {"volume", plant_.fill[i].volume}}));
    }
    return list;
  }

  // Asks for random deliveries and keeps those that plug flow makes; the rest comes out at the last depot.
  void draw_run(int k) {
    Run run;
    run.product = follower(schedule_.product_of(plant_, plant_.slug_of(k) - 1));
    run.start = hours_per_run * k + longest_changeover;
    run.end = run.start + random_.between(5, 15);
    run.volume = plant_.rate.min * (run.end - run.start);
    for (const int i : Indices(plant_.slug_of(k) + 1)) {
      for (const int j : Indices(plant_.last_depot())) {
        if (random_.chance(0.4)) run.deliveries.push_back({i, j, 1.0 * random_.between(5, 30)});
      }
    }
    schedule_.runs.push_back(run);
    Run& drawn = schedule_.runs.back();
    RunFlow flow = replay(plant_, schedule_).back();
    // An interface must leave the line whole, so a run does not end in one.
    while (!flow.withdrawals.back().parcel.clean) {
      drawn.volume += 1;
      drawn.end = drawn.start + drawn.volume / plant_.rate.min;
      flow = replay(plant_, schedule_).back();
    }
    drawn.deliveries.clear();
    for (const Withdrawal& w : flow.withdrawals) {
      if (w.parcel.clean) drawn.deliveries.push_back({w.parcel.slug, w.depot, w.parcel.volume});
    }
  }

  Json refinery() {
    std::vector<Json> production;
    for (const int r : Indices(sizes_.whole("production"))) {
      // Products take turns, and the runs of one product do not overlap.
      const int rounds = (sizes_.whole("production") - 1) / plant_.products.size() + 1;
      const int round = r / plant_.products.size();
      const double span = plant_.horizon / rounds;
      const double start = std::floor(span * (round + random_.uniform(0, 0.6)));
      const double end = std::floor(std::max(start + 1, start + span * random_.uniform(0.2, 0.4)));
      const Production run{r % plant_.products.size(), start, end, random_.between(1, 4) * (end - start)};
      plant_.production.push_back(run);
      production.push_back(Json::object({{"name", numbered("R", r)},
                                         {"product", plant_.products[run.product]},
                                         {"start", run.start},
                                         {"end", run.end},
                                         {"volume", run.volume}}));
    }
    Json tanks = Json::object();
    for (const int p : indices_of(plant_.products)) {
      LevelCurve change;
      for (const Production& run : plant_.production) {
        if (run.product == p) change.add(run.start, run.end, run.volume);
      }
      for (const Run& run : schedule_.runs) {
        if (run.product == p) change.add(run.start, run.end, -run.volume);
      }
      const double min = 50;
      const double initial = std::ceil(min - change.lowest(plant_.horizon).value) + random_.between(0, 80);
      const double max = std::ceil(initial + change.highest(plant_.horizon).value) + random_.between(0, 80);
      tanks[plant_.products[p]] = Json::object({{"initial", initial},
                                                {"level", range_json(min, max)},
                                                {"holding_cost", random_.between(5, 20) / 1000.0}});
    }
    return Json::object({{"tanks", tanks}, {"production", Json::array(production)}});
  }

  // The demand is spread evenly over the runs. Null where the depot has no tank for the product.
  Json tank(int depot, int product) {
    std::vector<double> received;
    double total = 0;
    for (const Run& run : schedule_.runs) {
      for (const Delivery& d : run.deliveries) {
        if (d.depot == depot && schedule_.product_of(plant_, d.slug) == product) total += d.volume;
      }
      received.push_back(total);
    }
    if (total == 0 && random_.chance(0.4)) return {};
    const double demand = std::round(total * random_.uniform(0.7, 1.1)) + random_.between(0, 30);
    Range change{0, 0};
    for (const int k : indices_of(received)) {
      const double sold = demand * (k + 1) / plant_.runs;
      const double window = schedule_.runs[k].end - (k == 0 ? 0 : schedule_.runs[k - 1].end);
      market_rate_ = std::max(market_rate_, std::ceil(demand / plant_.runs / window));
      change = {std::min(change.min, received[k] - sold), std::max(change.max, received[k] - sold)};
    }
    const double min = 10 * random_.between(1, 5);
    const double initial = std::ceil(min - change.min) + random_.between(0, 10);
    return Json::object(
        {{"initial", initial},
         {"level", range_json(min, std::ceil(initial + change.max) + random_.between(5, 40))},
         {"demand", demand},
         {"pumping_cost", (random_.between(30, 45) + std::round(plant_.positions[depot] / 12)) / 10},
         {"holding_cost", random_.between(10, 40) / 1000.0}});
  }

  Json depots() {
    Json list = Json::array();
    for (const int j : indices_of(plant_.depots)) {
      Json tanks = Json::object();
      for (const int p : indices_of(plant_.products)) {
        if (Json entry = tank(j, p); !entry.is_null()) tanks[plant_.products[p]] = std::move(entry);
      }
      list.push(
          Json::object({{"name", plant_.depots[j]}, {"position", plant_.positions[j]}, {"tanks", tanks}}));
    }
    return list;
  }

  Random& random_;
  const Parameters& sizes_;
  Plant plant_;  // as much of it as the replay needs
  Schedule schedule_;
  double market_rate_ = 2;
};

}  // namespace

PlantGenerator generator() {
  return generator_with<Generator>(
      {{"products", 4, "products", 1, 60},
       {"depots", 3, "depots along the line", 1, 60},
       {"slugs", 4, "new slugs", 1, 200},
       {"old_slugs", 4, "slugs in the initial fill", 1, 200},
       {"segment", 120, "the mean line volume between two depots; a run pumps about 50", 10, 100'000},
       {"peaks", 1, "peak periods", 0, 200},
       {"production", 3, "production runs at the refinery", 0, 200}});
}

}  // namespace bough::pipeline
