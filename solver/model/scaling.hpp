// Tells whether a model's numbers suit fixed tolerances, and finds the units in which they suit them best.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

// All but `good` make the search exacting: it deduces only what holds despite rounding, and solves LPs again
// in higher precision where a proof needs it.
enum class Scaling : std::uint8_t {
  good,
  wide_costs,
  wide_rows,
};

Scaling scaling_of(const Model& model);
bool is_well_scaled(const Model& model, int row);

// Powers of two, so that a change of units loses no digit. A column's value is `column` times its new value,
// and a row is multiplied by `row`. Integer columns keep their unit.
struct NaturalUnits {
  std::vector<double> column;
  std::vector<double> row;
};

// Brings coefficients and sides nearest to 1, in the least squares of their logarithms (Curtis and Reid
// 1972). The model in these units is the same whatever units it was written in.
NaturalUnits natural_units(const Model& model);
Model in_units(Model model, const NaturalUnits& units);

// The least that one unit of a column costs; 1 if none has a cost. Empty `units` are all 1.
double least_cost(const Model& model, const std::vector<double>& units = {});

// Names the rows and columns whose numbers lie farthest apart, with the remedy.
std::string describe_scaling(const Model& model);

}  // namespace bough
