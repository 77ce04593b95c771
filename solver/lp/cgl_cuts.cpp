#include "bough/solver/lp/cgl_cuts.hpp"

#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CoinPackedMatrix.hpp>
#include <CoinWarmStartBasis.hpp>
#include <OsiClpSolverInterface.hpp>
#include <OsiCuts.hpp>
#include <algorithm>

namespace bough {
namespace {

constexpr int most_repair_pivots = 100;

void load(OsiClpSolverInterface& solver, const NodeLp& lp, const Model& model) {
  const LpData& data = lp.data;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> elements;
  const SparseMatrix by_column = data.rows.transposed(data.column_count());
  for (const int k : Indices(data.column_count())) {
    for (const Term& term : by_column[k]) {
      indices.push_back(term.column);
      elements.push_back(term.coefficient);
    }
    starts.push_back(count_of(indices));
  }
  solver.messageHandler()->setLogLevel(0);
  solver.getModelPtr()->setLogLevel(0);
  solver.loadProblem(data.column_count(), data.row_count(), starts.data(), indices.data(), elements.data(),
                     data.lower.data(), data.upper.data(), data.cost.data(), data.row_lower.data(),
                     data.row_upper.data());
  CoinWarmStartBasis basis;
  basis.setSize(data.column_count(), data.row_count());
  for (const int k : indices_of(lp.basis)) {
    const bool column = k < data.column_count();
    // Osi's slacks have the opposite sign to the rows.
    const bool upper = (lp.basis[k] == Position::at_upper) == column;
    const auto bound = upper ? CoinWarmStartBasis::atUpperBound : CoinWarmStartBasis::atLowerBound;
    const auto status = lp.basis[k] == Position::basic ? CoinWarmStartBasis::basic : bound;
    column ? basis.setStructStatus(k, status) : basis.setArtifStatus(k - data.column_count(), status);
    if (column && model.columns[lp.columns[k]].whole()) solver.setInteger(k);
  }
  solver.setWarmStart(&basis);
  solver.setIntParam(OsiMaxNumIteration, most_repair_pivots);
  solver.resolve();
}

void generate(CglCutGenerator& generator, const SeparationView& view, std::vector<Cut>& cuts) {
  const NodeLp& lp = view.relaxation.node_lp();
  const IndexedModel& indexed = view.domain.indexed();
  if (lp.data.rows.entries() == 0) return;
  OsiClpSolverInterface solver;
  load(solver, lp, indexed.model);
  view.meter.add(200 + lp.data.rows.entries() / 4);
  if (!solver.isProvenOptimal()) return;
  OsiCuts found;
  generator.generateCuts(solver, found);
  for (const int c : Indices(found.sizeRowCuts())) {
    const OsiRowCut& row = found.rowCut(c);
    const double sign = row.ub() < 1e20 ? 1 : -1;
    Cut& cut = cuts.emplace_back(Cut{{}, sign > 0 ? row.ub() : -row.lb()});
    for (const int k : Indices(row.row().getNumElements())) {
      const int j = lp.columns[row.row().getIndices()[k]];
      cut.terms.push_back({j, sign * row.row().getElements()[k] / indexed.column_scale[j]});
    }
  }
}

template <class Generator, class... Arguments>
Separator from_cgl(std::string name, Arguments... arguments) {
  return {std::move(name), [=](const SeparationView& view, std::vector<Cut>& cuts) {
            Generator generator(arguments...);
            generate(generator, view, cuts);
          }};
}

}  // namespace

// CglMixedIntegerRounding2 is left out: with 3 aggregations it cut off the optima of big-M sequencing models,
// and it throws on some of the random test models (tests/solver shows both).
std::vector<Separator> cgl_separators() {
  return {from_cgl<CglGomory>("gomory"), from_cgl<CglKnapsackCover>("knapsack-cover")};
}

}  // namespace bough
