#pragma once

#include "bough/solver/model/model.hpp"

namespace bough {

// From this many coefficients on, presolve and the first LP take about a second or more, and the search
// arranges its work around that.
inline constexpr int entries_of_a_large_model = 25'000;

inline bool is_large(const Model& model) { return model.matrix.entries() >= entries_of_a_large_model; }

}  // namespace bough
