#include "bough/solver/cuts/cgl_cuts.hpp"

#include <CglKnapsackCover.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <OsiCuts.hpp>
#include <algorithm>

#include "bough/solver/lp/coin_trap.hpp"

namespace bough {
namespace {

constexpr int work_per_call = 100;
constexpr int separated_entries_per_work = 8;

// Cgl takes a smaller coefficient for 0, however wide its column is.
constexpr double least_cgl_coefficient = 1e-3;
// Its tolerances are absolute, and its cuts are loosened by this share of their terms for them.
constexpr double cgl_safety = 1e-9;

// A large bound is left out, which only weakens the row.
double osi_bound(double bound, double none) { return std::abs(bound) < tolerance::huge_bound ? bound : none; }

bool suits_cgl(std::span<const Term> row) {
  return std::ranges::all_of(
      row, [](const Term& term) { return std::abs(term.coefficient) >= least_cgl_coefficient; });
}

// The model's own rows and the LP's solution. The generator reads no basis, so nothing is solved.
void load(OsiClpSolverInterface& solver, const SeparationView& view) {
  const CutLp& lp = view.lp;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> elements;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> values;
  for (const int k : indices_of(lp.variables)) {
    const int row = k - lp.columns;
    if (row >= 0 && view.relaxation.node_lp().rows[row] >= view.model_rows) continue;
    const bool has_side = lp.variables[k].lower > -infinity || lp.variables[k].upper < infinity;
    if (row >= 0 && !(has_side && suits_cgl(lp.rows[row]))) continue;
    lower.push_back(osi_bound(lp.variables[k].lower, -COIN_DBL_MAX));
    upper.push_back(osi_bound(lp.variables[k].upper, COIN_DBL_MAX));
    values.push_back(lp.variables[k].value);
    if (row < 0) continue;
    for (const auto& [j, a] : lp.rows[row]) {
      indices.push_back(j);
      elements.push_back(a);
    }
    starts.push_back(count_of(indices));
  }
  const int rows = count_of(starts) - 1;
  const CoinPackedMatrix matrix(false, lp.columns, rows, count_of(indices), elements.data(), indices.data(),
                                starts.data(), nullptr);
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(matrix, lower.data(), upper.data(), nullptr, lower.data() + lp.columns,
                     upper.data() + lp.columns);
  for (const int j : Indices(lp.columns)) {
    if (lp.variables[j].whole) solver.setInteger(j);
  }
  solver.setColSolution(values.data());
  view.meter.add(work_per_call + count_of(indices) / separated_entries_per_work);
}

void separate_covers(const SeparationView& view, std::vector<Cut>& cuts) {
  if (view.lp.rows.entries() == 0) return;
  OsiClpSolverInterface solver;
  load(solver, view);
  OsiCuts found;
  if (solver.getNumElements() == 0 ||
      !survives_coin([&] { CglKnapsackCover().generateCuts(solver, found); })) {
    return;
  }
  for (const int c : Indices(found.sizeRowCuts())) {
    const OsiRowCut& row = found.rowCut(c);
    const double sign = row.ub() < tolerance::huge_bound ? 1 : -1;
    Cut& cut = cuts.emplace_back(Cut{{}, sign > 0 ? row.ub() : -row.lb()});
    for (const int k : Indices(row.row().getNumElements())) {
      cut.terms.push_back({row.row().getIndices()[k], sign * row.row().getElements()[k]});
    }
    const bool whole = std::ranges::all_of(cut.terms, [&](const Term& term) {
      return view.lp.variables[term.column].whole && term.coefficient == std::round(term.coefficient);
    });
    if (!whole || cut.upper != std::round(cut.upper)) cut.upper += cgl_safety * (1 + std::abs(cut.upper));
  }
}

}  // namespace

// Cgl's flow covers are not used: some are invalid, as on blend2 of MIPLIB 3.0, and rounding finds the
// others.
Separator cover_separator() { return {"knapsack-cover", separate_covers}; }

}  // namespace bough
