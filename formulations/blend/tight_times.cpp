// Delivery times in `tight`, in place of equations 47a to 51, 53 and 54. All deliveries of a slot share one
// instant, its service time: they start with the slot or, with simultaneous receipt, end with it. So releases
// are decided once for each slot boundary, and tardiness once for each order and slot, not for each tank.
#include <algorithm>

#include "bough/formulations/blend/variables.hpp"

namespace bough::blend {
namespace {

// The earliest service time at which any of the order can be delivered.
double ready_time(const Plant& plant, const Order& order) {
  const double ready = order.release + (plant.simultaneous ? order.least_piece / order.rate : 0);
  return above(ready, plant.horizon) ? ready : std::min(ready, plant.horizon);
}

class DeliveryTimes {
 public:
  DeliveryTimes(ModelBuilder& model, const Plant& plant, Variables& v)
      : model_(model), plant_(plant), v_(v) {}

  void build() {
    for (const Order& order : plant_.orders) v_.marks.push_back(ready_time(plant_, order));
    std::ranges::sort(v_.marks);
    v_.marks.erase(std::unique(v_.marks.begin(), v_.marks.end()), v_.marks.end());
    v_.reached = Grid<2>(count_of(v_.marks), v_.slot_count());
    for (const int t : Indices(v_.slot_count() - 1)) add_boundary(t);
    for (const int r : indices_of(plant_.orders)) {
      const Order& order = plant_.orders[r];
      const int mark =
          static_cast<int>(std::ranges::find(v_.marks, ready_time(plant_, order)) - v_.marks.begin());
      add_order(r, mark);
      if (charged(order)) add_waiting(r, mark);
    }
  }

 private:
  bool charged(const Order& order) const { return plant_.tardiness_cost > 0 && order.due < plant_.horizon; }

  // Whether the service time of slot t is at the mark or later.
  LinearSum reached(int mark, int t) const {
    const int boundary = plant_.simultaneous ? t : t - 1;
    if (boundary >= 0 && v_.reached(mark, boundary)) return v_.reached(mark, boundary);
    return v_.marks[mark] <= (boundary < 0 ? 0 : plant_.horizon) ? 1 : 0;
  }

  // The end of slot t lies between the last mark that it has reached and the next.
  void add_boundary(int t) {
    model_.block("slot boundaries");
    LinearSum earliest;
    LinearSum latest = plant_.horizon;
    double previous = 0;
    for (const int m : indices_of(v_.marks)) {
      const double time = v_.marks[m];
      if (time <= 0 || time > plant_.horizon) continue;
      const double next =
          m + 1 < count_of(v_.marks) ? std::min(v_.marks[m + 1], plant_.horizon) : plant_.horizon;
      const Var here = v_.reached(m, t) =
          model_.binary({"reached", m + 1, t + 1}, {v_.roles.boundary, -1, t, m});
      earliest += (time - previous) * here;
      latest -= (next - time) * (1 - here);
      if (previous > 0) model_.add({"marks_in_order", m + 1, t + 1}, here <= v_.reached(m - 1, t));
      if (t > 0) model_.add({"slots_in_order", m + 1, t + 1}, v_.reached(m, t - 1) <= here);
      previous = time;
    }
    model_.add({"after_mark", t + 1}, v_.CT(t) >= earliest);
    model_.add({"before_next_mark", t + 1}, v_.CT(t) <= latest);
  }

  void add_order(int r, int mark) {
    model_.block("delivery times");
    const Order& order = plant_.orders[r];
    const std::string& name = plant_.order_names[r];
    const double longest = std::min(order.amount / order.rate, plant_.horizon - order.release);
    LinearSum so_far;
    for (const int t : v_.slots) {
      if (charged(order) && t > 0) {
        const Var open = v_.open(r, t) = model_.binary({"open", name, t + 1}, {v_.roles.open, -1, t, r});
        model_.add({"done_unless_open", name, t + 1}, so_far >= order.amount * (1 - open), RowUse::lazy);
        if (t > 1) model_.add({"stays_done", name, t + 1}, open <= v_.open(r, t - 1), RowUse::lazy);
      }
      const Var duration =
          model_.continuous({"duration", name, t + 1}, 0, longest);  // of its longest delivery
      for (const int j : plant_.products[order.product].tanks) {
        model_.add({"duration", name, plant_.tank_names[j], t + 1}, v_.UR(r, j, t) <= order.rate * duration,
                   RowUse::lazy);
        so_far += v_.UR(r, j, t);
      }
      model_.add({"eq47a_within_slot", name, t + 1}, duration <= v_.CT(t) - v_.ST(t), RowUse::lazy);
      model_.add({"released", name, t + 1}, so_far <= order.amount * reached(mark, t));
      if (plant_.simultaneous) {
        model_.add({"eq53_release", name, t + 1}, v_.CT(t) - duration >= order.release * reached(mark, t),
                   RowUse::lazy);
      }
      if (charged(order)) add_tardiness(r, mark, t, duration, longest);
    }
  }

  // The first row is exact, but its big-M lets the LP deliver much of the order late for nothing. The others
  // have none once the boundary is placed among the marks.
  void add_tardiness(int r, int mark, int t, Var duration, double longest) {
    const Order& order = plant_.orders[r];
    const std::string& name = plant_.order_names[r];
    const LinearSum open = t > 0 ? LinearSum(v_.open(r, t)) : LinearSum(1);
    const LinearSum service = plant_.simultaneous ? LinearSum(v_.CT(t)) : v_.ST(t);
    // How long the deliveries go on after the service time, and the most that can be.
    const LinearSum after = plant_.simultaneous ? LinearSum() : LinearSum(duration);
    const double most = plant_.simultaneous ? 0 : longest;
    model_.add({"tardiness", name, t + 1},
               v_.TD(r) >= service + after - order.due - (plant_.horizon - order.due) * (1 - open),
               RowUse::lazy);
    int rows = 0;
    for (const int m : Indices(mark, count_of(v_.marks))) {
      const double late = v_.marks[m] - order.due;
      if (late + most <= 0 || reached(m, t).terms().empty() || ++rows > most_marks_late) continue;
      model_.add({"late_at_mark", name, t + 1, m + 1},
                 v_.TD(r) >= after + late * open - (most + std::max(0.0, late)) * (1 - reached(m, t)),
                 RowUse::lazy);
    }
  }

  // An order waits for the first service time after it is ready. With few slots that is a p-median problem on
  // a line, and these are its Benders cuts: the order is as late as at mark m, less what each earlier service
  // saves.
  void add_waiting(int r, int mark) {
    model_.block("waiting");
    const Order& order = plant_.orders[r];
    const double tanks = count_of(plant_.products[order.product].tanks);
    const double pumping = plant_.simultaneous ? 0 : order.amount / (order.rate * tanks);
    const auto lateness = [&](int m) { return std::max(0.0, v_.marks[m] + pumping - order.due); };
    const auto services_from = [&](int m) { return sum(v_.slots, [&](int t) { return reached(m, t); }); };
    const int last = std::min(count_of(v_.marks), mark + most_marks_waited);
    LinearSum saved;
    for (const int m : Indices(mark, last)) {
      if (m > mark) {
        if (lateness(m) == 0) continue;
        saved += (lateness(m) - lateness(m - 1)) * (services_from(mark) - services_from(m));
      }
      model_.add({"waits", plant_.order_names[r], m + 1}, v_.TD(r) >= lateness(m) - saved, RowUse::lazy);
    }
  }

  // The cuts grow denser with each mark, and the later ones seldom bind.
  static constexpr int most_marks_waited = 24;
  static constexpr int most_marks_late = 6;

  ModelBuilder& model_;
  const Plant& plant_;
  Variables& v_;
};

}  // namespace

void add_delivery_times(ModelBuilder& model, const Plant& plant, Variables& v) {
  DeliveryTimes(model, plant, v).build();
}

}  // namespace bough::blend
