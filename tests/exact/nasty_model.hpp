#pragma once

#include <cstdint>

#include "bough/solver/model/model.hpp"

namespace bough::exact {

// A small synthetic model that is hard on floating point. Its name tells its kind. All numbers are decimals
// of at most 15 digits.
Model nasty_model(std::uint64_t seed);
// Feasible, with ordinary decimals, but so many rows are tight that little more than one point is left.
Model pinched_model(std::uint64_t seed);

}  // namespace bough::exact
