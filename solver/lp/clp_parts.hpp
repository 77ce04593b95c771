// The parts that a hot start plugs into CLP's dual simplex method: the matrix, the factors and the pricing.
// Each has only what CLP's pivots call. Only hot_start.cpp includes this.
#pragma once

#include <ClpDualRowPivot.hpp>
#include <ClpPackedMatrix.hpp>
#include <ClpSimplex.hpp>
#include <CoinDenseFactorization.hpp>
#include <CoinIndexedVector.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "bough/solver/lp/factors.hpp"

namespace bough {

// CLP copies its parts, so they keep their state here.
struct PartsState {
  const SparseMatrix* rows = nullptr;
  Lines columns;
  Factors factors;
  CoinOtherFactorization* clp_factors = nullptr;  // the copy that CLP uses
  bool factors_hold = false;                      // they are those of the basis
  double allowed_wear = 1;                        // beyond it, they no longer count as that
  std::vector<double> weights;                    // by variable; those of nonbasic ones mean nothing
  Marks infeasible;                               // places; some may have become feasible
  int leaving = -1;                               // the place that the pricing chose last
  std::vector<double> dense;                      // by column; 0 between uses
  std::vector<double> spare;                      // by row
  std::int64_t steps = 0;                         // entries handled
};

inline Packed packed(CoinIndexedVector& vector) {
  return {vector.getIndices(), vector.denseVector(), vector.getNumElements()};
}

inline void set_packed_size(CoinIndexedVector& vector, int count) {
  vector.setNumElements(count);
  vector.setPackedMode(count > 0);
}

// Reads the LP's rows where they are, so that loading an LP copies little.
class BorrowedMatrix final : public ClpPackedMatrix {
 public:
  explicit BorrowedMatrix(PartsState& state) : ClpPackedMatrix(new CoinPackedMatrix), state_(&state) {}

  // CLP reads the columns' lengths for its statistics, so it gets as many empty ones.
  void widen(int columns) {
    if (columns > matrix_->getNumCols()) matrix_->setDimensions(0, columns + columns / 4);
  }

  using ClpPackedMatrix::add;
  using ClpPackedMatrix::transposeTimes;

  // The pivot row, in the columns that can move.
  void transposeTimes(const ClpSimplex* model, double scalar, const CoinIndexedVector* multipliers,
                      CoinIndexedVector* /*spare*/, CoinIndexedVector* result) const override {
    constexpr double negligible_entry = 1e-12;
    constexpr int columns_per_entry_of_a_sparse_row = 3;
    const SparseMatrix& rows = *state_->rows;
    const std::span<const int> used(multipliers->getIndices(), multipliers->getNumElements());
    double* dense = state_->dense.data();
    int entries = 0;
    for (const int e : indices_of(used)) {
      const double multiplier = scalar * multipliers->denseVector()[e];
      for (const auto& [j, a] : rows[used[e]]) dense[j] += multiplier * a;
      entries += count_of(rows[used[e]]);
    }
    const unsigned char* status = model->statusArray();
    Packed out = packed(*result);
    const auto take = [&](int j) {
      const double entry = dense[j];
      out.indices[out.count] = j;
      out.values[out.count] = entry;
      out.count += can_move(status[j]) & static_cast<int>(std::abs(entry) > negligible_entry);
    };
    if (entries * columns_per_entry_of_a_sparse_row > model->numberColumns()) {
      for (const int j : Indices(model->numberColumns())) take(j);
      std::ranges::fill(state_->dense, 0);
    } else {
      for (const int i : used) {
        for (const Term& term : rows[i]) {
          take(term.column);
          dense[term.column] = 0;
        }
      }
    }
    out.values[out.count] = 0;
    set_packed_size(*result, out.count);
    state_->steps += 2 * entries + 8 * out.count;
    list_candidates(*const_cast<ClpSimplex*>(model), *multipliers, *result);
  }

  void unpackPacked(ClpSimplex* /*model*/, CoinIndexedVector* result, int column) const override {
    Packed out = packed(*result);
    for (const auto& [i, a] : state_->columns[column]) {
      out.indices[out.count] = i;
      out.values[out.count++] = a;
    }
    set_packed_size(*result, out.count);
  }

  void add(const ClpSimplex* /*model*/, CoinIndexedVector* sum, int column, double factor) const override {
    for (const auto& [i, a] : state_->columns[column]) sum->quickAdd(i, factor * a);
  }

 private:
  // The second bit of a status is set at an upper and at a lower bound, and the first tells which.
  static int can_move(unsigned char status) { return (status >> 1) & 1; }

  // The first pass of the ratio test, which CLP lets its matrix make: the variables whose reduced costs move
  // towards 0, and the least step at which one with a fair pivot passes it.
  static void list_candidates(ClpSimplex& model, const CoinIndexedVector& of_rows,
                              const CoinIndexedVector& of_columns) {
    constexpr int first_pass_is_made = -2;
    static constexpr std::array<double, 4> way{0, 0, -1, 1};
    const unsigned char* status = model.statusArray();
    const double* reduced_cost = model.djRegion();
    Packed candidates = packed(*model.rowArray(3));
    for (const CoinIndexedVector* part : {&of_rows, &of_columns}) {
      const int first = part == &of_rows ? model.numberColumns() : 0;
      for (const int e : Indices(part->getNumElements())) {
        const int k = first + part->getIndices()[e];
        const double entry = part->denseVector()[e];
        candidates.indices[candidates.count] = k;
        candidates.values[candidates.count] = entry;
        candidates.count += way[status[k] & 3U] * entry > 0 ? 1 : 0;
      }
    }
    candidates.values[candidates.count] = 0;
    const double fair_pivot = model.spareDoubleArray_[0];
    double step = 1e31;
    for (const int e : Indices(candidates.count)) {
      const double entry = candidates.values[e];
      const double own =
          (reduced_cost[candidates.indices[e]] + std::copysign(model.currentDualTolerance(), entry)) / entry;
      step = own < step && std::abs(entry) >= fair_pivot ? own : step;
    }
    model.rowArray(3)->setNumElements(candidates.count);
    model.spareDoubleArray_[0] = step;
    model.spareIntArray_[0] = first_pass_is_made;
  }

  PartsState* state_;
};

class BorrowedFactors final : public CoinDenseFactorization {
 public:
  explicit BorrowedFactors(PartsState& state) : state_(&state) {
    numberRows_ = maximumPivots_ = COIN_INT_MAX;  // so that only wear() asks for fresh factors
  }

  CoinOtherFactorization* clone() const override {
    return state_->clp_factors = new BorrowedFactors(*state_);
  }

  int updateColumnTranspose(CoinIndexedVector* /*spare*/, CoinIndexedVector* vector) const override {
    Packed y = packed(*vector);
    state_->factors.solve_transposed(y);
    set_packed_size(*vector, y.count);
    return y.count;
  }

  // For the columns that have flipped to their other bound. Their sum comes unpacked, and leaves packed.
  int updateColumn(CoinIndexedVector* /*spare*/, CoinIndexedVector* vector,
                   bool /*no_permute*/) const override {
    Packed x = packed(*vector);
    for (const int e : Indices(x.count)) state_->spare[e] = std::exchange(x.values[x.indices[e]], 0);
    std::copy_n(state_->spare.begin(), x.count, x.values);
    state_->factors.solve(x);
    set_packed_size(*vector, x.count);
    return x.count;
  }

  int replaceColumn(CoinIndexedVector* /*column*/, int place, double pivot, bool /*check_first*/,
                    double /*least_pivot*/) override {
    constexpr int factorize_after_this_pivot = 5;
    Factors& factors = state_->factors;
    state_->factors_hold = factors.replace(place, pivot) && factors.wear() < state_->allowed_wear;
    numberPivots_ = factors.updates();
    return state_->factors_hold ? 0 : factorize_after_this_pivot;
  }

 private:
  PartsState* state_;
};

// Dual steepest-edge pricing (Forrest and Goldfarb 1992). CLP's own keeps its weights by place and forgets
// them with each new basis or LP. These are kept by variable, so they carry over from a parent to its
// children.
class SteepestEdge final : public ClpDualRowPivot {
 public:
  explicit SteepestEdge(PartsState& state) : state_(&state) {}

  ClpDualRowPivot* clone(bool /*copy_data*/) const override { return new SteepestEdge(*this); }

  // A variable that CLP has flagged as troublesome ends the pivots.
  int pivotRow() override {
    const int* basic = model_->pivotVariable();
    const double* weight = state_->weights.data();
    if (state_->leaving >= 0) state_->infeasible.set(state_->leaving);
    int best = -1;
    double best_merit = 0;
    state_->infeasible.rising([&](int place) {
      const double beyond = excess(basic[place]);
      if (beyond <= tolerance::simplex) {
        state_->infeasible.unset(place);
      } else if (beyond * beyond > best_merit * weight[basic[place]]) {
        best = place;
        best_merit = beyond * beyond / weight[basic[place]];
      }
    });
    state_->leaving = best;
    return best >= 0 && model_->flagged(basic[best]) ? -1 : best;
  }

  // `pivot_row` is the leaving row of the inverse. CLP also expects the entering column to be solved for
  // here, and its pivot back.
  double updateWeights(CoinIndexedVector* pivot_row, CoinIndexedVector* /*spare*/,
                       CoinIndexedVector* /*spare*/, CoinIndexedVector* entering) override {
    const Packed row = packed(*pivot_row);
    Packed column = packed(*entering);
    double norm = 0;
    for (const double entry : std::span(row.values, row.count)) norm += entry * entry;
    state_->factors.solve_entering(column, row, state_->spare);
    set_packed_size(*entering, column.count);

    const int* basic = model_->pivotVariable();
    const double* product = state_->spare.data();
    double* weight = state_->weights.data();
    const double inverse_pivot = 1 / model_->alpha();
    const int leaving = model_->pivotRow();
    double pivot = 0;
    for (const int e : Indices(column.count)) {
      if (column.indices[e] == leaving) pivot = column.values[e];
      const double ratio = column.values[e] * inverse_pivot;
      // The product is added, not subtracted, since CLP's pivot row has the opposite sign to the inverse's.
      double& own = weight[basic[column.indices[e]]];
      own = std::max(own + ratio * (ratio * norm + 2 * product[e]), least_weight);
    }
    weight[basic[leaving]] = std::max(norm, least_weight);  // in case CLP rejects the pivot
    weight[model_->sequenceIn()] = std::max(norm * inverse_pivot * inverse_pivot, least_weight);
    state_->steps += 4 * column.count;
    return pivot;
  }

  void updatePrimalSolution(CoinIndexedVector* direction, double step, double& objective_change) override {
    const int* basic = model_->pivotVariable();
    double* value = model_->solutionRegion();
    const double* cost = model_->costRegion();
    const Packed moves = packed(*direction);
    double change = 0;
    for (const int e : Indices(moves.count)) {
      const int k = basic[moves.indices[e]];
      const double move = step * std::exchange(moves.values[e], 0.0);
      value[k] -= move;
      change -= move * cost[k];
      state_->infeasible.set(moves.indices[e], excess(k) > tolerance::simplex);
    }
    objective_change += change;
    direction->setNumElements(0);
  }

 private:
  static constexpr double least_weight = 1e-4;

  double excess(int k) const {
    const double value = model_->solutionRegion()[k];
    return std::max(model_->lowerRegion()[k] - value, value - model_->upperRegion()[k]);
  }

  PartsState* state_;
};

}  // namespace bough
