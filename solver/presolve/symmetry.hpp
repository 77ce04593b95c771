// Finds interchangeable columns, such as those of identical vehicles or machines.
#pragma once

#include <vector>

#include "bough/solver/model/model.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

// For each column, the one that takes its place. Any solution becomes another of the same objective value.
using Symmetry = std::vector<int>;

// Some symmetries that move binaries, mostly swaps of two resources. Each is checked against the rows, so all
// are true, but some may be missed.
std::vector<Symmetry> find_symmetries(const Model& model, Meter& meter);

}  // namespace bough
