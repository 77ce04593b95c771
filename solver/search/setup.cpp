#include "bough/solver/search/setup.hpp"

#include <algorithm>
#include <cmath>

#include "bough/solver/branching/rules.hpp"

namespace bough {

Setup::Setup(const Model& source, const Options& settings, bool inner, const Witness* known)
    : model(source),
      options(settings),
      nested(inner),
      witness(known),
      rule_info(settings.branching ? *settings.branching : reliability_rule()),
      rule(rule_info.make(rule_info.parameters)),
      selector(settings.node_selection ? settings.node_selection->selector
                                       : node_selectors().front().selector) {}

const IndexedModel& Setup::original() const {
  std::call_once(indexing_, [&] { original_.emplace(unnamed(model)); });
  return *original_;
}

Cutoff cutoff_after(double objective, double gap, const IndexedModel* indexed) {
  constexpr double inside = 0.999;  // keeps the reported gap under the one asked for, after rounding
  const double size = std::abs(objective);
  const double value =
      objective - inside * std::max({gap * size, tolerance::zero * size, tolerance::absolute_gap});
  if (indexed == nullptr || indexed->objective_step == 0) return {value, value};

  // Only the values offset + k * step occur, so anything above the next wanted one can go.
  constexpr double margin = 1e-3;  // of a step
  const double step = indexed->objective_step;
  const double wanted =
      indexed->model.offset + step * std::floor((value - indexed->model.offset) / step + tolerance::zero);
  if (wanted + margin * step >= value) return {value, value};
  return {wanted + margin * step, std::min(objective, wanted + step)};
}

}  // namespace bough
