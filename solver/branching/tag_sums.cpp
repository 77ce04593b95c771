#include "bough/solver/branching/tag_sums.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace bough {
namespace {

std::string name_of_sum(const Grouping& grouping, const Tag& tag) {
  constexpr std::array words{"", "at", "until", "from"};
  std::string parts;
  const auto add = [&](std::string_view word, int number) {
    if (number >= 0) parts += fmt::format("{}{} {}", parts.empty() ? "" : ", ", word, number + 1);
  };
  add("resource", tag.resource);
  add("item", tag.item);
  add(words[static_cast<int>(grouping.times)], tag.time);
  return fmt::format("{}[{}]", grouping.role, parts.empty() ? "all" : parts);
}

// The columns by resource and item, and then by time.
using TagGroups = std::map<std::pair<int, int>, std::map<int, std::vector<int>>>;

TagGroups groups_of(const Model& model, const Grouping& grouping, int role) {
  TagGroups groups;
  for (const int j : indices_of(model.structure.tags)) {
    const Tag& tag = model.structure.tags[j];
    if (role < 0 || tag.role != role || model.columns[j].kind != ColumnKind::integer) continue;
    const std::pair key{grouping.by_resource ? tag.resource : -1, grouping.by_item ? tag.item : -1};
    groups[key][grouping.times == Times::all ? -1 : tag.time].push_back(j);
  }
  return groups;
}

}  // namespace

std::vector<BranchingSum> sums_by_tag(const Model& model, const std::vector<Grouping>& groupings,
                                      std::vector<BranchingSum> sums) {
  std::set<std::vector<int>> known;
  const auto is_new = [&](std::vector<int> columns) {
    std::ranges::sort(columns);
    return columns.size() > 1 && known.insert(std::move(columns)).second;
  };
  std::erase_if(sums, [&](const BranchingSum& sum) { return !is_new(sum.columns); });
  for (const Grouping& grouping : groupings) {
    const int role = model.structure.role(grouping.role);
    for (const auto& [key, by_time] : groups_of(model, grouping, role)) {
      std::vector<std::pair<int, std::vector<int>>> steps(by_time.begin(), by_time.end());
      if (grouping.times == Times::from) std::ranges::reverse(steps);
      std::vector<int> columns;
      for (const auto& [time, further] : steps) {
        if (grouping.times == Times::at) columns.clear();
        columns.insert(columns.end(), further.begin(), further.end());
        const Tag tag{role, key.first, time, key.second};
        if (is_new(columns)) sums.push_back({name_of_sum(grouping, tag), columns, tag});
      }
    }
  }
  return sums;
}

}  // namespace bough
