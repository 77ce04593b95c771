// Draws a schedule first and the plant around it, so that the plant is feasible. The schedule runs the
// blender above its nominal rate and the windows hug its parcels, so that the optimum is often positive.
#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/formulations/common/generator.hpp"
#include "bough/formulations/shipping/family.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::shipping {
namespace {

constexpr double nominal_rate = 5;
constexpr double highest_rate = 10;
constexpr double least_run_time = 4;
constexpr int least_run = 20;  // their product
constexpr int least_parcel = 2;

class Generator {
 public:
  Generator(Random& random, const Parameters& sizes)
      : random_(random),
        products_(sizes.whole("products")),
        runs_(sizes.whole("runs")),
        wanted_(sizes.whole("orders")),
        tanks_(std::max(sizes.whole("tanks"), products_)),
        made_(products_) {}

  Json draw() {
    for (const int p : indices_of(tanks_)) draw_tank(p);
    for (event_ = 0; event_ <= runs_; ++event_) {
      lift_some();
      if (event_ < runs_) blend();
    }
    double horizon = 0;
    Json orders = Json::array();
    for (const int o : indices_of(orders_)) orders.push(order_json(o, horizon));
    Json instance =
        Json::object({{"units", Json::object({{"time", "h"}, {"volume", "kbbl"}})},
                      {"horizon", std::max(horizon, std::ceil(clock_))},
                      {"blender", Json::object({{"rate", nominal_rate}, {"min_run_time", least_run_time}})},
                      {"components", components_json()}});
    if (random_.chance(0.8)) instance["blender"]["max_rate"] = highest_rate;
    for (const int s : Indices(products_)) {
      const double share = first_share(s);
      instance["products"].push(Json::object(
          {{"name", numbered("P", s)}, {"recipe", Json::object({{"C1", share}, {"C2", 1 - share}})}}));
    }
    for (const int p : indices_of(tanks_)) instance["product_tanks"].push(tank_json(p));
    instance["orders"] = std::move(orders);
    instance["model"] = Json::object({{"event_points", runs_ + 1}});
    return instance;
  }

 private:
  // Volumes are whole numbers, so that a tank empties exactly.
  struct TankState {
    int min;
    int max;
    std::vector<int> products;
    int initial_product;
    int initial;
    int product;
    int level;
    double filled = 0;  // when its last fill ends, and its last lift
    double lifted = 0;
    int lifted_at = -1;  // the event of that lift
  };
  struct OrderState {
    int product;
    int lifting_rate;
    double start;
    double end = 0;
    int amount = 0;
    int smallest = 0;
    int event = -1;
    std::vector<int> tanks;
  };

  // The share of component C1, in quarters so that recipes add up exactly.
  static double first_share(int s) { return 0.25 * (1 + s % 3); }

  void draw_tank(int p) {
    TankState& tank = tanks_[p];
    tank.min = random_.between(0, least_parcel);
    tank.max = random_.between(50, 90);
    tank.product = tank.initial_product = p % products_;
    tank.products = {tank.product};
    if (const int other = random_.below(products_); other != tank.product) tank.products.push_back(other);
    // The first tank always has stock, so that there is always an order.
    tank.level = tank.initial = p > 0 && random_.chance(0.3) ? 0 : random_.between(5, 30);
  }

  // Spreads the orders evenly over the events, and leaves a tank free for the next run where it can.
  void lift_some() {
    const int target = (wanted_ * (event_ + 1) + runs_) / (runs_ + 1);
    std::vector<int> stocked;
    for (const int p : indices_of(tanks_)) {
      if (tanks_[p].level >= least_parcel) stocked.push_back(p);
    }
    random_.shuffle(stocked);
    if (event_ < runs_ && stocked.size() == tanks_.size() && stocked.size() > 1) stocked.pop_back();
    for (const int p : stocked) {
      const bool fresh = tanks_[p].filled == clock_ && event_ > 0;
      if (!fresh && !orders_.empty() && random_.chance(0.4)) continue;
      while (tanks_[p].level >= least_parcel && lift(p, count_of(orders_) < target) && random_.chance(0.6)) {
      }
    }
  }

  // Adds a parcel from the tank to an order of the event before, or to a new one.
  bool lift(int p, bool may_open) {
    TankState& tank = tanks_[p];
    auto order = std::ranges::find_if(orders_, [&](const OrderState& known) {
      return known.product == tank.product && known.event == event_ - 1 && known.tanks.size() < 3 &&
             std::ranges::find(known.tanks, p) == known.tanks.end();
    });
    if (order == orders_.end() || (may_open && random_.chance(0.3))) {
      if (!may_open) return false;
      order = orders_.insert(orders_.end(), {tank.product, random_.between(8, 30), tank.filled});
    }
    int amount = random_.between(least_parcel, tank.level);
    if (tank.level - amount < least_parcel || random_.chance(0.6)) amount = tank.level;
    order->end = std::max(order->end, tank.filled) + static_cast<double>(amount) / order->lifting_rate;
    order->smallest = order->tanks.empty() ? amount : std::min(order->smallest, amount);
    order->amount += amount;
    order->event = event_;
    order->tanks.push_back(p);
    tank.level -= amount;
    tank.lifted = std::max(tank.lifted, order->end);
    tank.lifted_at = event_;
    return true;
  }

  // Fills one or two of the tanks that are not lifted at this event; the blender idles if there is none.
  void blend() {
    std::vector<int> free;
    for (const int p : indices_of(tanks_)) {
      if (tanks_[p].lifted_at < event_ && tanks_[p].max - tanks_[p].level >= least_run) free.push_back(p);
    }
    if (free.empty()) return;
    random_.shuffle(free);
    const TankState& first = tanks_[free[0]];
    const int s = first.level > 0 ? first.product : first.products[random_.below(count_of(first.products))];
    std::erase_if(free, [&](int p) { return p != free[0] && tanks_[p].product != s; });
    free.resize(std::min(count_of(free), random_.between(1, 2)));
    int volume = 0;
    for (const int p : free) {
      TankState& tank = tanks_[p];
      const int amount = random_.between(least_run, tank.max - tank.level);
      tank.product = s;
      tank.level += amount;
      volume += amount;
      clock_ = std::max(clock_, tank.lifted);
    }
    clock_ += volume / random_.uniform(nominal_rate, highest_rate);
    for (const int p : free) tanks_[p].filled = clock_;
    made_[s] += volume;
    largest_run_ = std::max(largest_run_, volume);
    double used = 0;
    for (const int product : Indices(products_)) used += first_share(product) * made_[product];
    supply_rate_ = std::max(supply_rate_, (used - first_stock) / clock_);
  }

  Json order_json(int o, double& horizon) {
    const OrderState& order = orders_[o];
    const double due = std::ceil(order.end + random_.uniform(0, 1));
    horizon = std::max(horizon, due);
    Json json = Json::object({{"name", numbered("o", o)},
                              {"product", numbered("P", order.product)},
                              {"amount", order.amount},
                              {"lifting_rate", order.lifting_rate},
                              {"release", std::max(0.0, std::floor(order.start - random_.uniform(0, 8)))},
                              {"due", due}});
    if (random_.chance(0.9)) json["max_parcels"] = count_of(order.tanks) + (random_.chance(0.2) ? 1 : 0);
    if (random_.chance(0.5)) json["min_parcel"] = order.smallest / 2;
    return json;
  }

  Json tank_json(int p) const {
    const TankState& tank = tanks_[p];
    Json json = Json::object({{"name", numbered("T", p)}, {"capacity", range_json(tank.min, tank.max)}});
    for (const int s : tank.products) json["products"].push(numbered("P", s));
    if (tank.initial > 0) {
      json["initial"] =
          Json::object({{"product", numbered("P", tank.initial_product)}, {"amount", tank.initial}});
    }
    return json;
  }

  // C1 may have a limited supply, and C2 limited draws; a quarter of a least run is the least that any run
  // takes.
  Json components_json() {
    Json first = Json::object(
        {{"name", "C1"}, {"tanks", Json::array({Json::object({{"name", "c1"}, {"initial", first_stock}})})}});
    if (random_.chance(0.5)) first["max_supply_rate"] = std::ceil(10 * supply_rate_ + 1) / 10;
    Json tank = Json::object({{"name", "c2"}});
    if (random_.chance(0.3)) {
      tank["draw_per_run"] = range_json(least_run / 4.0, std::max(least_run, largest_run_));
    }
    return Json::array({first, Json::object({{"name", "C2"}, {"tanks", Json::array({tank})}})});
  }

  static constexpr int first_stock = 10;

  Random& random_;
  int products_;
  int runs_;
  int wanted_;
  std::vector<TankState> tanks_;
  std::vector<OrderState> orders_;
  std::vector<int> made_;  // by product
  int event_ = 0;
  double clock_ = 0;  // when the last run ends
  int largest_run_ = 0;
  double supply_rate_ = 0;
};

}  // namespace

PlantGenerator generator() {
  return generator_with<Generator>(
      {{"orders", 8, "orders, at most", 1, 1000},
       {"products", 3, "products", 1, 60},
       {"tanks", 6, "product tanks; at least one for each product", 1, 120},
       {"runs", 4, "blender runs, at most; there is one more event point", 1, 199}});
}

}  // namespace bough::shipping
