// The dual simplex method for the LPs of a local search, which are small, solved only once, and a few pivots
// from a known basis. CLP spends several times as long on setting such an LP up as on its pivots. Nothing is
// proven here: the tree's LPs are CLP's.
#pragma once

#include <span>
#include <vector>

#include "bough/heuristics/small_factors.hpp"
#include "bough/solver/lp/lp_data.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

// One thread owns it, and it keeps only its buffers from one LP to the next.
class SmallSimplex {
 public:
  explicit SmallSimplex(Meter& meter) : meter_(meter) {}

  // All limits of the columns and rows must be finite, which makes every basis dual feasible. `positions`
  // lists the columns and then the rows; it may be of any size and rank, and becomes the optimal basis. False
  // if there is no solution below the cutoff, if the method stalls, or if the meter stops.
  bool solve(const LpData& lp, double cutoff, std::span<Position> positions);
  std::span<const double> values() const { return std::span(value_).first(width_); }

 private:
  // A nonbasic variable that can move the leaving one towards its bound.
  struct Candidate {
    int variable;
    double size;   // of its entry in the pivot row
    double ratio;  // the dual step at which its reduced cost changes sign
  };

  void load(std::span<const Position> positions);
  void refactorize();
  void compute_duals();
  void compute_primals();
  void add_column(int variable, double factor, std::span<double> to) const;
  int choose_leaving() const;
  void compute_pivot_row(int place);
  int choose_entering(double excess);
  void flip_passed();
  bool pivot(int place);
  void update_weights(int place, int entering);
  bool rows_hold() const;
  void charge(int steps, int pivots);

  Meter& meter_;
  const LpData* lp_ = nullptr;
  int width_ = 0;
  Lines columns_;
  SmallFactors factors_;
  double objective_ = 0;
  bool is_fresh_ = false;   // no pivot has followed the factorization
  bool is_stale_ = false;   // the updates have lost too many digits
  std::int64_t steps_ = 0;  // not yet charged to the meter

  // By variable. A slack is the negative of its row's activity.
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> value_;
  std::vector<double> reduced_cost_;
  std::vector<char> basic_;
  std::vector<double> weight_;
  std::vector<double> dense_row_;  // all 0 between pivots

  // By row or place.
  std::vector<double> multipliers_;
  std::vector<double> column_;

  std::vector<Term> pivot_row_;  // of the nonbasic variables
  std::vector<Candidate> candidates_;
  std::vector<int> passed_;  // the variables that the dual step takes to their other bound
};

}  // namespace bough
