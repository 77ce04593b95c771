#include "bough/formulations/common/event_order.hpp"

namespace bough {

void add_succession(ModelBuilder& model, std::string_view label, const EventChain& activity) {
  for (const int n : Indices(1, count_of(activity.events))) {
    model.add({label, activity.name, n}, activity.events[n].start >= activity.events[n - 1].end);
  }
}

void add_precedence(ModelBuilder& model, std::string_view label, const EventChain& earlier,
                    const EventChain& later, double horizon, RowUse use) {
  for (const int n : Indices(1, count_of(later.events))) {
    const Occurrence& before = earlier.events[n - 1];
    model.add({label, earlier.name, later.name, n},
              later.events[n].start >= before.end - horizon * (1 - before.active), use);
  }
}

void add_precedence_by_clock(ModelBuilder& model, std::string_view label, std::string_view resource,
                             std::span<const EventChain> earlier, std::span<const EventChain> later,
                             double horizon, RowUse use) {
  if (earlier.empty() || later.empty()) return;
  const std::string name(label);
  Var previous;
  for (const int n : Indices(1, count_of(later.front().events))) {
    const Var clock = model.continuous({name, resource, n}, 0, horizon);
    if (previous) model.add({name + "_rises", resource, n}, clock >= previous);
    for (const EventChain& activity : earlier) {
      const Occurrence& before = activity.events[n - 1];
      model.add({name + "_after", resource, activity.name, n},
                clock >= before.end - horizon * (1 - before.active), use);
    }
    for (const EventChain& activity : later) {
      const Occurrence& after = activity.events[n];
      model.add({name + "_before", resource, activity.name, n + 1},
                after.start >= clock - horizon * (1 - after.active), use);
    }
    previous = clock;
  }
}

}  // namespace bough
