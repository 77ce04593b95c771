#include "bough/solver/cuts/cut_lp.hpp"

#include <algorithm>

namespace bough {

double CutLp::Variable::distance() const {
  return std::min({value - lower, upper - value, below.distance, above.distance});
}

CutLp::CutLp(const Domain& domain, const Relaxation& relaxation, std::span<const Implication> implications)
    : columns(domain.indexed().model.column_count()), reduced_costs_(relaxation.reduced_costs()) {
  const IndexedModel& indexed = domain.indexed();
  const NodeLp& lp = relaxation.node_lp();
  variables.reserve(columns + lp.rows.size());
  for (const int j : Indices(columns)) {
    variables.push_back(
        {domain.lower(j), domain.upper(j), relaxation.values()[j], indexed.model.columns[j].whole()});
  }
  std::vector<Term> terms;
  for (const int r : indices_of(lp.rows)) {
    const double scale = indexed.row_scale[lp.rows[r]];
    terms.clear();
    for (const auto& [k, a] : lp.data.rows[r]) {
      terms.push_back({lp.columns[k], a / (scale * indexed.column_scale[lp.columns[k]])});
    }
    // Without its sides, no cut can rest on a row whose rounding errors might exceed the cuts' margins.
    if (indexed.scaling == Scaling::wide_rows && !is_well_scaled(indexed.model, lp.rows[r])) {
      add_row(terms, -infinity, infinity, false);
      continue;
    }
    add_row(terms, lp.data.row_lower[r] / scale, lp.data.row_upper[r] / scale,
            !terms.empty() && std::abs(relaxation.simplex().duals()[r]) > tolerance::simplex);
  }
  for (const auto& [binary, value, implied] : implications) {
    const Variable& column = variables[implied.column];
    const double otherwise = implied.upper ? column.upper : column.lower;
    const double change = implied.value - otherwise;
    if (column.whole || domain.fixed(binary) || !(std::abs(change) < largest_implied_gain)) continue;
    if (implied.upper ? change >= 0 : change <= 0) continue;
    offer(implied.column, implied.upper,
          {binary, value ? change : -change, value ? otherwise : implied.value});
  }
}

void CutLp::add_row(std::span<const Term> terms, double lower, double upper, bool priced) {
  Variable slack{lower, upper, 0, true};
  for (const auto& [j, a] : terms) {
    slack.value += a * variables[j].value;
    slack.whole = slack.whole && variables[j].whole && a == std::round(a);
  }
  if (slack.whole) {
    slack.lower = std::ceil(lower - tolerance::feasibility);
    slack.upper = std::floor(upper + tolerance::feasibility);
  }
  variables.push_back(slack);
  rows.append(terms);

  const bool bounds =
      terms.size() == 2 && variables[terms[0].column].whole != variables[terms[1].column].whole;
  is_variable_bound.push_back(bounds ? 1 : 0);
  if (!bounds) return;
  const int first = variables[terms[0].column].whole ? 1 : 0;
  const auto [column, a] = terms[first];
  const auto [integer, b] = terms[1 - first];
  if (upper < infinity) offer(column, a > 0, {integer, -b / a, upper / a, priced});
  if (lower > -infinity) offer(column, a < 0, {integer, -b / a, lower / a, priced});
}

void CutLp::offer(int column, bool upper, VariableBound bound) {
  Variable& variable = variables[column];
  const double gap = bound.slope * variables[bound.integer].value + bound.offset - variable.value;
  bound.distance = std::max(0.0, upper ? gap : -gap);
  bound.priced = bound.priced || std::abs(reduced_costs_[bound.integer]) > tolerance::simplex;
  VariableBound& best = upper ? variable.above : variable.below;
  if (bound.distance < best.distance - tolerance::simplex) best = bound;
}

void SparseSum::read(std::vector<Term>& terms) const {
  terms.clear();
  for (const int index : indices_) {
    if (values_[index] != 0) terms.push_back({index, values_[index]});
  }
}

void SparseSum::clear() {
  for (const int index : indices_) {
    values_[index] = 0;
    listed_[index] = 0;
  }
  indices_.clear();
}

}  // namespace bough
