#pragma once

#include "bough/solver/support/numbers.hpp"

namespace bough {

enum class LpStatus {
  solved,
  infeasible,  // proven
  cut_off,     // proven to reach the cutoff
  unbounded,   // by a confirmed ray
  unfinished,  // the bound is valid but the values are not: a probe's pivots ran out, or every method failed
  stopped,
};

struct LpResult {
  LpStatus status;
  double bound = -infinity;      // proven
  double objective = -infinity;  // of the values; never pruned on

  bool pruned() const { return status == LpStatus::infeasible || status == LpStatus::cut_off; }
};

}  // namespace bough
