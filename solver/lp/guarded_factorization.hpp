// CoinUtils' OSL factorization, with guards against two ways in which CLP misuses it. Only careful_solve.cpp
// includes this.
#pragma once

#include <CoinOslFactorization.hpp>
#include <functional>

namespace bough {

class GuardedFactorization final : public CoinOslFactorization {
 public:
  struct State {
    bool stale = false;  // the factors are not those of the basis, so the next solve must not reuse them
    // CLP can loop without a pivot, and so without an event. Each turn computes duals, and so comes here.
    std::function<void()> on_transposed_solve;
  };

  explicit GuardedFactorization(State& state) : state_(&state) {}

  CoinOtherFactorization* clone() const override { return new GuardedFactorization(*state_); }

  int factor() override {
    const int status = CoinOslFactorization::factor();
    state_->stale = status != 0;
    return status;
  }

  // OSL tests an update only after it has changed U. If it rejects the first since a factorization, CLP takes
  // the factors for intact and tries another pivot, which corrupts memory. "No room" makes it factorize
  // instead.
  int replaceColumn(CoinIndexedVector* region, int row, double pivot, bool check_first,
                    double least_pivot) override {
    constexpr int rejected = 2;
    constexpr int no_room = 3;
    const bool first = pivots() == 0;
    const int status =
        state_->stale ? no_room
                      : CoinOslFactorization::replaceColumn(region, row, pivot, check_first, least_pivot);
    state_->stale = status >= rejected;
    return status == rejected && first ? no_room : status;
  }

  int updateColumnTranspose(CoinIndexedVector* spare, CoinIndexedVector* values) const override {
    state_->on_transposed_solve();
    return CoinOslFactorization::updateColumnTranspose(spare, values);
  }

 private:
  State* state_;
};

}  // namespace bough
