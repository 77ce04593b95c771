// The small LP of one node: scaled, without the columns that the node fixes and the rows that its bounds make
// redundant. It is valid for the node and all below it.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/lp/lp_data.hpp"
#include "bough/solver/propagation/domain.hpp"
#include "bough/solver/support/techniques.hpp"

namespace bough {

struct NodeLp {
  LpData data;
  std::vector<int> columns;     // the model's column behind each of the LP's
  std::vector<int> rows;        // likewise
  std::vector<int> place;       // the LP's column for each of the model's, or -1
  std::vector<Position> basis;  // of the LP's columns, then its rows
  double offset = 0;            // the objective's constant and the fixed columns' costs, unscaled
  // The sizes of what was added up into that, and into each row's sides, for their rounding errors.
  double offset_size = 0;
  std::vector<double> side_sizes;

  // The place in a basis of the whole model of one in the LP's.
  int origin(int index, const Model& model) const {
    return index < count_of(columns) ? columns[index]
                                     : model.column_count() + rows[index - count_of(columns)];
  }

  // `positions` is a basis of the whole model. Whatever it needs stays in the LP, unless a pivot that changes
  // no other dual value can free it; such pivots are made in `positions`.
  void build(const Domain& domain, std::vector<Position>& positions, const Techniques& techniques);
  // Adds rows as basic ones. The domain must lie within the last one.
  void append(const Domain& domain, std::span<const int> further_rows);

 private:
  struct Verdict {
    int row;
    double min;  // rounded outwards
    double max;
    int unfixed;
  };

  bool redundant(const Row& row, const Verdict& verdict) const;
  Verdict judge(const Domain& domain, int row) const;
  void judge_rows(const Domain& domain, const std::vector<Position>& positions);
  void free_idle_rows(const Domain& domain, std::vector<Position>& positions) const;
  void add_columns(const Domain& domain, const std::vector<Position>& positions);
  void add_row(const Domain& domain, const Verdict& verdict);

  Techniques techniques_;
  bool exacting_ = false;
  std::vector<Verdict> verdicts_;
  std::vector<Term> terms_;
};

}  // namespace bough
