// The small LP of a sequence of operations: times that precede each other, and amounts in linear rows. A
// local search builds and solves it thousands of times a second, so it has no names, and it skips the simplex
// method where longest paths suffice.
#pragma once

#include <span>
#include <vector>

#include "bough/heuristics/keyed_basis.hpp"
#include "bough/heuristics/small_simplex.hpp"

namespace bough {

// constant + factor × variable
struct Amount {
  double constant = 0;
  int variable = -1;
  double factor = 0;
};

// A time variable, or time 0 if it is -1, plus an offset that may depend on an amount.
struct Time {
  int variable = -1;
  Amount offset;
};

// One thread owns it.
class SequenceProgram {
 public:
  // `time_scale` is a typical duration, and no time is beyond `latest`.
  SequenceProgram(Meter& meter, double time_scale, double latest)
      : meter_(meter), simplex_(meter), time_scale_(time_scale), latest_(latest) {}

  void clear();
  // `guess` is the value in the sequence as it was given. The bounds of an amount are finite.
  int add_time(Key key, double guess);
  int add_amount(Key key, double lower, double upper, double guess);
  // A variable that stands for these terms.
  int add_sum(Key key, std::span<const Term> terms);
  void precede(Key key, const Time& before, const Time& after, double lag = 0);
  // `slack` is how far a row without variables may be off. A row may hold times only if some precedence has
  // an amount in it.
  void add_row(Key key, std::span<const Term> terms, double lower, double upper, double slack);

  // All add to the objective, which is minimised. A nudge only settles ties, and value() leaves it out.
  void charge(const Amount& amount, double price);
  void charge(const Time& time, double price);
  void nudge(int variable, double price) { variables_[variable].nudge += price; }
  void clear_costs();

  // False if there is no solution below the cutoff.
  bool solve(double cutoff, const KeyedBasis& start);

  // The guess before solve(), and the solution after it.
  double operator()(int variable) const { return variable < 0 ? 0 : variables_[variable].value; }
  double operator()(const Amount& amount) const {
    return amount.constant + amount.factor * (*this)(amount.variable);
  }
  double operator()(const Time& time) const { return (*this)(time.variable) + (*this)(time.offset); }
  double value() const;
  double most(const Amount& amount) const { return -least(amount, -1); }
  // Empty if the simplex method was not needed.
  KeyedBasis basis() const { return {keys_, positions_}; }

 private:
  struct Variable {
    Key key;
    bool is_time;
    double lower;
    double upper;
    double value;
    double cost = 0;
    double nudge = 0;
    int column = -1;  // in the LP
    double scale = 1;
  };
  struct Arc {
    Key key;
    Time before;
    Time after;
    double least_lag;  // between the two variables, at any size
  };
  struct AmountRow {
    Key key;
    double lower;
    double upper;
  };

  double least(const Amount& amount, double sign) const;
  bool find_earliest_times();
  bool guess_is_optimal() const;
  void load_columns(bool with_times);
  void load_row(Key key, std::span<const Term> terms, double lower, double upper);
  void load_basis(const KeyedBasis& start);
  bool run_simplex(double cutoff, const KeyedBasis& start);

  Meter& meter_;
  SmallSimplex simplex_;
  const double time_scale_;
  const double latest_;
  std::vector<Variable> variables_;
  std::vector<Arc> arcs_;
  std::vector<AmountRow> rows_;
  SparseMatrix terms_;
  double constant_ = 0;
  bool contradiction_ = false;
  bool sizes_move_times_ = false;

  std::vector<double> earliest_;
  std::vector<int> first_arc_;  // that leaves each variable
  std::vector<int> returns_;
  LpData lp_;
  std::vector<Key> keys_;  // of the LP's columns, and then its rows
  std::vector<Position> positions_;
  std::vector<Term> scaled_;
  std::vector<int> place_in_row_;  // by column: its place in `scaled_`, if that holds it
};

}  // namespace bough
