// CLP's whole simplex method, with its own set-up, factors and checks, for the LPs that a hot start cannot
// settle.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/lp/claim.hpp"
#include "bough/solver/lp/lp_data.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

struct CarefulSolution {
  Claim claim;
  std::vector<double> values;
  std::vector<double> duals;
  std::vector<double> ray;      // may be empty
  std::vector<Position> basis;  // of the columns, then the rows
};

CarefulSolution solve_carefully(const LpData& lp, std::span<const Position> basis, Method method,
                                int pivot_limit, Meter& meter);

}  // namespace bough
