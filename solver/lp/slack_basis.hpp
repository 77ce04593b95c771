// Where an LP starts if nothing better is known.
#pragma once

#include <vector>

#include "bough/solver/lp/basis.hpp"
#include "bough/solver/model/model.hpp"

namespace bough {

// `k` counts the columns and then the rows. A column is at its cheaper bound, and a row is slack.
inline Position slack_position(const Model& model, int k) {
  const int columns = model.column_count();
  if (k < columns) return model.columns[k].cost < 0 ? Position::at_upper : Position::at_lower;
  return model.rows[k - columns].use == RowUse::always ? Position::basic : Position::absent;
}

// Without the lazy rows.
inline Basis slack_basis(const Model& model) {
  std::vector<Position> positions(model.columns.size() + model.rows.size());
  for (const int k : indices_of(positions)) positions[k] = slack_position(model, k);
  return Basis(positions);
}

}  // namespace bough
