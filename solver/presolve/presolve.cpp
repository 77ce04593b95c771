#include "bough/solver/presolve/presolve.hpp"

#include "bough/solver/presolve/reductions.hpp"

namespace bough {
namespace {

constexpr int most_rounds = 12;

void reduce(Workspace& work, const Meter& meter) {
  for (int round = 0; round < most_rounds && !work.infeasible() && !meter.stopped(); ++round) {
    const int before = work.edits();
    for (const int j : Indices(work.column_count()))
      work.bound(j, -infinity, infinity);  // removes fixed ones
    reduce_rows(work);
    fix_dominated_columns(work);
    substitute_columns(work);
    work.charge();
    if (round == 1 || work.edits() == before) merge_parallel_rows(work);
    if (work.edits() == before) return;
  }
}

void renumber(std::vector<Implication>& implications, const Postsolve& postsolve) {
  std::vector<int> place(postsolve.original_columns, -1);
  for (const int k : indices_of(postsolve.origins)) place[postsolve.origins[k]] = k;
  for (Implication& implication : implications) {
    implication.binary = place[implication.binary];
    implication.implied.column = place[implication.implied.column];
  }
  std::erase_if(implications,
                [](const Implication& each) { return each.binary < 0 || each.implied.column < 0; });
}

}  // namespace

std::vector<double> Postsolve::expand(std::span<const double> reduced) const {
  std::vector<double> values(original_columns);
  for (const int k : indices_of(origins)) values[origins[k]] = reduced[k];
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    values[step->column] = step->constant + activity(step->terms, values);
  }
  return values;
}

std::optional<Presolved> presolve(const Model& model, const PresolveSettings& settings, Meter& meter) {
  Workspace work(model, meter);
  std::vector<Implication> implications;
  if (settings.reduce) {
    reduce(work, meter);
    if (!work.infeasible()) implications = probe_binaries(work, settings.probing, meter);
    reduce(work, meter);
  }
  check_divisibility(work);
  if (work.infeasible()) return std::nullopt;
  std::vector<int> row_origins;
  Presolved result = work.compact(settings.permutation, row_origins);
  renumber(implications, result.postsolve);
  result.implications = std::move(implications);
  return result;
}

void add_sum_columns(Model& model) {
  const int block = count_of(model.blocks);
  if (!model.structure.sums.empty()) model.blocks.push_back({"declared sums"});
  for (const BranchingSum& sum : model.structure.sums) {
    Column column{0, 0, 0, ColumnKind::sum};
    std::vector<Term> terms{{model.column_count(), -1}};
    for (const int j : sum.columns) {
      terms.push_back({j, 1});
      column.lower += model.columns[j].lower;
      column.upper += model.columns[j].upper;
    }
    normalise(terms);
    model.columns.push_back(column);
    model.structure.tags.push_back(sum.tag);
    model.matrix.append(terms);
    model.rows.push_back({0, 0, block});
  }
}

}  // namespace bough
