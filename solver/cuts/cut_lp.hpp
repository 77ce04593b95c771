// The solved LP as the rounding cuts see it: unscaled, in the model's columns, and with a slack for each row
// that equals the row's activity. Any multipliers then add the rows up to a valid equation.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "bough/solver/lp/relaxation.hpp"
#include "bough/solver/presolve/presolve.hpp"

namespace bough {

// An implied bound that moves a column farther is no source of cuts, which would lose its last digits.
inline constexpr double largest_implied_gain = 1e7;

// A column is at most (or at least) slope * integer + offset.
struct VariableBound {
  int integer = -1;
  double slope = 0;
  double offset = 0;
  bool priced = false;         // the LP would pay to move the integer away from the column
  double distance = infinity;  // of the column from it, at the LP's solution
};

struct CutLp {
  struct Variable {
    double lower;
    double upper;
    double value;
    bool whole;
    VariableBound below;  // the tightest at the LP's solution, for continuous columns
    VariableBound above;

    // From the nearest of its four bounds.
    double distance() const;
  };

  CutLp(const Domain& domain, const Relaxation& relaxation, std::span<const Implication> implications);

  int slack(int row) const { return columns + row; }

  int columns;
  std::vector<Variable> variables;  // the columns, then the slacks
  SparseMatrix rows;                // in the order of the node LP's
  std::vector<char> is_variable_bound;

 private:
  void add_row(std::span<const Term> terms, double lower, double upper, bool priced);
  void offer(int column, bool upper, VariableBound bound);

  std::span<const double> reduced_costs_;
};

// A dense array that knows its nonzeros, for adding up sparse rows.
class SparseSum {
 public:
  explicit SparseSum(int size) : values_(size), listed_(size) {}

  void add(int index, double value) {
    if (listed_[index] == 0) indices_.push_back(index);
    listed_[index] = 1;
    const double total = values_[index] + value;
    values_[index] = std::abs(total) <= cancellation * std::abs(value) ? 0 : total;
  }
  double operator[](int index) const { return values_[index]; }
  // May include some whose value has become zero.
  const std::vector<int>& indices() const { return indices_; }
  void read(std::vector<Term>& terms) const;
  void clear();

 private:
  // What is left when two numbers cancel to this share is their rounding error.
  static constexpr double cancellation = 1e-12;

  std::vector<double> values_;
  std::vector<char> listed_;
  std::vector<int> indices_;
};

}  // namespace bough
