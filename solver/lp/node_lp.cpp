#include "bough/solver/lp/node_lp.hpp"

#include <cmath>

#include "bough/solver/propagation/activity.hpp"

namespace bough {
namespace {

constexpr int freeing_passes = 3;

}  // namespace

bool NodeLp::redundant(const Row& row, const Verdict& verdict) const {
  const double slack = exacting_ ? 0 : tolerance::zero;
  return verdict.min >= row.lower - slack && verdict.max <= row.upper + slack;
}

void NodeLp::build(const Domain& domain, std::vector<Position>& positions, const Techniques& techniques) {
  techniques_ = techniques;
  exacting_ = domain.indexed().exacting();
  side_sizes.clear();
  const Model& model = domain.indexed().model;
  data.clear();
  columns.clear();
  rows.clear();
  basis.clear();
  judge_rows(domain, positions);
  if (techniques.small_lps) free_idle_rows(domain, positions);
  add_columns(domain, positions);
  for (const Verdict& verdict : verdicts_) {
    const Position position = positions[model.column_count() + verdict.row];
    if (techniques.small_lps && position == Position::basic && redundant(model.rows[verdict.row], verdict)) {
      continue;
    }
    add_row(domain, verdict);
    basis.push_back(position);
  }
}

void NodeLp::append(const Domain& domain, std::span<const int> further_rows) {
  for (const int i : further_rows) {
    const Verdict verdict = judge(domain, i);
    if (techniques_.small_lps && redundant(domain.indexed().model.rows[i], verdict)) continue;
    add_row(domain, verdict);
    basis.push_back(Position::basic);
  }
}

NodeLp::Verdict NodeLp::judge(const Domain& domain, int row) const {
  const Bounds& bounds = domain.bounds();
  const Activity activity(domain.indexed().model.matrix[row], bounds.lower.data(), bounds.upper.data());
  return {row, activity.safe_min(exacting_), activity.safe_max(exacting_), activity.unfixed};
}

void NodeLp::judge_rows(const Domain& domain, const std::vector<Position>& positions) {
  const Model& model = domain.indexed().model;
  verdicts_.clear();
  for (const int i : indices_of(model.rows)) {
    if (positions[model.column_count() + i] != Position::absent) verdicts_.push_back(judge(domain, i));
  }
}

// A binding row that has become a bound, or a constant, and holds a single basic column is a singleton of the
// basis matrix. The two swap places, and both can leave the LP.
void NodeLp::free_idle_rows(const Domain& domain, std::vector<Position>& positions) const {
  const Model& model = domain.indexed().model;
  bool changed = true;
  for (int pass = 0; changed && pass < freeing_passes; ++pass) {
    changed = false;
    for (const Verdict& verdict : verdicts_) {
      Position& row_position = positions[model.column_count() + verdict.row];
      if (verdict.unfixed > 1 || row_position == Position::basic) continue;
      if (!redundant(model.rows[verdict.row], verdict)) continue;
      int basics = 0;
      Term basic{};
      for (const Term& term : model.matrix[verdict.row]) {
        if (positions[term.column] != Position::basic) continue;
        ++basics;
        basic = term;
      }
      if (basics != 1 || (verdict.unfixed == 1 && domain.fixed(basic.column))) continue;
      const bool at_upper = (row_position == Position::at_upper) == (basic.coefficient > 0);
      positions[basic.column] = at_upper ? Position::at_upper : Position::at_lower;
      row_position = Position::basic;
      changed = true;
    }
  }
}

void NodeLp::add_columns(const Domain& domain, const std::vector<Position>& positions) {
  const IndexedModel& indexed = domain.indexed();
  place.assign(indexed.model.columns.size(), -1);
  long double constant = indexed.model.offset;
  offset_size = std::abs(indexed.model.offset);
  for (const int j : indices_of(place)) {
    const double cost = indexed.model.columns[j].cost;
    if (indexed.model.columns[j].kind == ColumnKind::sum &&
        positions[count_of(place) + indexed.row_of_sum(j)] == Position::absent) {
      continue;
    }
    if (techniques_.small_lps && domain.fixed(j) && positions[j] != Position::basic) {
      constant += cost * domain.lower(j);
      offset_size += std::abs(cost * domain.lower(j));
      continue;
    }
    place[j] = count_of(columns);
    columns.push_back(j);
    basis.push_back(positions[j]);
    data.lower.push_back(domain.lower(j) / indexed.column_scale[j]);
    data.upper.push_back(domain.upper(j) / indexed.column_scale[j]);
    data.cost.push_back(cost * indexed.column_scale[j] * indexed.cost_scale);
  }
  offset = static_cast<double>(constant);
}

void NodeLp::add_row(const Domain& domain, const Verdict& verdict) {
  const IndexedModel& indexed = domain.indexed();
  const Row& row = indexed.model.rows[verdict.row];
  const double scale = indexed.row_scale[verdict.row];
  double shift = 0;
  double size = 0;
  terms_.clear();
  for (const auto& [j, a] : indexed.model.matrix[verdict.row]) {
    if (place[j] < 0) {
      shift -= a * domain.lower(j);
      size += std::abs(a * domain.lower(j));
      continue;
    }
    terms_.push_back({place[j], a * scale * indexed.column_scale[j]});
  }
  rows.push_back(verdict.row);
  data.rows.append(terms_);
  side_sizes.push_back(2 * size * scale);
  data.row_lower.push_back((row.lower + shift) * scale);
  data.row_upper.push_back((row.upper + shift) * scale);
}

}  // namespace bough
