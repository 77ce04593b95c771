// A model while presolve edits it. Rows and columns keep their original numbers; removed ones stay as empty
// lines.
#pragma once

#include <vector>

#include "bough/solver/presolve/presolve.hpp"
#include "bough/solver/propagation/activity.hpp"

namespace bough {

class Workspace {
 public:
  Workspace(const Model& source, bool exacting, Meter& meter);

  bool exacting() const { return exacting_; }
  int row_count() const { return count_of(rows_); }
  int column_count() const { return count_of(lower_); }
  bool has_row(int i) const { return row_removed_[i] == 0; }
  bool has_column(int j) const { return column_removed_[j] == 0; }
  const Row& row(int i) const { return rows_[i]; }
  const std::vector<Term>& terms(int i) const { return terms_[i]; }
  const std::vector<int>& rows_of(int j) const { return rows_of_[j]; }
  double coefficient(int i, int j) const;
  Activity activity(int i) const;
  double lower(int j) const { return lower_[j]; }
  double upper(int j) const { return upper_[j]; }
  double cost(int j) const { return cost_[j]; }
  bool whole(int j) const { return source_.columns[j].whole(); }
  std::string column_name(int j) const { return source_.column_name(j); }
  std::string row_name(int i) const { return source_.row_name(i); }
  // Whether declared structure refers to this continuous column.
  bool linked(int j) const { return linked_[j] != 0; }
  // Whether a switch does, so that the column must stay, and may not be fixed for want of a row that holds
  // it.
  bool switched(int j) const { return switched_[j] != 0; }

  // Rises with every edit.
  int edits() const { return edits_; }
  bool infeasible() const { return infeasible_; }
  void declare_infeasible() { infeasible_ = true; }

  // Narrows a column, and removes it if that fixes it.
  void bound(int j, double lower, double upper);
  void remove_row(int i);
  void set_row(int i, Row row, std::vector<Term> terms);
  // Removes column j by means of equation i, which then stands for the column's bounds.
  void substitute(int j, int i);

  // What is left, and the number here of each of its rows.
  Presolved compact(std::uint64_t permutation, std::vector<int>& row_origins) const;
  void charge();

 private:
  void remove_fixed(int j);

  const Model& source_;
  const bool exacting_;
  Meter& meter_;
  std::vector<Row> rows_;
  std::vector<std::vector<Term>> terms_;
  std::vector<std::vector<int>> rows_of_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> cost_;
  double offset_;
  std::vector<char> row_removed_;
  std::vector<char> column_removed_;
  std::vector<char> linked_;
  std::vector<char> switched_;
  std::vector<Postsolve::Step> steps_;
  int edits_ = 0;
  bool infeasible_ = false;
};

}  // namespace bough
