// Which values of binaries exclude each other (Atamturk, Nemhauser and Savelsbergh 2000), and the cuts that
// follow.
#pragma once

#include "bough/solver/cuts/separator.hpp"
#include "bough/solver/presolve/presolve.hpp"

namespace bough {

// At most one literal of a clique is true. The graph's edges come from the rows and from probing.
Separator clique_separator(const Model& model, std::span<const Implication> implications);

// A bound that a binary implies for another column, as a row. It keeps a reference to the implications.
Separator implied_bound_separator(std::span<const Implication> implications);

}  // namespace bough
