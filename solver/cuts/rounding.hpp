// Complemented mixed-integer rounding (Marchand and Wolsey 2001) of one equation.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bough/solver/cuts/separator.hpp"

namespace bough {

class Rounder {
 public:
  // Which variable bounds may stand in for a continuous column's simple ones. An integer that the LP can move
  // for nothing gives a cut that the LP evades for nothing, so the priced ones are tried on their own.
  enum class Substitution { none, priced, all };

  struct Found {
    Cut cut;
    double efficacy;  // the distance from the LP's solution
  };

  explicit Rounder(const CutLp& lp) : lp_(lp), integer_sum_(count_of(lp.variables)), cut_sum_(lp.columns) {}

  // Rounds equation = 0, whose terms are the LP's columns and slacks, once for each substitution up to `most`
  // that makes a difference, and with `all` also as a flow cover. Returns the violated cuts.
  std::vector<Found> round(std::span<const Term> equation, double sign, Substitution most);
  // The terms handled since the last call, as work.
  Work take_work();

 private:
  // A variable measured from one of its bounds, so that it is at least 0.
  struct Shifted {
    int variable;
    double coefficient;
    double value;
    bool from_upper;
    const VariableBound* bound = nullptr;  // null for a simple bound
  };

  bool shift(std::span<const Term> equation, double sign, Substitution substitution, double demand);
  bool shift_continuous(int index, double coefficient, Substitution substitution);
  bool shift_integer(int index, double coefficient);
  void complement(Shifted& integer);
  double efficacy(double divisor);
  double best_divisor();
  std::optional<Found> build(double divisor);
  void add_unshifted(const Shifted& term, double coefficient, double& upper);

  const CutLp& lp_;
  // The base inequality: integers + continuous <= side. Continuous terms above zero are dropped.
  std::vector<Shifted> integers_;
  std::vector<Shifted> continuous_;
  Substitution used_ = Substitution::none;  // the least that gives this inequality
  double demand_ = 0;                       // what the inflows must bring, if it is to be a flow cover
  bool covers_ = false;                     // that has made a difference
  double side_ = 0;
  double side_size_ = 0;  // of the numbers that were added up to give it
  double continuous_value_ = 0;
  double continuous_square_ = 0;
  SparseSum integer_sum_;
  SparseSum cut_sum_;
  std::vector<double> divisors_;
  std::int64_t steps_ = 0;
};

// Rounds sums of rows that cancel the continuous columns which lie between their bounds.
Separator aggregation_separator();
// Rounds the rows of the simplex tableau, which gives Gomory's (1960) mixed-integer cuts or stronger ones.
Separator tableau_separator();

}  // namespace bough
