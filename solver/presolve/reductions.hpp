// The steps of presolve; see Achterberg, Bixby, Gu, Rothberg and Weninger (2020) for each.
#pragma once

#include <vector>

#include "bough/solver/presolve/workspace.hpp"

namespace bough {

// Removes redundant and singleton rows, fixes what a row forces, and shrinks big-Ms.
void reduce_rows(Workspace& work);
// Keeps one of several rows that are multiples of each other.
void merge_parallel_rows(Workspace& work);
// Fixes a column that neither its cost nor any row keeps from a bound.
void fix_dominated_columns(Workspace& work);
// Removes continuous columns by means of equations, where that makes the model no larger.
void substitute_columns(Workspace& work);
// The same for every equation with a continuous column, until the matrix has grown severalfold.
void substitute_densely(Workspace& work);
// A row over integers takes only multiples of its coefficients' divisor. Branching might never prove that
// none lies between its sides, so this does, and moves the sides to such multiples where a column is
// unbounded.
void round_whole_rows(Workspace& work);

// Propagates all rows and, with `try_binaries`, each binary at 0 and at 1 (Savelsbergh 1994). Returns the
// implications that it saw, in original columns.
std::vector<Implication> probe_binaries(Workspace& work, bool try_binaries, Meter& meter);

}  // namespace bough
