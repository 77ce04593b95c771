// Gaussian elimination of a basis. That of a schedule is nearly triangular, so singletons settle all but a
// small nucleus, whose pivots follow Markowitz (1957) with a threshold.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/lp/lines.hpp"
#include "bough/solver/model/model.hpp"

namespace bough {

// A variable is a column or, counted after the columns, a row's activity, whose column is minus a unit
// vector.
struct Pivot {
  int row;
  int variable;
  double value;
};

// Line k of L and of U is the column of pivot k, without the pivot itself. Its entries name rows.
struct Triangles {
  std::vector<Pivot> pivots;
  Lines lower;
  Lines upper;
};

class Elimination {
 public:
  // Makes a basis of as many of the `wanted` variables as are independent, and fills it up with rows.
  void run(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted, Triangles& result);

 private:
  // A column of the nucleus. Its first `open` entries are in rows that have no pivot yet.
  struct Active {
    int variable = -1;
    int open = 0;
    std::vector<Term> entries;
  };
  struct Choice {
    int active = -1;
    Term entry{};
    double fill = infinity;
  };

  void pivot_on(const Pivot& pivot, std::span<const Term> entries);
  void take_column_singletons(const SparseMatrix& rows, const Lines& columns);
  void take_row_singletons(const SparseMatrix& rows, const Lines& columns);
  int gather_nucleus(const Lines& columns);
  void file_by_length(int active);
  void consider(int active, Choice& best) const;
  Choice choose();
  void leave_row(int row, int active);
  void eliminate(const Choice& choice);
  void subtract_from(int active, int row, std::span<const Term> multipliers);

  Triangles* result_ = nullptr;
  std::vector<char> has_pivot_;  // by row
  // The entries in rows without a pivot and in columns that wait for one.
  std::vector<int> in_row_;
  std::vector<int> in_column_;  // 0 for a column that does not wait
  std::vector<int> queue_;

  std::vector<Active> active_;
  std::vector<std::vector<int>> active_in_row_;
  std::vector<std::vector<int>> by_length_;  // may still list a column under an earlier length
  std::vector<double> multiplier_;           // by row; 0 between uses
};

}  // namespace bough
