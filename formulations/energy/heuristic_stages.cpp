#include "bough/formulations/energy/heuristic_stages.hpp"

#include <algorithm>
#include <cmath>

namespace bough::energy {
namespace {

std::vector<Window> cut_at_slots(const Calendar& calendar, const std::vector<Slot>& slots) {
  std::vector<Window> windows;
  auto slot = slots.begin();
  for (const Window& piece : calendar.pieces) {
    windows.push_back(piece);
    for (; slot != slots.end() && slot->start < piece.end - 2 * calendar.instant; ++slot) {
      if (slot->start <= windows.back().start + 2 * calendar.instant) continue;
      windows.back().end = slot->start;
      windows.emplace_back(piece).start = slot->start;
    }
  }
  return windows;
}

}  // namespace

Stages::Stages(const Plant& of, const Calendar& on, const Schedule& schedule)
    : plant(of), calendar(on), slots_(on.stages.size()) {
  for (const Window& window : plant.time == Time::discrete
                                  ? calendar.intervals
                                  : cut_at_slots(calendar, slots_of(plant, calendar, schedule))) {
    slots_[window.stage].push_back(window);
  }
  for (std::vector<Window>& own : slots_) std::ranges::stable_sort(own, {}, &Window::price);
  for (const Storage& unit : plant.storages) {
    initial_stock_.push_back({unit.initial_product, unit.initial_amount});
    most_stock_ += unit.initial_amount;
  }
  for (const Process& process : plant.processes) most_stock_ += process.rate * plant.horizon;
  double least_demand = most_stock_;
  for (const Demand& demand : plant.demands) {
    if (demand.amount > 0) least_demand = std::min(least_demand, demand.amount);
  }
  dust = tolerance::zero * least_demand;
}

Job Stages::job(int stage, int slot, int process) const {
  const double cost = slots_[stage][slot].price * plant.processes[process].power;
  return {slot, process, cost, cost / plant.processes[process].rate};
}

double Stages::room(int unit, int product) const {
  const Storage& storage = plant.storages[unit];
  return storage.takes[product] ? std::min(storage.capacity, most_stock_) : 0;
}

void Stages::sum_up(int stage, StageUse& use) const {
  use.cost = 0;
  for (const Job& job : use.jobs) use.cost += job.cost_per_hour * job.hours;
  if (plant.time == Time::discrete) return;
  std::vector<bool> busy(slots_[stage].size());
  for (const Job& job : use.jobs) busy[job.slot] = true;
  use.points = std::max(calendar.stages[stage].due ? 1 : 0, static_cast<int>(std::ranges::count(busy, true)));
}

int Stages::spare_points(const std::vector<StageUse>& uses, int points) const {
  if (plant.time == Time::discrete) return 0;
  for (const StageUse& use : uses) points -= use.points;
  return points - 1;
}

std::vector<StageUse> Stages::uses_of(const Schedule& schedule) const {
  std::vector<StageUse> uses(slots_.size());
  for (const Slot& slot : slots_of(plant, calendar, schedule)) {
    const int k = calendar.stage_from(slot.start);
    const auto own = std::ranges::min_element(
        slots_[k], {}, [&](const Window& window) { return std::abs(window.start - slot.start); });
    for (const Load& load : slot.loads) {
      if (load.idle()) continue;
      uses[k].jobs.push_back(job(k, static_cast<int>(own - slots_[k].begin()), load.process));
      uses[k].jobs.back().hours = load.hours;
    }
  }
  const StageFlows flows = flows_of(plant, calendar, schedule);
  for (const int k : indices_of(uses)) {
    for (const int s : indices_of(plant.storages)) {
      const Holding& before = k > 0 ? uses[k - 1].units[s] : initial_stock_[s];
      Holding& unit = uses[k].units.emplace_back(before.left > 0 ? before : Holding());
      double most = 0;
      for (const int p : Indices(before.left > 0 ? 0 : plant.products.size())) {
        if (flows.in(p, s, k) > most) most = flows.in(unit.product = p, s, k);
      }
      if (unit.product >= 0) unit.left += flows.in(unit.product, s, k) - flows.out(unit.product, s, k);
      if (unit.left <= dust) unit.left = 0;
    }
    std::ranges::stable_sort(uses[k].jobs, {}, &Job::cost_per_amount);
    sum_up(k, uses[k]);
  }
  return uses;
}

// Each unit rises at least to what it keeps, and the first units take the rest of what is due.
void Stages::add_flows(int stage, const std::vector<Holding>& before, const StageUse& use,
                       StageFlows& flows) const {
  std::vector<double> unplaced = calendar.stages[stage].demand;
  for (const int s : indices_of(use.units)) {
    const auto [p, left] = use.units[s];
    if (p >= 0) unplaced[p] -= std::max(0.0, before[s].left - left);
  }
  for (const int s : indices_of(use.units)) {
    const auto [p, left] = use.units[s];
    if (p < 0) continue;
    const double least = std::max(before[s].left, left);
    const double more = std::max(0.0, std::min(unplaced[p], room(s, p) - least));
    unplaced[p] -= more;
    flows.in(p, s, stage) = least + more - before[s].left;
    flows.out(p, s, stage) = least + more - left;
  }
}

Schedule Stages::schedule(const std::vector<StageUse>& uses) const {
  std::vector<Slot> slots;
  StageFlows flows(plant, calendar);
  for (const int k : indices_of(uses)) {
    const int first = count_of(slots);
    for (const Window& window : slots_[k]) {
      slots.push_back({window.start, std::vector<Load>(plant.machines.size())});
    }
    for (const Job& job : uses[k].jobs) {
      slots[first + job.slot].loads[plant.processes[job.process].machine] = {job.process, job.hours};
    }
    add_flows(k, k > 0 ? uses[k - 1].units : initial_stock_, uses[k], flows);
  }
  std::ranges::sort(slots, {}, &Slot::start);
  if (plant.time == Time::discrete) remove_changeovers(plant, classes_of(calendar.intervals), slots);
  return assemble(plant, calendar, slots, std::move(flows));
}

}  // namespace bough::energy
