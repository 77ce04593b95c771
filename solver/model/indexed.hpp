#pragma once

#include <vector>

#include "bough/solver/model/scaling.hpp"

namespace bough {

class Archive;

// A model turned to minimise, with the look-ups that nodes need. Immutable, and shared by all threads.
struct IndexedModel {
  IndexedModel() = default;  // for transfer() to fill
  // If the source is a `base` with cuts, it keeps that one's scale, which the cuts' margins would upset.
  explicit IndexedModel(Model source, Scaling verdict = Scaling::good, const IndexedModel* base = nullptr);

  // A sum is in no other row.
  int row_of_sum(int sum) const { return by_column[sum].front().column; }
  bool exacting() const { return scaling != Scaling::good; }
  void transfer(Archive& archive);

  Model model;
  Scaling scaling = Scaling::good;
  SparseMatrix by_column;
  std::vector<Term> objective;  // the nonzero costs
  std::vector<int> integers;    // of kind `integer`
  std::vector<int> sums;        // of kind `sum`
  std::vector<int> sum_of_row;  // the sum that a row defines, or -1
  std::vector<int> lazy_rows;
  SparseMatrix linked_amounts;  // for each column, the amounts that it switches on
  // Powers of two, so that scaling loses no digit. The LP sees row_scale * a * column_scale.
  std::vector<double> column_scale;
  std::vector<double> row_scale;
  double cost_scale = 1;
  double least_cost = 1;      // of a scaled column, before `cost_scale`
  double objective_step = 0;  // as objective_step()
};

void transfer(Archive& archive, SparseMatrix& matrix);

// The model without its names, which a search never needs.
Model unnamed(const Model& model);

}  // namespace bough
