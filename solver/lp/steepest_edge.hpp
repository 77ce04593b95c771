// Dual steepest-edge pricing (Forrest and Goldfarb 1992) for CLP. Only simplex.cpp includes this.
//
// CLP's own pricing keeps its weights by row position and forgets them with each new basis or LP, after which
// it prices like Dantzig's rule. Here they are kept by variable, in an array of the caller's, so that they
// carry over from a parent to its children and through probes. It also draws no random numbers.
#pragma once

#include <ClpDualRowPivot.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinIndexedVector.hpp>
#include <algorithm>
#include <utility>
#include <vector>

namespace bough {

class SteepestEdge final : public ClpDualRowPivot {
 public:
  // One weight for each column and then each row; those of nonbasic ones mean nothing.
  explicit SteepestEdge(std::vector<double>& weights) : weights_(&weights) {}

  ClpDualRowPivot* clone(bool /*copy_data*/) const override { return new SteepestEdge(*this); }

  int pivotRow() override {
    const int* basic = model_->pivotVariable();
    const double* value = model_->solutionRegion();
    const double* lower = model_->lowerRegion();
    const double* upper = model_->upperRegion();
    const double* weight = weights_->data();
    const double tolerance =
        model_->currentPrimalTolerance() + std::min(model_->largestPrimalError(), largest_trusted_error);
    int best = -1;
    double best_merit = 0;
    for (int row = 0, rows = model_->numberRows(); row < rows; ++row) {
      const int k = basic[row];
      const double excess = std::max(lower[k] - value[k], value[k] - upper[k]);
      if (excess <= tolerance || excess * excess <= best_merit * weight[k] || model_->flagged(k)) continue;
      best = row;
      best_merit = excess * excess / weight[k];
    }
    return best;
  }

  // `pivot_row` is the leaving row of the inverse. CLP also expects the entering column to be transformed
  // here, and its pivot element back.
  double updateWeights(CoinIndexedVector* pivot_row, CoinIndexedVector* tau, CoinIndexedVector* spare,
                       CoinIndexedVector* column) override {
    ClpFactorization& factors = *model_->factorization();
    const int* into_factors = factors.permute();
    const int* out_of_factors = into_factors != nullptr ? factors.pivotColumn() : nullptr;
    double* products = tau->denseVector();
    double norm = 0;
    for (int e = 0, count = pivot_row->getNumElements(); e < count; ++e) {
      const double entry = pivot_row->denseVector()[e];
      const int row = pivot_row->getIndices()[e];
      const int place = into_factors != nullptr ? into_factors[row] : row;
      norm += entry * entry;
      products[place] = entry;
      tau->getIndices()[e] = place;
    }
    tau->setNumElements(pivot_row->getNumElements());
    factors.updateTwoColumnsFT(spare, column, tau, into_factors != nullptr);

    const int* basic = model_->pivotVariable();
    double* weight = weights_->data();
    const double inverse_pivot = 1 / model_->alpha();
    const int leaving = model_->pivotRow();
    double pivot = 0;
    for (int e = 0, count = column->getNumElements(); e < count; ++e) {
      const int row = column->getIndices()[e];
      const double entry = column->denseVector()[e];
      if (row == leaving) pivot = entry;
      const double ratio = entry * inverse_pivot;
      const double product = products[out_of_factors != nullptr ? out_of_factors[row] : row];
      // The product is added, not subtracted, since CLP's pivot row has the opposite sign to the inverse's.
      weight[basic[row]] = std::max(weight[basic[row]] + ratio * (ratio * norm + 2 * product), least_weight);
    }
    weight[basic[leaving]] = std::max(norm, least_weight);  // in case CLP rejects the pivot
    weight[model_->sequenceIn()] = std::max(norm * inverse_pivot * inverse_pivot, least_weight);
    tau->clear();
    return pivot;
  }

  void updatePrimalSolution(CoinIndexedVector* direction, double step, double& objective_change) override {
    const int* basic = model_->pivotVariable();
    double* value = model_->solutionRegion();
    const double* cost = model_->costRegion();
    const int* rows = direction->getIndices();
    double* entries = direction->denseVector();
    const bool packed = direction->packedMode();
    double change = 0;
    for (int e = 0, count = direction->getNumElements(); e < count; ++e) {
      const int k = basic[rows[e]];
      const double move = step * std::exchange(entries[packed ? e : rows[e]], 0.0);
      value[k] -= move;
      change -= move * cost[k];
    }
    objective_change += change;
    direction->setNumElements(0);
  }

 private:
  static constexpr double least_weight = 1e-4;
  static constexpr double largest_trusted_error = 1e-2;

  std::vector<double>* weights_;
};

}  // namespace bough
