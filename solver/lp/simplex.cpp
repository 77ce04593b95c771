#include "bough/solver/lp/simplex.hpp"

namespace bough {

void Simplex::load(const LpData& lp, std::span<const Position> basis) {
  lp_ = &lp;
  careful_.reset();
  hot_.load(lp, basis);
}

Claim Simplex::solve(Method method, double cutoff, int pivot_limit) {
  if (method == Method::fast_dual || method == Method::fresh_dual) {
    careful_.reset();
    return hot_.solve(method == Method::fresh_dual, cutoff, pivot_limit);
  }
  std::vector<Position> basis(lp_->column_count() + lp_->row_count());
  for (const int k : indices_of(basis)) basis[k] = position(k);
  careful_ = solve_carefully(*lp_, basis, method, pivot_limit, meter_);
  hot_.load(*lp_, careful_->basis);
  return careful_->claim;
}

}  // namespace bough
