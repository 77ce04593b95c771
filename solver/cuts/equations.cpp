// The two sources of equations for mixed-integer rounding: sums of a few rows, and rows of the tableau.
#include <algorithm>
#include <cmath>

#include "bough/solver/cuts/rounding.hpp"

namespace bough {
namespace {

constexpr int most_aggregated = 8;       // rows in a sum
constexpr int short_equation = 20;       // terms; a longer sum is not extended once it has given a cut
constexpr double most_multiplier = 1e4;  // and its inverse is the least
constexpr int most_tableau_rows = 200;
// An equation this many times longer than a cut may be is not worth rounding.
constexpr int most_excess = 2;
constexpr double least_fractionality = 0.005;
// A multiplier this far below the largest is the factorization's noise.
constexpr double negligible_multiplier = 1e-11;
constexpr int summed_entries_per_work = 200;

using Substitution = Rounder::Substitution;

void add_row(const CutLp& lp, int row, double multiplier, SparseSum& equation) {
  for (const auto& [j, a] : lp.rows[row]) equation.add(j, multiplier * a);
  equation.add(lp.slack(row), -multiplier);
}

// Marchand and Wolsey (2001): from each binding row, cancel the continuous column that is furthest from its
// bounds with another row, and round each sum on the way.
class Aggregation {
 public:
  explicit Aggregation(const SeparationView& view)
      : view_(view),
        lp_(view.lp),
        by_column_(lp_.rows.transposed(lp_.columns)),
        equation_(count_of(lp_.variables)),
        rounder_(lp_) {}

  void separate(std::vector<Cut>& cuts) {
    for (const int row : Indices(lp_.rows.lines())) {
      if (view_.meter.stopped()) return;
      if (!usable(row)) continue;
      equation_.clear();
      add_row(lp_, row, 1, equation_);
      for (int length = 1; length <= most_aggregated && (length == 1 || extend()); ++length) {
        if (round(cuts) && count_of(terms_) > short_equation) break;
      }
      view_.meter.add(rounder_.take_work());
    }
  }

 private:
  // A binding row of the model that the rounding does not already use as a bound.
  bool usable(int row) const {
    return lp_.variables[lp_.slack(row)].distance() <= tolerance::feasibility &&
           lp_.is_variable_bound[row] == 0 && view_.relaxation.node_lp().rows[row] < view_.model_rows;
  }

  bool round(std::vector<Cut>& cuts) {
    equation_.read(terms_);
    const std::size_t known = cuts.size();
    for (const double sign : {1.0, -1.0}) {
      for (Rounder::Found& found : rounder_.round(terms_, sign, Substitution::all)) {
        cuts.push_back(std::move(found.cut));
      }
    }
    return cuts.size() > known;
  }

  // The shortest unused binding row that can cancel a column, equations first. Its column is -1 if there is
  // none.
  Term partner(int column) const {
    Term best{-1, 0};
    std::pair<bool, std::size_t> best_rank;
    for (const auto& [row, a] : by_column_[column]) {
      const double multiplier = -equation_[column] / a;
      if (equation_[lp_.slack(row)] != 0 || !usable(row) || std::abs(multiplier) > most_multiplier ||
          std::abs(multiplier) * most_multiplier < 1) {
        continue;
      }
      const CutLp::Variable& slack = lp_.variables[lp_.slack(row)];
      const std::pair rank{slack.lower < slack.upper, lp_.rows[row].size()};
      if (best.column >= 0 && rank >= best_rank) continue;
      best = {row, multiplier};
      best_rank = rank;
    }
    return best;
  }

  bool extend() {
    Term best{-1, 0};
    double furthest = 0;
    for (const auto& [j, a] : terms_) {
      const CutLp::Variable& x = lp_.variables[j];
      if (j >= lp_.columns || x.whole) continue;
      const double distance = x.distance();
      if (distance <= tolerance::feasibility || distance * std::abs(a) <= furthest) continue;
      if (const Term row = partner(j); row.column >= 0) {
        best = row;
        furthest = distance * std::abs(a);
      }
    }
    if (best.column >= 0) add_row(lp_, best.column, best.coefficient, equation_);
    return best.column >= 0;
  }

  const SeparationView& view_;
  const CutLp& lp_;
  SparseMatrix by_column_;
  SparseSum equation_;
  std::vector<Term> terms_;
  Rounder rounder_;
};

// The places in the basis of the integer columns and slacks, most fractional first.
std::vector<int> fractional_places(const SeparationView& view) {
  const NodeLp& node_lp = view.relaxation.node_lp();
  std::vector<std::pair<double, int>> ranked;
  for (const int place : indices_of(node_lp.rows)) {
    const int k = view.relaxation.simplex().basic_at(place);
    const int row = k - count_of(node_lp.columns);
    const CutLp::Variable& x = view.lp.variables[row < 0 ? node_lp.columns[k] : view.lp.slack(row)];
    const double fractionality = std::abs(x.value - std::round(x.value));
    if (x.whole && fractionality > least_fractionality) ranked.emplace_back(-fractionality, place);
  }
  std::ranges::sort(ranked);
  std::vector<int> places;
  for (const int k : Indices(std::min(count_of(ranked), most_tableau_rows))) {
    places.push_back(ranked[k].second);
  }
  return places;
}

// The factorization only suggests multipliers. The equation is added up from the rows, so it is valid
// whatever their errors.
void separate_tableau(const SeparationView& view, std::vector<Cut>& cuts) {
  const CutLp& lp = view.lp;
  if (lp.rows.entries() == 0) return;
  Rounder rounder(lp);
  SparseSum equation(count_of(lp.variables));
  std::vector<Term> multipliers;
  std::vector<Term> terms;
  for (const int place : fractional_places(view)) {
    if (view.meter.stopped()) return;
    view.relaxation.simplex().inverse_row(place, multipliers);
    double largest = 0;
    for (const Term& term : multipliers) largest = std::max(largest, std::abs(term.coefficient));
    equation.clear();
    int entries = 0;
    for (const auto& [row, y] : multipliers) {
      if (std::abs(y) <= negligible_multiplier * largest) continue;
      add_row(lp, row, y * view.domain.indexed().row_scale[view.relaxation.node_lp().rows[row]], equation);
      entries += count_of(lp.rows[row]);
    }
    equation.read(terms);

    if (count_of(terms) <= most_excess * most_cut_terms(lp.columns)) {
      std::vector<Rounder::Found> found = rounder.round(terms, 1, Substitution::priced);
      if (!found.empty()) {
        cuts.push_back(std::move(std::ranges::max_element(found, {}, &Rounder::Found::efficacy)->cut));
      }
    }
    view.meter.add(1 + (entries + lp.rows.lines()) / summed_entries_per_work + rounder.take_work());
  }
}

}  // namespace

Separator aggregation_separator() {
  return {"rounding",
          [](const SeparationView& view, std::vector<Cut>& cuts) { Aggregation(view).separate(cuts); }};
}

Separator tableau_separator() { return {"gomory", separate_tableau}; }

}  // namespace bough
