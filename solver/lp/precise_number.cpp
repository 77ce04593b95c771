#include "bough/solver/lp/precise_number.hpp"

#include <array>
#include <charconv>

namespace bough {
namespace {

// mantissa * 10 ^ exponent, without the sign.
struct Decimal {
  double mantissa = 0;
  int digits = 0;
  int exponent = 0;
};

Decimal shortest_decimal(double value) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific)
          .ptr;
  Decimal decimal;
  const char* letter = text.data();
  for (; *letter != 'e'; ++letter) {
    if (*letter == '.') continue;
    decimal.mantissa = 10 * decimal.mantissa + (*letter - '0');
    ++decimal.digits;
  }
  std::from_chars(letter + (letter[1] == '+' ? 2 : 1), end, decimal.exponent);
  decimal.exponent -= decimal.digits - 1;
  return decimal;
}

}  // namespace

int Precise::digits_of(double value) {
  return value == std::round(value) ? 0 : shortest_decimal(value).digits;
}

Precise Precise::as_written(double value) {
  constexpr int most_digits = 15;
  constexpr int most_exponent = 60;
  if (!std::isfinite(value)) return {value};
  if (value == std::round(value) && std::abs(value) < 1e15) return of(value);
  const auto [mantissa, digits, exponent] = shortest_decimal(value);
  if (digits > most_digits || std::abs(exponent) > most_exponent) return of(value);

  Precise power = of(1);
  for (int k = 0; k < std::abs(exponent); ++k) power = power * of(10);
  const Precise whole = of(std::copysign(mantissa, value));
  return exponent < 0 ? whole / power : whole * power;
}

}  // namespace bough
