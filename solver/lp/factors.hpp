// The LU factors of a basis, with the updates of Forrest and Tomlin (1972).
//
// Each pivot has a slot, in the order of elimination. An update retires one slot and appends another, and
// changes no entry that is already there. So the factors of an earlier basis come back by dropping the later
// slots, which is what makes strong branching cheap.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bough/solver/lp/elimination.hpp"
#include "bough/solver/lp/marks.hpp"

namespace bough {

// Values side by side with their indices, in arrays of the caller's that have room for one more than there
// are rows.
struct Packed {
  int* indices;
  double* values;
  int count = 0;
};

// The basic variables have places, as many as there are rows. One thread owns it.
class Factors {
 public:
  static constexpr int most_updates = 200;

  // As Elimination::run. Writes the variable at each place.
  void factorize(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted,
                 std::span<int> basic);

  // Each replaces a vector by the solution, and leaves 0 in the values that it no longer uses. The first goes
  // from rows to places, and the second back.
  void solve(Packed& x);
  void solve_transposed(Packed& y);
  // Solves for the entering column and another vector in one pass. `beside` gets that one's solution at the
  // places which the column's has.
  void solve_entering(Packed& column, const Packed& other, std::span<double> beside);
  // After solve_transposed() of a multiple of the place's unit vector, and solve_entering(), which gave
  // `pivot` there. False if the factors have lost so many digits that they must be made afresh.
  bool replace(int place, double pivot);

  int updates() const { return count_of(retired_); }
  void keep_first_updates(int count);
  // What the updates add to each solve, as a share of what makes fresh factors pay.
  double wear() const;
  // The entries handled since the last call.
  std::int64_t take_steps() { return std::exchange(steps_, 0); }

 private:
  using Pair [[gnu::vector_size(2 * sizeof(double))]] = double;
  struct Retired {
    int slot;
    double inverse;
  };

  // An entry of L or U, as a solve applies it.
  struct Step {
    int to;
    int from;
    double factor;
  };

  void write_upper_steps(int slot);
  template <class Value>
  void solve_lower(Value* x);
  template <class Value>
  void solve_upper(Value* x);
  void subtract(std::span<const Term> line, double factor, double* x);
  void solve_upper_transposed();

  Triangles triangles_;  // by columns, with entries renumbered to slots; updates append to U
  // The vector that pricing solves for is dense, so those solves take all steps, without a test. The
  // transposed ones are sparse, and visit only the slots that they mark.
  std::vector<Step> lower_steps_;
  std::vector<Step> upper_steps_;
  Lines lower_rows_;
  Lines upper_rows_;  // without the updates
  Lines row_etas_;    // for each update, the sum of slots that makes its own
  int size_ = 0;
  std::vector<int> slot_of_row_;
  std::vector<int> slot_of_place_;
  std::vector<int> place_;       // by slot; for the first ones it is also their row
  std::vector<double> inverse_;  // of each slot's pivot; 0 once it is retired
  std::vector<Retired> retired_;

  // By slot.
  Marks marks_;                 // empty between solves
  std::vector<double> single_;  // 0 between solves
  std::vector<Pair> pairs_;
  // Halfway through the last solves for a unit vector and for an entering column.
  std::vector<Term> unit_row_;
  std::vector<Term> spike_;
  int unit_row_size_ = 0;
  int spike_size_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace bough
