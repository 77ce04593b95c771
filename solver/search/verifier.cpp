#include "bough/solver/search/verifier.hpp"

#include <cmath>

#include "bough/solver/lp/relaxation.hpp"

namespace bough {
namespace {

std::optional<Solution> checked(const Model& model, std::vector<double> values) {
  if (!first_violation(model, values).empty()) return std::nullopt;
  const double objective = model.objective(values);
  return Solution{std::move(values), objective};
}

std::optional<Solution> resolve(const Setup& setup, std::span<const double> rounded, Meter& meter) {
  const IndexedModel& original = setup.original();
  Bounds bounds = Bounds::of(original.model);
  for (const int j : original.integers) {
    if (!(rounded[j] >= bounds.lower[j] && rounded[j] <= bounds.upper[j])) return std::nullopt;
    bounds.lower[j] = bounds.upper[j] = rounded[j];
  }
  Domain domain(original, std::move(bounds), meter);
  if (!domain.propagate_all()) return std::nullopt;
  Relaxation relaxation(domain, meter);
  // With all integers fixed few rows are left, so the lazy ones come in at once.
  relaxation.start_with_all_rows();
  if (relaxation.solve().status != LpStatus::solved) return std::nullopt;
  return checked(setup.model, {relaxation.values().begin(), relaxation.values().end()});
}

}  // namespace

std::optional<Solution> verify(const Setup& setup, std::span<const double> values, Meter& meter) {
  const Model& model = setup.model;
  if (count_of(values) < model.column_count()) return std::nullopt;
  std::vector<double> rounded(values.begin(), values.begin() + model.column_count());
  for (const int j : indices_of(rounded)) {
    if (model.columns[j].whole()) rounded[j] = std::round(rounded[j]) + 0.0;
  }
  std::optional<Solution> direct = checked(model, rounded);
  // What a heuristic's own search finds is solved again when the heuristic proposes it.
  if (direct && setup.nested) return direct;
  std::optional<Solution> resolved = resolve(setup, rounded, meter);
  return resolved ? resolved : direct;
}

}  // namespace bough
