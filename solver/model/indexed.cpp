#include "bough/solver/model/indexed.hpp"

#include <algorithm>
#include <cmath>

#include "bough/solver/model/objective_step.hpp"
#include "bough/solver/support/archive.hpp"

namespace bough {
namespace {

constexpr int scaling_passes = 2;
constexpr double most_scaling = 1024;  // beyond this, CLP's tolerance would be looser than ours by far

double power_of_two(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(1.0, mantissa < std::sqrt(0.5) ? exponent - 1 : exponent);
}

// The factor that centres a line's entries on 1, in the geometric sense.
double centring(std::span<const Term> line, const std::vector<double>& other_scale) {
  double least = infinity;
  double most = 0;
  for (const Term& term : line) {
    const double size = std::abs(term.coefficient) * other_scale[term.column];
    least = std::min(least, size);
    most = std::max(most, size);
  }
  if (line.empty()) return 1;
  return power_of_two(std::clamp(1 / std::sqrt(least * most), 1 / most_scaling, most_scaling));
}

// Integer columns keep their scale, so that they stay integer for the cut generators.
void centre(IndexedModel& indexed) {
  const Model& model = indexed.model;
  indexed.column_scale.assign(model.columns.size(), 1);
  indexed.row_scale.assign(model.rows.size(), 1);
  for (int pass = 0;; ++pass) {
    for (const int i : indices_of(model.rows)) {
      indexed.row_scale[i] = centring(model.matrix[i], indexed.column_scale);
    }
    if (pass == scaling_passes) break;
    for (const int j : indices_of(model.columns)) {
      if (!model.columns[j].whole()) {
        indexed.column_scale[j] = centring(indexed.by_column[j], indexed.row_scale);
      }
    }
  }
}

void scale(IndexedModel& indexed, const IndexedModel* base) {
  if (base != nullptr) {
    indexed.column_scale = base->column_scale;
    indexed.row_scale = base->row_scale;
    for (const int i : Indices(base->model.row_count(), indexed.model.row_count())) {
      indexed.row_scale.push_back(centring(indexed.model.matrix[i], indexed.column_scale));
    }
  } else if (indexed.scaling == Scaling::wide_rows) {
    NaturalUnits units = natural_units(indexed.model);
    indexed.column_scale = std::move(units.column);
    indexed.row_scale = std::move(units.row);
  } else {
    centre(indexed);
  }
  indexed.least_cost = least_cost(indexed.model, indexed.column_scale);
  double largest = 0;
  for (const Term& term : indexed.objective) {
    largest = std::max(largest, std::abs(term.coefficient) * indexed.column_scale[term.column]);
  }
  // CLP's dual tolerance is absolute: it must neither swallow small costs nor drown in the rounding of large
  // ones.
  if (largest == 0) return;
  const double wanted = indexed.exacting() ? std::min(1e-2 * largest / indexed.least_cost, 1e10) : largest;
  indexed.cost_scale = power_of_two(std::clamp(wanted, 1.0, indexed.exacting() ? infinity : 1e5) / largest);
}

SparseMatrix links_by_binary(const Model& model) {
  SparseMatrix links;
  for (const Link& link : model.structure.links) links.append(std::vector<Term>{{link.on, 1}});
  const SparseMatrix by_binary = links.transposed(model.column_count());
  SparseMatrix amounts;
  std::vector<Term> line;
  for (const int j : indices_of(model.columns)) {
    line.clear();
    for (const Term& link : by_binary[j]) line.push_back({model.structure.links[link.column].amount, 1});
    amounts.append(line);
  }
  return amounts;
}

}  // namespace

IndexedModel::IndexedModel(Model source, Scaling verdict, const IndexedModel* base)
    : model(std::move(source)), scaling(verdict) {
  const double direction = model.direction();
  model.sense = Sense::minimise;
  model.offset *= direction;
  model.structure.tags.resize(model.columns.size());
  by_column = model.matrix.transposed(model.column_count());
  sum_of_row.assign(model.rows.size(), -1);
  for (const int j : indices_of(model.columns)) {
    Column& column = model.columns[j];
    column.cost *= direction;
    if (column.cost != 0) objective.push_back({j, column.cost});
    if (column.whole()) {
      column.lower = std::ceil(column.lower - tolerance::integrality);
      column.upper = std::floor(column.upper + tolerance::integrality);
    }
    if (column.kind == ColumnKind::integer) integers.push_back(j);
    if (column.kind == ColumnKind::sum) {
      sums.push_back(j);
      sum_of_row[row_of_sum(j)] = j;
    }
  }
  for (const int i : indices_of(model.rows)) {
    if (model.rows[i].use == RowUse::lazy) lazy_rows.push_back(i);
  }
  linked_amounts = links_by_binary(model);
  objective_step = base != nullptr ? base->objective_step : bough::objective_step(model);
  scale(*this, base);
}

Model unnamed(const Model& model) {
  return {{},         model.sense,  model.offset,   model.columns,
          model.rows, model.matrix, model.blocks,   model.structure,
          {},         {},           model.switches, model.helper_columns};
}

void IndexedModel::transfer(Archive& archive) {
  archive(model, scaling, by_column, objective, integers, sums, sum_of_row, lazy_rows, linked_amounts,
          column_scale, row_scale, cost_scale, least_cost, objective_step);
}

void transfer(Archive& archive, SparseMatrix& matrix) {
  const int lines = archive.value(matrix.lines());
  if (archive.loading()) matrix.clear();
  std::vector<Term> line;
  for (const int k : Indices(lines)) {
    if (!archive.loading()) line.assign(matrix[k].begin(), matrix[k].end());
    archive(line);
    if (archive.loading()) matrix.append(line);
  }
}

}  // namespace bough
