// Hands out the tanks, event by event. A tank is free once a run has drawn on it after its last fill; the LP
// then makes that run take all that is there.
#include <algorithm>
#include <tuple>

#include "bough/formulations/lube/heuristic_lp.hpp"

namespace bough::lube {
namespace {

class TankFarm {
 public:
  TankFarm(const Plant& plant, const std::vector<Step>& steps)
      : plant_(plant), steps_(steps), latest_(plant.tanks.size(), -1), history_(plant.tanks.size()) {
    for (const int t : indices_of(plant.tanks)) {
      const Tank& tank = plant.tanks[t];
      if (tank.initial_material >= 0) history_[t].push_back(tank.initial_material);
      if (tank.initial_amount > 0) begin_stay(t, tank.initial_material).initial = tank.initial_amount;
    }
  }

  // The tanks on which a step can draw.
  std::vector<int> sources(const Step& step) const {
    const int feed = plant_.modes[step.mode].feed;
    std::vector<int> tanks;
    for (const int t : plant_.materials[feed].tanks) {
      if (latest_[t] < 0 || stays_[latest_[t]].material != feed) continue;
      const Stay& stay = stays_[latest_[t]];
      if (stay.initial > 0 || steps_[stay.steps.front()].event < step.event) tanks.push_back(t);
    }
    return tanks;
  }

  // Without those in `busy`, which another material is drawn from at this event.
  std::vector<int> targets(const Step& step, const std::vector<int>& busy) const {
    const int product = plant_.modes[step.mode].product;
    const std::vector<int>& usable = plant_.materials[product].tanks;
    const auto is_open = [&](int t) {
      return holds(t, product) || (is_free(t, product, step.event) && std::ranges::count(busy, t) == 0);
    };
    std::vector<int> tanks = step.tanks;
    std::erase_if(tanks, [&](int t) { return std::ranges::count(usable, t) == 0 || !is_open(t); });
    if (!tanks.empty()) return tanks;
    // One that has the product comes first, then one that is surely empty, then one that few others can use.
    const auto rank = [&](int t) {
      const bool stocked = latest_[t] >= 0 && stays_[latest_[t]].initial > 0;
      return std::tuple{!is_open(t), !holds(t, product), stocked, plant_.tanks[t].materials.size()};
    };
    if (const int best = std::ranges::min(usable, {}, rank); is_open(best)) tanks.push_back(best);
    return tanks;
  }

  void draw(int tank, int s) { stays_[latest_[tank]].steps.push_back(s); }

  void fill(int tank, int s) {
    const int product = plant_.modes[steps_[s].mode].product;
    // A tank with a minimum is emptied between two batches of one material too, where the events allow it.
    const bool rests = plant_.tanks[tank].capacity.min > 0 && is_free(tank, product, steps_[s].event - 1);
    if (!holds(tank, product) || rests) {
      if (latest_[tank] >= 0) stays_[latest_[tank]].ends_empty = true;
      begin_stay(tank, product);
      if (std::ranges::count(history_[tank], product) == 0) history_[tank].push_back(product);
    }
    stays_[latest_[tank]].steps.push_back(s);
  }

  std::vector<Stay> close(const std::vector<char>& emptied) && {
    for (const int t : indices_of(latest_)) {
      if (latest_[t] < 0 || plant_.tanks[t].capacity.min == 0) continue;
      Stay& stay = stays_[latest_[t]];
      stay.ends_empty = emptied[t] != 0 && is_drawn(stay, plant_.event_points + 1);
    }
    return std::move(stays_);
  }

 private:
  Stay& begin_stay(int tank, int material) {
    latest_[tank] = count_of(stays_);
    return stays_.emplace_back(Stay{tank, material});
  }

  bool holds(int tank, int material) const {
    return latest_[tank] >= 0 && stays_[latest_[tank]].material == material;
  }

  // Whether its last event comes before this one, and has a draw and no fill.
  bool is_drawn(const Stay& stay, int event) const {
    if (stay.steps.empty() || steps_[stay.steps.back()].event >= event) return false;
    return std::ranges::none_of(stay.steps, [&](int s) {
      return steps_[s].event == steps_[stay.steps.back()].event &&
             plant_.modes[steps_[s].mode].product == stay.material;
    });
  }

  bool is_free(int tank, int material, int event) const {
    const auto forbids = [&](int before) { return plant_.forbidden(before, material); };
    return (latest_[tank] < 0 || is_drawn(stays_[latest_[tank]], event)) &&
           std::ranges::none_of(history_[tank], forbids);
  }

  const Plant& plant_;
  const std::vector<Step>& steps_;
  std::vector<Stay> stays_;
  std::vector<int> latest_;                // by tank: its stay, or -1
  std::vector<std::vector<int>> history_;  // by tank: the materials that it has held
};

}  // namespace

// Within an event the later units come first, so that a draw keeps its tank from a fill.
std::vector<Stay> reserve_tanks(const Plant& plant, Sequence& sequence) {
  std::vector<Step> wanted = std::move(sequence.steps);
  std::ranges::sort(wanted, {}, [&](const Step& step) {
    return std::pair{step.event, -plant.modes[step.mode].unit};
  });
  std::vector<Step>& steps = sequence.steps;
  steps.clear();
  TankFarm farm(plant, steps);
  for (Step& step : wanted) {
    const std::vector<int> sources = farm.sources(step);
    step.tanks = farm.targets(step, sources);
    if (sources.empty() || step.tanks.empty()) continue;
    const int s = count_of(steps);
    steps.push_back(std::move(step));
    for (const int t : sources) farm.draw(t, s);
    for (const int t : steps[s].tanks) farm.fill(t, s);
  }
  return std::move(farm).close(sequence.emptied);
}

}  // namespace bough::lube
