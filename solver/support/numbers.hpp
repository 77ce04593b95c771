// Every tolerance of the solver, and the unit in which effort is counted.
#pragma once

#include <cstdint>
#include <limits>

namespace bough {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

// Effort, counted from pivots and matrix entries rather than read from a clock, so that budgets repeat.
// A unit is about a microsecond of a current core.
using Work = std::int64_t;
inline constexpr Work work_per_second = 1'000'000;

template <class Container>
constexpr int count_of(const Container& items) {
  return static_cast<int>(items.size());
}

namespace tolerance {

// How far a value may be from a whole number and not be branched on. Solutions are rounded and solved again,
// so this never leaks through a big-M.
inline constexpr double integrality = 1e-6;
// How far a solution may break a row or bound, however large its terms are.
inline constexpr double feasibility = 1e-6;
// CLP's primal and dual tolerance: a tenth of ours, to leave room for scaling.
inline constexpr double simplex = 1e-7;
// The rounding error of a sum of products; anything smaller counts as zero.
inline constexpr double zero = 1e-9;
// A gain that a heuristic need not look for. No proof rests on it.
inline constexpr double absolute_gap = 1e-6;
// Derived bounds beyond this are dropped: sums that hold them lose the digits that `feasibility` needs.
inline constexpr double huge_bound = 1e9;

}  // namespace tolerance
}  // namespace bough
