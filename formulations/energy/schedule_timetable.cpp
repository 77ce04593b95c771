#include "bough/formulations/energy/schedule_timetable.hpp"

#include <algorithm>
#include <cmath>

namespace bough::energy {
namespace {

// Takes `amount` from what the units still have to receive in the stage. The last one absorbs the rounding.
std::vector<Share> share_out(const Plant& plant, StageFlows& flows, int product, int stage, double amount) {
  std::vector<Share> shares;
  const double crumb = tolerance::zero * std::max(1.0, amount);
  for (const int s : indices_of(plant.storages)) {
    double& room = flows.in(product, s, stage);
    const double part = std::min(room, amount);
    if (part <= crumb) continue;
    shares.push_back({s, part});
    room -= part;
    amount -= part;
  }
  if (!shares.empty()) shares.back().amount += amount;
  return shares;
}

std::vector<Run> runs_of(const Plant& plant, const Calendar& calendar, const std::vector<Slot>& slots) {
  std::vector<Run> runs;
  std::vector<int> latest(plant.machines.size(), -1);
  for (const Slot& slot : slots) {
    for (const int m : indices_of(slot.loads)) {
      const Load& load = slot.loads[m];
      if (load.idle() || load.hours <= tolerance::zero) continue;
      const Process& process = plant.processes[load.process];
      const Run* before = latest[m] >= 0 && plant.time == Time::discrete ? &runs[latest[m]] : nullptr;
      if (!before || before->product != process.product || before->end < slot.start - tolerance::zero ||
          calendar.stage_from(before->start) != calendar.stage_from(slot.start)) {
        latest[m] = count_of(runs);
        runs.push_back({m, process.product, slot.start, 0, 0, {}});
      }
      runs[latest[m]].end = slot.start + load.hours;
      runs[latest[m]].amount += process.rate * load.hours;
    }
  }
  return runs;
}

}  // namespace

StageFlows::StageFlows(const Plant& plant, const Calendar& calendar)
    : in(plant.products.size(), count_of(plant.storages), count_of(calendar.stages)), out(in) {}

std::vector<Slot> idle_intervals(const Plant& plant, const Calendar& calendar) {
  std::vector<Slot> slots;
  slots.reserve(calendar.intervals.size());
  for (const Window& interval : calendar.intervals) {
    slots.push_back({interval.start, std::vector<Load>(plant.machines.size())});
  }
  return slots;
}

Schedule assemble(const Plant& plant, const Calendar& calendar, const std::vector<Slot>& slots,
                  StageFlows flows) {
  Schedule schedule{runs_of(plant, calendar, slots), {}};
  for (Run& run : schedule.runs) {
    run.into = share_out(plant, flows, run.product, calendar.stage_from(run.start), run.amount);
  }
  // A run that no unit receives is the LP's rounding.
  std::erase_if(schedule.runs, [](const Run& run) { return run.into.empty(); });
  for (const int k : indices_of(calendar.stages)) {
    for (const int p : Indices(plant.products.size())) {
      Dispatch dispatch{p, calendar.stages[k].end, {}};
      const double demand = calendar.stages[k].demand[p];
      for (const int s : indices_of(plant.storages)) {
        if (flows.out(p, s, k) > tolerance::zero * demand) dispatch.from.push_back({s, flows.out(p, s, k)});
      }
      if (demand > 0) schedule.dispatches.push_back(std::move(dispatch));
    }
  }
  return schedule;
}

std::vector<Slot> slots_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule) {
  std::vector<Slot> slots = idle_intervals(plant, calendar);
  std::vector<Run> runs = schedule.runs;
  std::ranges::stable_sort(runs, {}, &Run::start);
  for (const Run& run : runs) {
    const int process = plant.process(run.product, run.machine);
    if (plant.time == Time::continuous) {
      if (slots.empty() || run.start > slots.back().start + tolerance::zero) {
        slots.push_back({run.start, std::vector<Load>(plant.machines.size())});
      }
      slots.back().loads[run.machine] = {process, run.end - run.start};
      continue;
    }
    const int first = window_from(calendar.intervals, run.start + plant.step / 2, 0);
    for (int t = first; t < count_of(slots) && slots[t].start < run.end - tolerance::feasibility; ++t) {
      slots[t].loads[run.machine] = {process, std::min(plant.step, run.end - slots[t].start)};
    }
  }
  return slots;
}

StageFlows flows_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule) {
  StageFlows flows(plant, calendar);
  for (const Run& run : schedule.runs) {
    for (int k = calendar.stage_from(run.start); k <= calendar.stage_until(run.end) && run.end > run.start;
         ++k) {
      const Stage& stage = calendar.stages[k];
      const double part =
          (std::min(run.end, stage.end) - std::max(run.start, stage.start)) / (run.end - run.start);
      for (const Share& share : run.into) flows.in(run.product, share.storage, k) += part * share.amount;
    }
  }
  for (const Dispatch& dispatch : schedule.dispatches) {
    const int k = calendar.stage_until(dispatch.time);
    for (const Share& share : dispatch.from) flows.out(dispatch.product, share.storage, k) += share.amount;
  }
  return flows;
}

Grid<2, int> holdings_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule) {
  const StageFlows flows = flows_of(plant, calendar, schedule);
  Grid<2, int> holdings(count_of(plant.storages), count_of(calendar.stages));
  for (const int s : indices_of(plant.storages)) {
    std::vector<double> stock(plant.products.size());
    for (const int p : indices_of(stock)) stock[p] = plant.storages[s].initial(p);
    for (const int k : indices_of(calendar.stages)) {
      for (const int p : indices_of(stock)) stock[p] += flows.in(p, s, k);
      const auto most = std::ranges::max_element(stock);
      holdings(s, k) = *most > tolerance::feasibility ? static_cast<int>(most - stock.begin()) : -1;
      for (const int p : indices_of(stock)) stock[p] -= flows.out(p, s, k);
    }
  }
  return holdings;
}

}  // namespace bough::energy
