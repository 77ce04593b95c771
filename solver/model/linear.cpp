#include "bough/solver/model/linear.hpp"

#include <utility>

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

}  // namespace bough
