// An LP and its basis in CLP, which solves it by a hot start or carefully. What it returns are claims.
//
// The same pivots follow only from the same history of bases, factors and pricing weights. Each task
// therefore makes a Simplex of its own.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bough/solver/lp/careful_solve.hpp"
#include "bough/solver/lp/hot_start.hpp"

namespace bough {

class Simplex {
 public:
  explicit Simplex(Meter& meter) : meter_(meter), hot_(meter) {}

  // The LP needs at least one entry, and must stay where it is. `basis` lists the columns, then the rows; if
  // empty, the slack basis is used.
  void load(const LpData& lp, std::span<const Position> basis);
  // After a change in the LP, to bounds that lie within those at the load.
  void reread_bounds(int column) { hot_.reread_bounds(column); }
  // Only a hot start stops at the cutoff.
  Claim solve(Method method, double cutoff, int pivot_limit);

  // Remembers the basis, and returns to it as often as needed until the next load.
  void checkpoint() { hot_.checkpoint(); }
  void restore() { hot_.restore(); }

  std::span<const double> values() const { return careful_ ? careful_->values : hot_.values(); }
  std::span<const double> duals() const { return careful_ ? careful_->duals : hot_.duals(); }
  // May be empty.
  std::span<const double> ray() const { return careful_ ? careful_->ray : hot_.ray(); }
  // The pricing weights of the columns and then the rows. A load sets them to 1.
  std::span<double> weights() { return hot_.weights(); }
  // Of a column or, counted after the columns, a row.
  Position position(int index) const { return careful_ ? careful_->basis[index] : hot_.position(index); }
  // After an optimal solve: the column or row at a place in the basis, and the row multipliers that give its
  // row of the tableau.
  int basic_at(int place) const { return hot_.basic_at(place); }
  void inverse_row(int place, std::vector<Term>& multipliers) const { hot_.inverse_row(place, multipliers); }

 private:
  Meter& meter_;
  const LpData* lp_ = nullptr;
  mutable HotStart hot_;                    // it makes its factors when they are first needed
  std::optional<CarefulSolution> careful_;  // if the last solve was careful
};

}  // namespace bough
