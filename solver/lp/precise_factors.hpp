// The sparse LU factors of a basis, in high precision. They are made afresh for each basis.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/lp/precise_number.hpp"

namespace bough {

struct PreciseEntry {
  int index;
  Precise value;
};
using PreciseLine = std::vector<PreciseEntry>;

class PreciseFactors {
 public:
  // A column that depends on the others, and a row that no column covers.
  struct Gap {
    int column;
    int row;
  };

  // As many columns as rows. The factors are usable only if there is no gap.
  std::vector<Gap> factor(std::span<const PreciseLine* const> columns);
  // From values by row to values by column, and the reverse.
  std::vector<Precise> solve(std::vector<Precise> by_row) const;
  std::vector<Precise> solve_transposed(std::vector<Precise> by_column) const;
  // The entries that the last factor() handled.
  std::int64_t effort() const { return effort_; }

 private:
  struct Step {
    int row;
    int column;
    Precise pivot;
    PreciseLine multipliers;  // by row
    PreciseLine rest;         // of the pivot's row, by column
  };
  class Elimination;

  std::vector<Step> steps_;
  std::int64_t effort_ = 0;
};

}  // namespace bough
