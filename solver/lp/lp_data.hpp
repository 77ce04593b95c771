// The LP that the simplex method sees, and the bounds that we can prove about it ourselves.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

enum class Position : std::uint8_t {
  basic,
  at_lower,
  at_upper,
  absent,  // a lazy row that is not in the LP; it counts as basic
};

// Minimise cost x over lower <= x <= upper and row_lower <= rows x <= row_upper.
struct LpData {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> cost;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  SparseMatrix rows;

  int column_count() const { return count_of(cost); }
  int row_count() const { return rows.lines(); }
  void clear();
};

// A lower bound on the LP's optimum from any row multipliers (Neumaier and Shcherbina 2004): the rows' sides
// plus the box minimum of the reduced costs, which are left in `reduced`. A reduced cost within the simplex
// tolerance on a column without the needed bound is priced at `values` instead.
double proven_bound(const LpData& lp, std::span<const double> duals, std::span<const double> values,
                    std::vector<double>& reduced);

// The factor by which the multipliers add the rows up to a contradiction, or 0 if they do not. CLP's exits
// differ in the sign.
double refuting_factor(const LpData& lp, std::span<const double> ray, std::vector<double>& scratch);

}  // namespace bough
