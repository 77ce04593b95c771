// Numbers of about 32 digits that know how large their error may be.
#pragma once

#include <algorithm>
#include <cmath>

namespace bough {

// The unevaluated sum of two doubles (Dekker 1971). Where a sum cancels to within its error it is exactly 0,
// so a simplex method on these needs no tolerances.
struct Precise {
  static constexpr double unit_error = 1e-30;

  double high = 0;
  double low = 0;
  double error = 0;

  // The decimal that a double was read from, if it has at most 15 digits, or else the double itself.
  static Precise as_written(double value);
  // How many digits that decimal has; 0 for a whole number.
  static int digits_of(double value);
  static Precise of(double value, double relative_error = unit_error) {
    return {value, 0, relative_error * std::abs(value)};
  }

  bool zero() const { return high == 0; }
  double size() const { return std::abs(high); }
  // For a power of two.
  Precise times(double factor) const { return {high * factor, low * factor, error * std::abs(factor)}; }
  Precise operator-() const { return {-high, -low, error}; }

  friend Precise operator+(const Precise& a, const Precise& b) {
    constexpr double most_cancelled = 1e-12;  // errors are overestimated, so they alone decide nothing
    const Precise highs = exact_sum(a.high, b.high);
    const Precise lows = exact_sum(a.low, b.low);
    const Precise rough = exact_sum(highs.high, highs.low + lows.high);
    Precise total = exact_sum(rough.high, rough.low + lows.low);
    total.error = std::max(a.error, b.error);
    return total.size() <= std::min(8 * total.error, most_cancelled * a.size()) ? Precise{} : total;
  }
  friend Precise operator-(const Precise& a, const Precise& b) { return a + -b; }

  friend Precise operator*(const Precise& a, const Precise& b) {
    const double rough = a.high * b.high;
    Precise product = exact_sum(rough, std::fma(a.high, b.high, -rough) + (a.high * b.low + a.low * b.high));
    product.error = std::max(a.error * b.size(), a.size() * b.error);
    return product;
  }

  friend Precise operator/(const Precise& a, const Precise& b) {
    const double first = a.high / b.high;
    const double product = first * b.high;
    const double rest = ((a.high - product) - std::fma(first, b.high, -product)) + (a.low - first * b.low);
    Precise quotient = exact_sum(first, rest / b.high);
    quotient.error = std::max(a.error, quotient.size() * b.error) / b.size();
    return quotient;
  }

 private:
  static Precise exact_sum(double a, double b) {
    const double total = a + b;
    const double from_b = total - a;
    return {total, (a - (total - from_b)) + (b - from_b)};
  }
};

}  // namespace bough
