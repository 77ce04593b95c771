#include "bough/solver/lp/certifier.hpp"

#include <algorithm>
#include <cmath>

#include "bough/solver/support/rounding_error.hpp"

namespace bough {
namespace {

// Any multipliers give a valid bound, so those that are likely noise are best left out.
constexpr double multiplier_noise = 1e-11;
// In an exacting search, what is left of a reduced cost must be this far below even its smallest term.
constexpr double below_least_term = 1e-7;

}  // namespace

// A sum, with the size that its rounding error is proportional to.
struct Certifier::Total {
  long double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
  double least() const { return static_cast<double>(value) - rounding_error::sum * size; }
};

// A multiplier whose side is infinite counts as zero.
Certifier::Total Certifier::add_rows(std::span<const double> multipliers, double factor) {
  const LpData& lp = lp_.data;
  Total total;
  for (const int i : Indices(lp.row_count())) {
    const double y = factor * multipliers[i];
    if (!(std::abs(y) > least_multiplier_)) continue;
    const double side = y > 0 ? lp.row_lower[i] : lp.row_upper[i];
    if (std::isinf(side)) continue;
    total.add(y * side);
    total.size += std::abs(y) * lp_.side_sizes[i];
    for (const auto& [j, a] : lp.rows[i]) {
      reduced_[j] -= y * a;
      sizes_[j] += std::abs(y * a) + std::abs(reduced_[j]) / 4;
    }
  }
  return total;
}

// Without `values` there are no costs.
Certifier::Total Certifier::add_up(std::span<const double> multipliers, double factor,
                                   std::span<const double> values) {
  const LpData& lp = lp_.data;
  const bool with_costs = !values.empty();
  with_costs ? void(reduced_ = lp.cost) : reduced_.assign(lp.cost.size(), 0);
  sizes_.resize(reduced_.size());
  for (const int j : indices_of(reduced_)) sizes_[j] = std::abs(reduced_[j]);
  Total total = add_rows(multipliers, factor);

  cancelled_.clear();
  for (const int j : indices_of(reduced_)) {
    if (sizes_[j] == 0) continue;
    const double rate = reduced_[j];
    const double error = rounding_error::sum * sizes_[j];
    const double bound = rate > 0 ? lp.lower[j] : lp.upper[j];
    const double reach =
        std::abs(rate) > error ? std::abs(bound) : std::max(std::abs(lp.lower[j]), std::abs(lp.upper[j]));
    if (reach >= tolerance::huge_bound && std::abs(rate) <= cancelled_share * sizes_[j]) {
      const double value = with_costs ? values[j] : std::clamp(0.0, lp.lower[j], lp.upper[j]);
      total.add(rate * value);
      total.size += sizes_[j] * std::abs(value);
      cancelled_.push_back({j, std::abs(rate) + error});
      reduced_[j] = 0;
    } else {
      total.add(rate * bound);
      total.size += sizes_[j] * reach;
      reduced_[j] = std::copysign(std::max(0.0, std::abs(rate) - error), rate);
    }
  }
  if (!std::isfinite(total.size) || !hides_no_term(multipliers, factor, with_costs)) return {-infinity};
  return total;
}

// Beside a penalty of 1e13, a cost of 1e-3 is lost in the sum, and may be all that is left of it.
bool Certifier::hides_no_term(std::span<const double> multipliers, double factor, bool with_costs) {
  if (!indexed_.exacting() || cancelled_.empty()) return true;
  const LpData& lp = lp_.data;
  least_terms_.assign(sizes_.size(), infinity);
  for (const int i : Indices(lp.row_count())) {
    const double y = std::abs(factor * multipliers[i]);
    if (!(y > least_multiplier_)) continue;
    for (const auto& [j, a] : lp.rows[i]) least_terms_[j] = std::min(least_terms_[j], y * std::abs(a));
  }
  return std::ranges::all_of(cancelled_, [&](const Term& left) {
    const auto [j, rest] = left;
    const double cost = with_costs && lp.cost[j] != 0 ? std::abs(lp.cost[j]) : infinity;
    return rest <= below_least_term * std::min(cost, least_terms_[j]);
  });
}

double Certifier::bound(std::span<const double> duals, std::span<const double> values) {
  least_multiplier_ = multiplier_noise * std::min(1.0, indexed_.least_cost * indexed_.cost_scale);
  const double least = add_up(duals, 1, values).least() / indexed_.cost_scale;
  return least + lp_.offset - rounding_error::sum * lp_.offset_size;
}

double Certifier::refuting_factor(std::span<const double> ray) {
  double largest = 0;
  for (const double y : ray) largest = std::max(largest, std::abs(y));
  if (!(largest > 0 && largest < infinity)) return 0;
  least_multiplier_ = multiplier_noise;
  for (const double factor : {-1 / largest, 1 / largest}) {
    const Total total = add_up(ray, factor, {});
    // Rows that miss each other only by their data's rounding are left to the precise method.
    const double margin =
        indexed_.exacting() ? rounding_error::few_digits * total.size : tolerance::zero + 1e-14 * total.size;
    if (total.least() > margin) return factor;
  }
  return 0;
}

}  // namespace bough
