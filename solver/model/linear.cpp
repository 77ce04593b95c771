#include "bough/solver/model/linear.hpp"

#include <fmt/core.h>

#include <utility>

#include "bough/solver/model/limits.hpp"
#include "bough/solver/support/error.hpp"

namespace bough {

LinearSum::LinearSum(Var var) {
  if (var) terms_.push_back({var.column, 1});
}

LinearSum& LinearSum::operator+=(const LinearSum& other) {
  if (&other == this) return *this *= 2;
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  constant_ += other.constant_;
  return *this;
}

LinearSum& LinearSum::operator-=(const LinearSum& other) {
  if (&other == this) return *this = LinearSum();
  for (const Term& term : other.terms_) terms_.push_back({term.column, -term.coefficient});
  constant_ -= other.constant_;
  return *this;
}

LinearSum& LinearSum::operator*=(double factor) {
  for (Term& term : terms_) term.coefficient *= factor;
  if (constant_ != 0) constant_ *= factor;
  return *this;
}

double LinearSum::in(std::span<const double> values) const {
  double total = constant_;
  for (const Term& term : terms_) total += term.coefficient * values[term.column];
  return total;
}

LinearSum operator+(LinearSum left, const LinearSum& right) { return std::move(left += right); }
LinearSum operator-(LinearSum left, const LinearSum& right) { return std::move(left -= right); }
LinearSum operator-(LinearSum operand) { return std::move(operand *= -1); }
LinearSum operator*(double factor, LinearSum operand) { return std::move(operand *= factor); }
LinearSum operator*(LinearSum operand, double factor) { return std::move(operand *= factor); }
LinearSum operator/(LinearSum operand, double divisor) { return std::move(operand *= 1 / divisor); }

Constraint operator<=(LinearSum left, const LinearSum& right) {
  return {std::move(left -= right), -infinity, 0};
}
Constraint operator>=(LinearSum left, const LinearSum& right) {
  return {std::move(left -= right), 0, infinity};
}
Constraint operator==(LinearSum left, const LinearSum& right) { return {std::move(left -= right), 0, 0}; }
Constraint between(double lower, LinearSum body, double upper) { return {std::move(body), lower, upper}; }

void limit::refuse_model(std::size_t most, const char* what) {
  throw InputError(
      fmt::format("the model would have more than the limit of {} {}; use fewer time points, slots or "
                  "events, or a smaller plant",
                  most, what));
}

std::size_t grid_cells(std::span<const int> sizes, std::size_t cell_bytes) {
  const std::size_t most = limit::grid_bytes / cell_bytes;
  double cells = 1;  // cannot overflow
  for (const int size : sizes) cells *= size;
  if (cells < 0 || cells > static_cast<double>(most)) limit::refuse_model(most, "variables of one kind");
  return static_cast<std::size_t>(cells);
}

}  // namespace bough
