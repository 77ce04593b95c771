#include "bough/solver/lp/lp_data.hpp"

#include <algorithm>
#include <cmath>

namespace bough {
namespace {

constexpr double rounding = 1e-14;  // of a long sum, relative to the size of its terms

struct Total {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

// Subtracts factor * multipliers' rows from `reduced` and returns their sides. A multiplier whose side is
// infinite counts as zero.
Total aggregate(const LpData& lp, std::span<const double> multipliers, double factor,
                std::vector<double>& reduced) {
  Total total;
  for (const int i : Indices(lp.row_count())) {
    const double y = factor * multipliers[i];
    if (y == 0) continue;
    const double side = y > 0 ? lp.row_lower[i] : lp.row_upper[i];
    if (std::isinf(side)) continue;
    total.add(y * side);
    for (const Term& term : lp.rows[i]) reduced[term.column] -= y * term.coefficient;
  }
  return total;
}

bool contradicts(const LpData& lp, std::span<const double> ray, double factor, std::vector<double>& reduced) {
  reduced.assign(lp.cost.size(), 0);
  Total total = aggregate(lp, ray, factor, reduced);
  for (const int j : indices_of(reduced)) {
    const double bound = reduced[j] > 0 ? lp.lower[j] : lp.upper[j];
    if (std::isfinite(bound)) {
      total.add(reduced[j] * bound);
    } else if (std::abs(reduced[j]) > tolerance::zero) {
      return false;
    }
  }
  return total.value > tolerance::zero + rounding * total.size;
}

}  // namespace

void LpData::clear() {
  for (std::vector<double>* part : {&lower, &upper, &cost, &row_lower, &row_upper}) part->clear();
  rows.clear();
}

double proven_bound(const LpData& lp, std::span<const double> duals, std::span<const double> values,
                    std::vector<double>& reduced) {
  reduced = lp.cost;
  Total total = aggregate(lp, duals, 1, reduced);
  for (const int j : indices_of(reduced)) {
    const double bound = reduced[j] > 0 ? lp.lower[j] : lp.upper[j];
    if (std::abs(bound) >= tolerance::huge_bound && std::abs(reduced[j]) <= 2 * tolerance::simplex) {
      total.add(reduced[j] * values[j]);
      reduced[j] = 0;
    } else {
      total.add(reduced[j] * bound);
    }
  }
  return std::isfinite(total.value) ? total.value : -infinity;
}

double refuting_factor(const LpData& lp, std::span<const double> ray, std::vector<double>& scratch) {
  double largest = 0;
  for (const double y : ray) largest = std::max(largest, std::abs(y));
  if (!(largest > 0 && largest < infinity)) return 0;
  for (const double factor : {-1 / largest, 1 / largest}) {
    if (contradicts(lp, ray, factor, scratch)) return factor;
  }
  return 0;
}

}  // namespace bough
