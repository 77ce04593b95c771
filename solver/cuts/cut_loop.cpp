#include "bough/solver/cuts/cut_loop.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "bough/solver/cuts/conflict_graph.hpp"
#include "bough/solver/lp/cgl_cuts.hpp"

namespace bough {
namespace {

constexpr double most_range = 1e6;  // between a cut's largest and smallest coefficient
constexpr double least_efficacy = 1e-4;
constexpr double most_parallel = 0.9;
constexpr int most_age = 3;          // rounds that a cut may be slack before it is dropped
constexpr int most_stalls = 3;       // rounds in a row that hardly move the bound
constexpr double least_step = 0.01;  // of the gain so far
constexpr double least_gain = 1e-5;  // relative to the bound; with less, no cut is kept

struct Pooled {
  Cut cut;
  double efficacy = 0;
  int age = 0;
  Position position = Position::basic;
};

// Moves tiny coefficients into the side and scales the cut to length 1. Nothing if it is unsafe or hardly
// violated.
std::optional<Pooled> clean(Cut cut, const Domain& domain, std::span<const double> values) {
  normalise(cut.terms);
  double largest = 0;
  for (const Term& term : cut.terms) largest = std::max(largest, std::abs(term.coefficient));
  std::erase_if(cut.terms, [&](const Term& term) {
    if (std::abs(term.coefficient) * most_range >= largest && !domain.fixed(term.column)) return false;
    cut.upper -=
        term.coefficient * (term.coefficient > 0 ? domain.lower(term.column) : domain.upper(term.column));
    return true;
  });
  if (cut.terms.empty() || !std::isfinite(cut.upper) || count_of(cut.terms) > 50 + count_of(values) / 5)
    return {};
  double norm = 0;
  for (const Term& term : cut.terms) norm += term.coefficient * term.coefficient;
  norm = std::sqrt(norm);
  for (Term& term : cut.terms) term.coefficient /= norm;
  cut.upper /= norm;
  const double efficacy = activity(cut.terms, values) - cut.upper;
  if (efficacy < least_efficacy) return {};
  return Pooled{std::move(cut), efficacy};
}

// The most violated cuts, without those nearly parallel to a better one.
std::vector<Pooled> select(std::vector<Pooled> found, int columns, int most) {
  std::ranges::stable_sort(found, std::greater{}, &Pooled::efficacy);
  std::vector<Pooled> chosen;
  std::vector<double> dense(columns);
  for (Pooled& each : found) {
    if (count_of(chosen) >= most) break;
    for (const Term& term : each.cut.terms) dense[term.column] = term.coefficient;
    const bool fresh = std::ranges::none_of(
        chosen, [&](const Pooled& p) { return activity(p.cut.terms, dense) > most_parallel; });
    for (const Term& term : each.cut.terms) dense[term.column] = 0;
    if (fresh) chosen.push_back(std::move(each));
  }
  return chosen;
}

Strengthened with_cuts(const Model& base, const Basis& basis, const std::vector<Pooled>& pool) {
  Model model = base;
  std::vector<Position> positions;
  for (const int k : Indices(base.column_count() + base.row_count())) positions.push_back(basis[k]);
  model.blocks.push_back({"cuts"});
  for (const Pooled& each : pool) {
    model.matrix.append(each.cut.terms);
    model.rows.push_back({-infinity, each.cut.upper, count_of(base.blocks), RowUse::lazy});
    positions.push_back(each.position);
  }
  return {std::make_shared<const IndexedModel>(std::move(model)), Basis(positions), {}};
}

}  // namespace

Strengthened add_root_cuts(const std::shared_ptr<const IndexedModel>& indexed, const Bounds& bounds,
                           const Basis& basis, std::span<const Implication> implications, int most_rounds,
                           Meter& meter) {
  const Model& base = indexed->model;
  std::vector<Separator> separators = cgl_separators();
  separators.push_back(clique_separator(base, implications));
  separators.push_back(implied_bound_separator(implications));
  std::vector<Effort> efforts;
  for (const Separator& separator : separators) efforts.push_back({separator.name});

  Strengthened current{indexed, basis, {}};
  Strengthened best = current;
  std::vector<Pooled> pool;
  double first = -infinity;
  double last = -infinity;
  for (int round = 0, stalls = 0; !meter.stopped(); ++round) {
    const std::shared_ptr<const IndexedModel> in_use = current.indexed;
    const Domain domain(*in_use, bounds, meter);
    Relaxation relaxation(domain, meter);
    relaxation.start_from(current.basis);
    const LpResult lp = relaxation.solve();
    if (lp.pruned()) best = current;
    if (lp.status != LpStatus::solved) break;

    const Basis solved = relaxation.basis();
    for (const int c : indices_of(pool)) {
      pool[c].position = solved[base.column_count() + base.row_count() + c];
      pool[c].age = pool[c].position == Position::at_upper ? 0 : pool[c].age + 1;
    }
    std::erase_if(pool, [](const Pooled& each) { return each.age > most_age; });
    if (round == 0) first = last = lp.bound;
    const double noise = least_gain * std::max(1.0, std::abs(lp.bound));
    if (lp.bound > last + std::max(noise, least_step * (last - first))) {
      stalls = 0;
      last = lp.bound;
      best = with_cuts(base, solved, pool);
    }
    if (round >= most_rounds || stalls++ >= most_stalls) break;

    std::vector<Pooled> found;
    for (const int s : indices_of(separators)) {
      const Stopwatch stopwatch(meter, efforts[s]);
      std::vector<Cut> cuts;
      if (!meter.stopped()) separators[s].separate({domain, relaxation, meter}, cuts);
      for (Cut& cut : cuts) {
        std::optional<Pooled> cleaned = clean(std::move(cut), domain, relaxation.values());
        if (!cleaned) continue;
        found.push_back(std::move(*cleaned));
        ++efforts[s].yield;
      }
    }
    if (found.empty()) break;
    for (Pooled& each : select(std::move(found), base.column_count(), 50 + base.row_count() / 10))
      pool.push_back(std::move(each));
    current = with_cuts(base, solved, pool);
  }
  best.separators = std::move(efforts);
  return best;
}

}  // namespace bough
