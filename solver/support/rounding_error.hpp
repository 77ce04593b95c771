// How much of a computed number may be rounding. docs/numerics.md has the reasons.
#pragma once

#include <algorithm>

namespace bough::rounding_error {

// Of a sum of products, relative to the size of its terms. It includes that of reading decimal data.
inline constexpr double sum = 4e-16;
// Two objective values, or two of a plant's numbers, that differ by this share are equal but for rounding.
inline constexpr double equal = 1e-13;

// The most by which data that were written with few digits may break a row whose terms have this size.
inline constexpr double few_digits = 1e-7;
inline double allowance(double size) { return few_digits * std::min(1.0, size) + 2 * sum * size; }

// How far outwards a deduction from such a row is moved. In a well scaled model, small errors are left to the
// tolerances, so that fixed columns stay fixed.
inline double margin(double size, bool exacting) {
  constexpr double covered_by_tolerances = 1e-9;
  if (exacting) return allowance(size);
  return sum * size > covered_by_tolerances ? 2 * sum * size : 0;
}

}  // namespace bough::rounding_error
