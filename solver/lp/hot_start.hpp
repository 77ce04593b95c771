// CLP's dual simplex method without its set-up. A node's LP takes a few dozen pivots, and ClpSimplex::dual
// would spend longer than those on copying, checking and factorizing it. So this class fills CLP's work
// arrays itself, and calls only its pivots.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "bough/solver/lp/claim.hpp"
#include "bough/solver/lp/lp_data.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

// Simplex describes the functions. It claims `failed` for what needs CLP's whole method, as an unbounded LP
// does.
class HotStart {
 public:
  explicit HotStart(Meter& meter);
  ~HotStart();

  void load(const LpData& lp, std::span<const Position> basis);
  void reread_bounds(int column);
  Claim solve(bool fresh_factors, double cutoff, int pivot_limit);
  void checkpoint();
  void restore();

  std::span<const double> values() const;
  std::span<const double> duals() const;
  std::span<const double> ray() const;
  std::span<double> weights();
  Position position(int index) const;
  int basic_at(int place);
  void inverse_row(int place, std::vector<Term>& multipliers);

 private:
  class Pivots;
  std::unique_ptr<Pivots> pivots_;
};

}  // namespace bough
