// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio 2011). If a node's solutions stay its solutions
// when a binary changes places with others, then one child sets that binary, and the other may clear them
// all.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/node/node.hpp"
#include "bough/solver/presolve/symmetry.hpp"
#include "bough/solver/propagation/bounds.hpp"

namespace bough {

// The other free columns that `column` can change places with at the node, whose propagated bounds are given.
std::vector<int> orbit_of(int column, std::span<const Symmetry> symmetries, const Node& node,
                          const Bounds& bounds);

}  // namespace bough
