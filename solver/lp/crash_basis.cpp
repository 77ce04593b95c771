#include "bough/solver/lp/crash_basis.hpp"

#include <algorithm>
#include <vector>

#include "bough/solver/lp/relaxation.hpp"
#include "bough/solver/lp/slack_basis.hpp"

namespace bough {

Basis crash_basis(const IndexedModel& indexed, std::span<const Term> fixed, Meter& meter) {
  const Model& model = indexed.model;
  Bounds bounds = Bounds::of(model);
  for (const auto& [j, value] : fixed) {
    bounds.lower[j] = bounds.upper[j] = std::clamp(value, bounds.lower[j], bounds.upper[j]);
  }
  const Domain domain(indexed, std::move(bounds), meter);
  Relaxation relaxation(domain, meter);
  if (relaxation.solve().status != LpStatus::solved) return slack_basis(model);

  const Basis optimal = relaxation.basis();
  std::vector<Position> positions(optimal.size());
  for (const int k : indices_of(positions)) positions[k] = optimal[k];
  for (const int j : indices_of(model.columns)) {
    if (!domain.fixed(j) || positions[j] == Position::basic) continue;
    positions[j] = domain.lower(j) >= model.columns[j].upper ? Position::at_upper : Position::at_lower;
  }
  return Basis(positions);
}

}  // namespace bough
