// Our form. It rests on two facts about any schedule of the paper's model:
//  - A run whose tanks are never lifted again can be dropped, so the last event has no run.
//  - A parcel can move to the event before, with its times unchanged, unless its tank is filled there or its
//    order lifts there. So an order's first parcel is at the first event or right after the run that fills
//    its tank, and an order in one parcel needs no times of its own.
#include <algorithm>
#include <functional>

#include "bough/formulations/common/event_order.hpp"
#include "bough/formulations/shipping/plant_shortfall.hpp"
#include "bough/formulations/shipping/variables.hpp"

namespace bough::shipping {
namespace {

class Tight {
 public:
  Tight(ModelBuilder& model, const Plant& plant, Variables& v)
      : model_(model),
        plant_(plant),
        v_(v),
        runs_(v.events - 1),
        closing_(std::ranges::max(plant.orders, {}, &Order::due).due) {}

  void build() {
    declare_roles(model_);
    add_columns();
    add_blender(model_, plant_, v_, runs_, closing_);
    add_tank_balances(model_, plant_, v_);
    model_.block("tank use");
    for (const int p : indices_of(plant_.tanks)) add_tank_use(p);
    model_.block("least levels");
    for (const int p : indices_of(plant_.tanks)) add_least_level(p);
    add_parcels(model_, plant_, v_, RowUse::lazy);
    model_.dominance_block("earliest events");
    for (const int o : indices_of(plant_.orders)) add_earliest_events(o);
    model_.block("order times");
    for (const int o : indices_of(plant_.orders)) whole(o) ? add_deadline(o) : add_parcel_times(o);
    model_.block("order in a tank");
    for (const int p : indices_of(plant_.tanks)) {
      add_lifts_after_fills(p);
      add_fills_after_lifts(p);
    }
    model_.block("progress");
    for (const int s : indices_of(plant_.products)) add_progress(s);
    add_components(model_, plant_, v_, runs_);
    add_demand_bounds(model_, plant_, v_, last_run_shortfall(plant_));
    declare_structure(model_, plant_, v_);
  }

 private:
  bool whole(int o) const { return v_.liftings[o].whole(); }

  LinearSum parcel_end(int o, int n) const {
    return v_.Ts_order(o, n) + lifted_at(plant_, v_, o, n) / plant_.orders[o].lifting_rate;
  }

  LinearSum parcels_of(int o) const {
    return sum(Indices(v_.events), [&](int n) { return parcels_at(plant_, v_, o, n); });
  }

  void add_columns() {
    for (const int n : Indices(v_.events)) {
      for (const int s : indices_of(plant_.products)) {
        const std::vector<int>& orders = plant_.products[s].orders;
        if (n < runs_ && !orders.empty()) add_run_columns(model_, plant_, v_, s, n);
        for (const int o : orders) {
          for (const int p : v_.liftings[o].tanks) add_parcel_columns(model_, plant_, v_, o, p, n, !whole(o));
        }
      }
    }
  }

  // A tank serves the product that it was last filled with. That follows from z2, so `serves` need not be
  // declared whole; it bounds the level before the lifts, as (22) does.
  void add_tank_use(int p) {
    const Tank& tank = plant_.tanks[p];
    std::vector<LinearSum> by_event(v_.events);
    for (const int s : tank.products) {
      const Product& product = plant_.products[s];
      LinearSum served = s == tank.initial_product ? 1 : 0;
      for (const int n : Indices(v_.events)) {
        const Var z2 = v_.z2(s, p, n);
        LinearSum serves = served;
        if (n < runs_) {
          serves = model_.continuous({"serves", product.name, tank.name, n + 1}, 0, 1);
          by_event[n] += serves;
          model_.add({"switch_by_fill", product.name, tank.name, n + 1}, serves <= served + z2);
          model_.add({"fill_serves", product.name, tank.name, n + 1}, z2 <= serves, RowUse::lazy);
          model_.add({"eq22_most_level", product.name, tank.name, n + 1},
                     level_before(plant_, v_, s, p, n) + v_.blnd(s, p, n) <= tank.capacity.max * serves);
        }
        for (const int o : product.orders) {
          if (!v_.z1(o, p, n)) continue;
          model_.add({"eq29_fill_or_lift", plant_.order_names[o], tank.name, n + 1},
                     v_.z1(o, p, n) + z2 <= serves, RowUse::lazy);
        }
        served = serves;
      }
    }
    for (const int n : Indices(runs_)) model_.add({"one_product", tank.name, n + 1}, by_event[n] <= 1);
  }

  void add_least_level(int p) {
    const Tank& tank = plant_.tanks[p];
    if (tank.capacity.min == 0) return;
    for (const int n : Indices(v_.events)) {
      const Var stocked = v_.stocked(p, n) =
          model_.binary({"stocked", tank.name, n + 1}, tag_of(model_, role::consequence, p, n, -1));
      const LinearSum level = sum(tank.products, [&](int s) { return v_.b(s, p, n); });
      model_.add({"eq22_least_level", tank.name, n + 1}, level >= tank.capacity.min * stocked, RowUse::lazy);
      model_.add({"empty", tank.name, n + 1}, level <= tank.capacity.max * stocked, RowUse::lazy);
    }
  }

  void add_earliest_events(int o) {
    const Order& order = plant_.orders[o];
    for (const int n : Indices(1, v_.events)) {
      for (const int p : v_.liftings[o].tanks) {
        LinearSum reasons = v_.z2(order.product, p, n - 1);
        if (!whole(o)) reasons += parcels_at(plant_, v_, o, n - 1) - v_.z1(o, p, n - 1);
        model_.add({"earliest_event", order.name, plant_.tank_names[p], n + 1}, v_.z1(o, p, n) <= reasons,
                   RowUse::lazy);
      }
      LinearSum reasons = v_.z3(order.product, n - 1);
      if (!whole(o)) reasons += parcels_at(plant_, v_, o, n - 1);
      model_.add({"earliest_event", order.name, n + 1}, parcels_at(plant_, v_, o, n) <= reasons,
                 RowUse::lazy);
    }
  }

  // An order in one parcel, lifted at event n + 1, waits for the run at n.
  void add_deadline(int o) {
    const Order& order = plant_.orders[o];
    if (order.release > order.latest_start() + tolerance::zero) {
      model_.add({"eq25e_window", order.name}, parcels_of(o) <= 0);
      return;
    }
    for (const int n : Indices(runs_)) {
      model_.add({"eq25e_due", order.name, n + 1},
                 v_.Tf(n) <= closing_ - (closing_ - order.latest_start()) * parcels_at(plant_, v_, o, n + 1),
                 RowUse::lazy);
    }
  }

  void add_parcel_times(int o) {
    const Order& order = plant_.orders[o];
    const Lifting& lifting = v_.liftings[o];
    EventChain times{order.name};
    for (const int n : Indices(v_.events)) {
      const Var start = v_.Ts_order(o, n) =
          model_.continuous({"Ts", order.name, n + 1}, order.release, order.due);
      const LinearSum lifts = parcels_at(plant_, v_, o, n);
      times.events.push_back({lifts, start, parcel_end(o, n)});
      if (n == 0) continue;
      // After an idle event, a parcel comes from a tank filled at that event.
      const LinearSum resumes = lifts - parcels_at(plant_, v_, o, n - 1);
      model_.add({"resume_after_run", order.name, n + 1},
                 start >= v_.Tf(n - 1) - (closing_ - order.release) * (1 - resumes), RowUse::lazy);
    }
    add_succession(model_, "eq25a_next_parcel", times);
    model_.add({"eq25e_due", order.name}, times.events.back().end <= order.due);
    model_.add({"parcel_count", order.name},
               between(lifting.fewest_parcels, parcels_of(o), lifting.most_parcels));
  }

  // Equation (33a), which only split orders need.
  void add_lifts_after_fills(int p) {
    std::vector<EventChain> fills{{"blender"}};
    for (const int n : Indices(runs_)) {
      fills[0].events.push_back({filled(plant_, v_, p, n), v_.Ts(n), v_.Tf(n)});
    }
    std::vector<EventChain> lifts;
    for (const int o : indices_of(plant_.orders)) {
      if (!v_.lift(o, p, 0)) continue;
      EventChain& lift = lifts.emplace_back(EventChain{plant_.order_names[o]});
      for (const int n : Indices(v_.events)) {
        lift.events.push_back({v_.z1(o, p, n), v_.Ts_order(o, n), parcel_end(o, n)});
      }
    }
    add_precedence_by_clock(model_, "eq33a_filled", plant_.tank_names[p], fills, lifts, closing_,
                            RowUse::lazy);
  }

  // Equation (33b). The clock only holds back later runs, so it may be as late as the run before it.
  void add_fills_after_lifts(int p) {
    const Tank& tank = plant_.tanks[p];
    Var previous;
    for (const int n : Indices(runs_ - 1)) {
      const Var clock = model_.continuous({"lifted", tank.name, n + 1}, 0, closing_);
      if (previous) model_.add({"eq33b_clock_rises", tank.name, n + 1}, clock >= previous, RowUse::lazy);
      model_.add({"eq33b_fill_after", tank.name, n + 2},
                 v_.Ts(n + 1) >= clock - closing_ * (1 - filled(plant_, v_, p, n + 1)), RowUse::lazy);
      for (const int o : indices_of(plant_.orders)) {
        if (v_.z1(o, p, n)) add_parcel_before(clock, o, p, n);
      }
      previous = clock;
    }
  }

  void add_parcel_before(Var clock, int o, int p, int n) {
    const Order& order = plant_.orders[o];
    const std::string& tank = plant_.tank_names[p];
    const LinearSum earliest_end =
        order.release * v_.z1(o, p, n) + lifted(plant_, v_, o, p, n) / order.lifting_rate;
    model_.add({"eq33b_released", order.name, tank, n + 1}, clock >= earliest_end, RowUse::lazy);
    if (whole(o) && n == 0) return;
    const LinearSum end = whole(o) ? v_.Tf(n - 1) + order.duration() * v_.z1(o, p, n)
                                   : parcel_end(o, n) - order.due * (1 - v_.z1(o, p, n));
    model_.add({"eq33b_lifted", order.name, tank, n + 1}, clock >= end, RowUse::lazy);
  }

  // The most that an order can lift from tanks that no run has filled.
  double most_from_stock(int o) const {
    const Order& order = plant_.orders[o];
    std::vector<double> stocks;
    for (const int p : v_.liftings[o].tanks) {
      const double stock = plant_.tanks[p].initial(order.product);
      if (!above(order.parcel(plant_.tanks[p]).min, stock)) stocks.push_back(stock);
    }
    std::ranges::sort(stocks, std::greater{});
    double total = 0;
    for (const int k : Indices(std::min(count_of(stocks), v_.liftings[o].most_parcels))) total += stocks[k];
    return std::min(total, order.amount);
  }

  // `ahead` is the part of a split order that comes before its first parcel from a tank filled at n or later;
  // the rest starts after the run at n. Adds to `reserved` what of it is still in the tanks after each event.
  void add_order_progress(int o, std::vector<LinearSum>& reserved) {
    const Order& order = plant_.orders[o];
    Var before;
    LinearSum lifted_before;
    for (const int n : Indices(runs_)) {
      const Var ahead =
          model_.continuous({"ahead", order.name, n + 1}, 0, n == 0 ? most_from_stock(o) : order.amount);
      const Var unlifted = model_.continuous({"unlifted", order.name, n + 1}, 0, order.amount);
      const Var waits = v_.waits(o, n) =
          model_.binary({"waits", order.name, n + 1}, tag_of(model_, role::wait, -1, n, o));
      const LinearSum rest = order.amount - ahead;
      model_.add({"ahead_covers", order.name, n + 1},
                 ahead - unlifted == lifted_before + lifted_at(plant_, v_, o, n));
      model_.add({"most_rest", order.name, n + 1}, rest <= order.amount * waits);
      model_.add({"least_rest", order.name, n + 1}, rest >= v_.liftings[o].least_parcel * waits,
                 RowUse::lazy);
      model_.add({"rest_in_time", order.name, n + 1},
                 v_.Tf(n) + rest / order.lifting_rate <= closing_ - (closing_ - order.due) * waits);
      if (n > 0) {
        const Var run = v_.z3(order.product, n - 1);
        model_.add({"ahead_rises", order.name, n + 1}, ahead >= before, RowUse::lazy);
        model_.add({"ahead_by_run", order.name, n + 1}, ahead <= before + order.amount * run, RowUse::lazy);
        model_.add({"waits_falls", order.name, n + 1}, waits <= v_.waits(o, n - 1), RowUse::lazy);
        model_.add({"waits_until_run", order.name, n + 1}, waits >= v_.waits(o, n - 1) - run, RowUse::lazy);
      }
      before = ahead;
      lifted_before = ahead - unlifted;
      reserved[n] += unlifted;
    }
  }

  // Rows that every schedule satisfies, and that tie the runs' times to their volumes without naming a tank:
  // the bound rises as soon as the sequence of products is known.
  void add_progress(int s) {
    const Product& product = plant_.products[s];
    if (std::ranges::all_of(product.orders, [&](int o) { return whole(o); })) return;
    std::vector<LinearSum> reserved(runs_);
    for (const int o : product.orders) {
      if (!whole(o)) add_order_progress(o, reserved);
    }
    for (const int n : Indices(runs_)) {
      const LinearSum older = sum(product.tanks, [&](int p) { return v_.b(s, p, n) - v_.blnd(s, p, n); });
      model_.add({"ahead_in_stock", product.name, n + 1}, reserved[n] <= older);
    }
  }

  ModelBuilder& model_;
  const Plant& plant_;
  Variables& v_;
  int runs_;        // the events at which the blender may run
  double closing_;  // the last due date
};

}  // namespace

void add_tight(ModelBuilder& model, const Plant& plant, Variables& v) { Tight(model, plant, v).build(); }

}  // namespace bough::shipping
