// Linear expressions, so that a block reads like the paper's equations.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/support/numbers.hpp"

namespace bough {

// A column of a model. A default Var does not exist and counts as 0 in every expression, which suits
// index combinations that a formulation leaves out.
struct Var {
  int column = -1;
  explicit operator bool() const { return column >= 0; }
  double in(std::span<const double> values) const { return column >= 0 ? values[column] : 0.0; }
  // For a binary: whether it is 1.
  bool on(std::span<const double> values) const { return in(values) > 0.5; }
};

struct Term {
  int column;
  double coefficient;
};

class LinearSum {
 public:
  LinearSum() = default;
  LinearSum(double constant) : constant_(constant) {}
  LinearSum(Var var);

  LinearSum& operator+=(const LinearSum& other);
  LinearSum& operator-=(const LinearSum& other);
  LinearSum& operator*=(double factor);

  // A column may occur more than once.
  const std::vector<Term>& terms() const { return terms_; }
  double constant() const { return constant_; }
  double in(std::span<const double> values) const;

 private:
  std::vector<Term> terms_;
  double constant_ = 0;
};

LinearSum operator+(LinearSum left, const LinearSum& right);
LinearSum operator-(LinearSum left, const LinearSum& right);
LinearSum operator-(LinearSum operand);
LinearSum operator*(double factor, LinearSum operand);
LinearSum operator*(LinearSum operand, double factor);
LinearSum operator/(LinearSum operand, double divisor);

// lower <= body <= upper
struct Constraint {
  LinearSum body;
  double lower;
  double upper;
};

Constraint operator<=(LinearSum left, const LinearSum& right);
Constraint operator>=(LinearSum left, const LinearSum& right);
Constraint operator==(LinearSum left, const LinearSum& right);
Constraint between(double lower, LinearSum body, double upper);

// The whole numbers first, ..., last - 1, for loops and sums.
class Indices {
 public:
  struct Iterator {
    int value;
    int operator*() const { return value; }
    void operator++() { ++value; }
    bool operator==(const Iterator&) const = default;
  };
  Indices(int first, int last) : first_(first), last_(last < first ? first : last) {}
  explicit Indices(int count) : Indices(0, count) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }

 private:
  int first_;
  int last_;
};

template <class Container>
Indices indices_of(const Container& items) {
  return Indices(count_of(items));
}

template <class Range, class Summand>
LinearSum sum(const Range& range, Summand summand) {
  LinearSum total;
  for (const auto& item : range) total += summand(item);
  return total;
}

// The product of the sizes. Throws InputError if that many cells would be beyond the limit on a model.
std::size_t grid_cells(std::span<const int> sizes, std::size_t cell_bytes);

// Variables with several indices: Grid<2> Ws(tasks, points); Ws(i, n) = model.binary(...).
template <int Rank, class Cell = Var>
class Grid {
 public:
  Grid() = default;
  template <class... Sizes>
  explicit Grid(int first, Sizes... rest) : sizes_{first, rest...}, cells_(grid_cells(sizes_, sizeof(Cell))) {
    static_assert(sizeof...(rest) + 1 == Rank);
  }
  template <class... Index>
  Cell& operator()(Index... index) {
    return cells_[position(index...)];
  }
  template <class... Index>
  const Cell& operator()(Index... index) const {
    return cells_[position(index...)];
  }

 private:
  template <class... Index>
  int position(Index... index) const {
    static_assert(sizeof...(index) == Rank);
    int place = 0;
    int axis = 0;
    ((place = place * sizes_[axis++] + index), ...);
    return place;
  }

  int sizes_[Rank] = {};
  std::vector<Cell> cells_;
};

}  // namespace bough
