#include "bough/formulations/common/family.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bough {

std::string scope_on(std::string key, int size) {
  std::ranges::replace(key, '_', ' ');
  if (size == 1 && key.ends_with('s')) key.pop_back();
  return fmt::format("on {} {}", size, key);
}

std::vector<Fixing> decisions_of(const Formulation& formulation, const Json& schedule) {
  Document document(schedule, "schedule");
  return formulation.decisions(document.root());
}

std::string Units::axis(std::string_view caption, std::string_view quantity) const {
  for (const auto& [name, label] : labels) {
    if (name == quantity && !label.empty()) return fmt::format("{} ({})", caption, label);
  }
  return std::string(caption);
}

}  // namespace bough
