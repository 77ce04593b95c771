// Order across event points (Jia and Ierapetritou 2004). Each activity has its own times at each event, so
// only rows like these keep an operation of a later event behind one of an earlier event.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bough/solver/model/builder.hpp"

namespace bough {

// An activity at one event point.
struct Occurrence {
  LinearSum active;  // 0 or 1
  LinearSum start;
  LinearSum end;
};

// An arc, a mode, a unit or an order, with an occurrence at each event. All times lie in [0, horizon].
struct EventChain {
  std::string name;
  std::vector<Occurrence> events;
};

// Ts(n+1) >= Tf(n), active or not. Labels count events from 1.
void add_succession(ModelBuilder& model, std::string_view label, const EventChain& activity);

// Ts(later, n+1) >= Tf(earlier, n) - H (1 - x(earlier, n)). The succession of `later` carries it on to all
// further events. It also holds back the idle occurrences of `later`, which must be free to move.
void add_precedence(ModelBuilder& model, std::string_view label, const EventChain& earlier,
                    const EventChain& later, double horizon, RowUse use = RowUse::always);

// Each active occurrence in `later` starts after the active ones of all earlier events in `earlier` have
// ended. A rising clock of the resource stands between them, so the rows are as many as the activities
// rather than their pairs, and idle occurrences are left alone.
void add_precedence_by_clock(ModelBuilder& model, std::string_view label, std::string_view resource,
                             std::span<const EventChain> earlier, std::span<const EventChain> later,
                             double horizon, RowUse use = RowUse::always);

}  // namespace bough
