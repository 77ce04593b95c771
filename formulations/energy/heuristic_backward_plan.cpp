// Builds a schedule backwards, stage by stage. The storage units are shared out among the products that are
// due, and the machines make those at the cheapest times of the stage. What does not fit must be in stock
// when the stage begins, and so is due from the stage before. Where that cannot be, a few stages are drawn
// again.
#include "bough/formulations/energy/heuristic_backward_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bough/formulations/energy/schedule_timetable.hpp"

namespace bough::energy {
namespace {

constexpr int most_stages_redrawn = 4;
constexpr int looks_per_work = 100;

// What one storage unit does in a stage, beside giving up its initial stock.
struct UnitUse {
  int product = -1;
  double opening = 0;
  double out = 0;
  double left = 0;

  double peak() const { return out + left; }
};

struct StagePlan {
  std::vector<UnitUse> units;
  std::vector<Slot> slots;
};

class BackwardPlan {
 public:
  BackwardPlan(const Plant& plant, const Calendar& calendar, const PlanningCall& call)
      : plant_(plant),
        calendar_(calendar),
        call_(call),
        stages_(calendar_.stages.size()),
        windows_(calendar_.stages.size()),
        old_stock_(count_of(plant.storages), count_of(calendar_.stages) + 1),
        net_demand_(count_of(calendar_.stages), plant.products.size()),
        joint_rate_(plant.products.size()) {
    for (const Window& window : plant.time == Time::discrete ? calendar_.intervals : calendar_.pieces) {
      windows_[window.stage].push_back(window);
    }
    for (const Process& process : plant.processes) joint_rate_[process.product] += process.rate;
    for (const Demand& demand : plant.demands) dust_ = std::max(dust_, tolerance::zero * demand.amount);
    dispatch_old_stock();
  }

  std::optional<Schedule> run() {
    const int last = count_of(stages_) - 1;
    int troubled_from = last + 1;  // the stages from this one on have been drawn more than once
    for (int k = last; k >= 0;) {
      if (call_.meter.work() >= call_.work || call_.meter.stopped()) return std::nullopt;
      thrifty_ = call_.number == 0 && k < troubled_from;
      if (plan_stage(k)) {
        --k;
      } else {
        troubled_from = std::min(troubled_from, k);
        k = call_.random.chance(0.01) ? last : std::min(last, k + call_.random.below(most_stages_redrawn));
      }
    }
    return schedule();
  }

 private:
  // Initial stock leaves with the first demands, which frees its units soonest.
  void dispatch_old_stock() {
    std::vector<int> units(plant_.storages.size());
    std::iota(units.begin(), units.end(), 0);
    std::ranges::stable_sort(units, {}, [&](int s) { return plant_.storages[s].initial_amount; });
    for (const int s : units) old_stock_(s, 0) = plant_.storages[s].initial_amount;
    for (const int k : indices_of(stages_)) {
      for (const int p : indices_of(plant_.products)) net_demand_(k, p) = calendar_.stages[k].demand[p];
      for (const int s : units) {
        if (old_stock_(s, k) == 0) continue;
        double& demand = net_demand_(k, plant_.storages[s].initial_product);
        const double given = std::min(demand, old_stock_(s, k));
        demand -= given;
        old_stock_(s, k + 1) = old_stock_(s, k) - given;
      }
    }
  }

  double noisy(double value) const { return thrifty_ ? value : value * call_.random.uniform(0.2, 1); }

  bool plan_stage(int k) {
    StagePlan& plan = stages_[k] = {std::vector<UnitUse>(plant_.storages.size())};
    call_.meter.add(1 + count_of(plan.units) * plant_.products.size() / looks_per_work);
    if (!share_out_units(k)) return false;
    std::vector<double> wanted(plant_.products.size());
    for (const UnitUse& unit : plan.units) {
      if (unit.product >= 0) wanted[unit.product] += unit.peak();
    }
    make(k, wanted);
    for (const int p : indices_of(wanted)) {
      if (wanted[p] > dust_ && (k == 0 || !stock_up(k, p, wanted[p]))) return false;
    }
    return plant_.time == Time::discrete || points_from(k) <= call_.size;
  }

  // A product first fills the units that it has anyway, and then takes the smallest that holds the rest.
  bool share_out_units(int k) {
    std::vector<UnitUse>& units = stages_[k].units;
    for (const int s : indices_of(units)) {
      if (old_stock_(s, k) > 0) units[s].product = plant_.storages[s].initial_product;
      if (k + 1 == count_of(stages_) || stages_[k + 1].units[s].opening == 0) continue;
      units[s] = {stages_[k + 1].units[s].product, 0, 0, stages_[k + 1].units[s].opening};
    }
    const auto room = [&](int s) { return plant_.storages[s].capacity - old_stock_(s, k) - units[s].peak(); };
    std::vector<std::pair<double, int>> order;
    for (const int p : indices_of(plant_.products)) order.emplace_back(-noisy(net_demand_(k, p)), p);
    std::ranges::sort(order);
    for (const auto& [rank, p] : order) {
      for (double left = net_demand_(k, p); left > dust_;) {
        int best = -1;
        std::tuple<bool, double, double> best_rank;
        for (const int s : indices_of(units)) {
          const Storage& unit = plant_.storages[s];
          if (room(s) <= dust_ || (units[s].product != p && (units[s].product >= 0 || !unit.takes[p]))) {
            continue;
          }
          const double rivals = static_cast<double>(std::ranges::count(unit.takes, true));
          const std::tuple own{units[s].product != p, noisy(rivals),
                               room(s) >= left ? -left / noisy(room(s)) : left / room(s)};
          if (best >= 0 && !(own < best_rank)) continue;
          best = s;
          best_rank = own;
        }
        if (best < 0) return false;
        const double share = std::min(left, room(best));
        units[best].product = p;
        units[best].out += share;
        left -= share;
      }
    }
    for (const int s : indices_of(units)) {
      if (room(s) < -dust_) return false;
    }
    return true;
  }

  // In continuous time a slot takes an event point, so the longest piece may go before the cheapest.
  void make(int k, std::vector<double>& wanted) {
    std::vector<Window> windows = windows_[k];
    const bool by_length = plant_.time == Time::continuous && !thrifty_;
    std::vector<double> urgency;
    for (const double rate : joint_rate_) urgency.push_back(rate > 0 ? noisy(1 / rate) : 0);
    while (!windows.empty() && std::ranges::max(wanted) > dust_) {
      const auto window = std::ranges::min_element(
          windows, {}, [&](const Window& each) { return by_length ? -each.length() : each.price; });
      Slot slot = fill(*window, urgency, wanted);
      const double length = std::ranges::max(slot.loads, {}, &Load::hours).hours;
      window->start += length;
      if (plant_.time == Time::discrete || length == 0 || window->length() <= calendar_.instant) {
        windows.erase(window);
      }
      if (length > 0) stages_[k].slots.push_back(std::move(slot));
    }
    std::ranges::sort(stages_[k].slots, {}, &Slot::start);
  }

  // The product that is furthest from done gets the free machine that makes it best, and so on.
  Slot fill(const Window& window, const std::vector<double>& urgency, std::vector<double>& wanted) {
    Slot slot{window.start, std::vector<Load>(plant_.machines.size())};
    for (double power = 0;;) {
      int best = -1;
      std::pair<double, double> best_rank;
      for (const int i : indices_of(plant_.processes)) {
        const Process& process = plant_.processes[i];
        if (wanted[process.product] <= dust_ || !slot.loads[process.machine].idle() ||
            above(power + process.power, window.limit)) {
          continue;
        }
        const std::pair rank{-wanted[process.product] * urgency[process.product],
                             (thrifty_ ? process.power : 1) / process.rate};
        if (best >= 0 && !(rank < best_rank)) continue;
        best = i;
        best_rank = rank;
      }
      call_.meter.add(1 + count_of(plant_.processes) / looks_per_work);
      if (best < 0) return slot;
      const Process& process = plant_.processes[best];
      const double hours = std::min(window.length(), wanted[process.product] / process.rate);
      slot.loads[process.machine] = {best, hours};
      wanted[process.product] -= hours * process.rate;
      power += process.power;
    }
  }

  // Into the fullest units, so that few are tied up in the stage before.
  bool stock_up(int k, int product, double amount) {
    std::vector<UnitUse>& units = stages_[k].units;
    while (amount > dust_) {
      UnitUse* best = nullptr;
      for (const int s : indices_of(units)) {
        const bool taken = old_stock_(s, k - 1) > 0 && plant_.storages[s].initial_product != product;
        if (units[s].product != product || units[s].opening > 0 || units[s].peak() <= 0 || taken) continue;
        if (best == nullptr || units[s].peak() > best->peak()) best = &units[s];
      }
      if (best == nullptr) return false;
      amount -= best->opening = std::min(amount, best->peak());
    }
    return true;
  }

  // That the stages from k on take, with one for each stage before.
  double points_from(int k) const {
    double points = 1 + k;
    for (const int later : Indices(k, count_of(stages_))) {
      points += std::max(calendar_.stages[later].due ? 1 : 0, count_of(stages_[later].slots));
    }
    return points;
  }

  Schedule schedule() const {
    std::vector<Slot> slots;
    StageFlows flows(plant_, calendar_);
    for (const int k : indices_of(stages_)) {
      slots.insert(slots.end(), stages_[k].slots.begin(), stages_[k].slots.end());
      for (const int s : indices_of(plant_.storages)) {
        const UnitUse& unit = stages_[k].units[s];
        if (unit.product < 0) continue;
        flows.in(unit.product, s, k) = unit.peak() - unit.opening;
        flows.out(unit.product, s, k) = unit.out + old_stock_(s, k) - old_stock_(s, k + 1);
      }
    }
    return assemble(plant_, calendar_, slots, std::move(flows));
  }

  const Plant& plant_;
  const Calendar& calendar_;
  const PlanningCall& call_;
  std::vector<StagePlan> stages_;
  std::vector<std::vector<Window>> windows_;  // by stage
  Grid<2, double> old_stock_;                 // (unit, stage): of the initial stock, when the stage begins
  Grid<2, double> net_demand_;                // (stage, product): what that stock leaves
  std::vector<double> joint_rate_;            // by product
  double dust_ = 0;
  bool thrifty_ = true;  // the cheapest choices are made, and not random ones
};

}  // namespace

std::optional<Schedule> plan_backward(const Plant& plant, const Calendar& calendar,
                                      const PlanningCall& call) {
  return BackwardPlan(plant, calendar, call).run();
}

}  // namespace bough::energy
