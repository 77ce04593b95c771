#include "bough/solver/files/logic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "bough/solver/model/violation.hpp"
#include "bough/solver/propagation/activity.hpp"
#include "bough/solver/propagation/bounds.hpp"

namespace bough {
namespace {

constexpr double largest_big_m = 1e6;  // a larger bound mostly stands for "no limit"

class Lowering {
 public:
  explicit Lowering(Model& model)
      : model_(model), taken_(model.column_names.begin(), model.column_names.end()) {}

  void add_semi(int j, std::optional<double> threshold) {
    Column& column = model_.columns[j];
    const double least = threshold.value_or(column.lower);
    const double most = column.upper;
    if (least <= 0 && most >= 0) return;
    column.lower = std::min(least, 0.0);
    column.upper = std::max(most, 0.0);
    const std::string name = model_.column_names[j];
    const int on = add_binary_for(j, name + "_on");
    add_row(name + "_semi", {{j, 1}, {on, least > 0 ? -least : -most}},
            least > 0 ? Row{0, infinity} : Row{-infinity, 0});
  }

  // For order 2, `before` counts the members of one parity so far. Each parity has at most one, and none lies
  // three or more places before another.
  void add_set(Logic::Set set) {
    std::ranges::stable_sort(set.members, {}, &Term::coefficient);
    std::vector<Term> on;
    std::vector<int> before;
    for (const int k : indices_of(set.members)) {
      const int j = set.members[k].column;
      const std::string name = fmt::format("{}_{}", set.name, model_.column_names[j]);
      on.push_back({add_binary_for(j, name + "_on"), 1});
      if (set.order == 1) continue;
      before.push_back(add_helper(name + "_so_far", {0, 1}));
      std::vector<Term> count{{before[k], 1}, {on[k].column, -1}};
      if (k >= 2) count.push_back({before[k - 2], -1});
      add_row(name + "_count", std::move(count), {0, 0});
      if (k >= 3) add_row(name + "_neighbours", {on[k], {before[k - 3], 1}}, {-infinity, 1});
    }
    if (set.order == 1) add_row(set.name, std::move(on), {-infinity, 1});
  }

  // Each side gets a slack, which the indicator switches off.
  void add_indicators(const std::map<int, Logic::Indicator>& indicators) {
    const Bounds bounds = Bounds::of(model_);
    std::vector<std::pair<Switch, double>> slacks;
    SparseMatrix matrix;
    for (const int i : indices_of(model_.rows)) {
      std::vector<Term> terms(model_.matrix[i].begin(), model_.matrix[i].end());
      if (const auto found = indicators.find(i); found != indicators.end()) {
        const Activity activity(terms, bounds.lower.data(), bounds.upper.data());
        for (const bool above : {true, false}) {
          const double side = above ? model_.rows[i].upper : model_.rows[i].lower;
          const double excess = above ? activity.safe_max(true) - side : side - activity.safe_min(true);
          if (std::isinf(side) || excess <= 0) continue;
          const int slack = add_helper(model_.row_names[i] + (above ? "_over" : "_under"), {});
          terms.push_back({slack, above ? -1.0 : 1.0});
          slacks.emplace_back(Switch{found->second.binary, found->second.value, slack}, std::ceil(excess));
        }
      }
      matrix.append(terms);
    }
    model_.matrix = std::move(matrix);
    for (const auto& [each, most] : slacks) add_switch(each, 0, most, model_.column_names[each.zero]);
  }

 private:
  int add_helper(std::string name, Column column) {
    while (!taken_.insert(name).second) name += '_';
    model_.columns.push_back(column);
    model_.column_names.push_back(std::move(name));
    ++model_.helper_columns;
    return model_.column_count() - 1;
  }

  void add_row(std::string name, std::vector<Term> terms, Row row) {
    normalise(terms);
    model_.matrix.append(terms);
    model_.rows.push_back(row);
    model_.row_names.push_back(std::move(name));
  }

  int add_binary_for(int j, const std::string& name) {
    const int on = add_helper(name, {0, 1, 0, ColumnKind::integer});
    add_switch({on, false, j}, model_.columns[j].lower, model_.columns[j].upper, name);
    return on;
  }

  void add_switch(Switch added, double lower, double upper, const std::string& name) {
    model_.switches.push_back(added);
    for (const double bound : {std::min(lower, 0.0), std::max(upper, 0.0)}) {
      if (bound == 0 || std::abs(bound) > largest_big_m) continue;
      const double side = added.value ? bound : 0;
      add_row(name + (bound > 0 ? "_most" : "_least"),
              {{added.zero, 1}, {added.when, added.value ? bound : -bound}},
              bound > 0 ? Row{-infinity, side} : Row{side, infinity});
    }
  }

  Model& model_;
  std::unordered_set<std::string> taken_;
};

// A binary helper says whether its column is in use. A continuous one makes up what its first row lacks,
// unless it is switched off.
std::vector<double> with_helpers(const Model& model, std::vector<double> values, double noise) {
  const int first = model.column_count() - model.helper_columns;
  std::fill(values.begin() + first, values.end(), 0);
  std::vector<char> off(values.size());
  for (const auto& [when, value, zero] : model.switches) {
    if (when >= first) values[when] = std::abs(values[zero]) > noise ? 1 : 0;
    off[zero] = (std::round(values[when]) == 1) == value ? 1 : 0;
  }
  const SparseMatrix by_column = model.matrix.transposed(model.column_count());
  for (const int j : Indices(first, model.column_count())) {
    if (model.columns[j].whole() || off[j] != 0) continue;
    const auto [i, a] = by_column[j].front();
    const double side = a > 0 ? model.rows[i].lower : model.rows[i].upper;
    values[j] = std::max(0.0, (side - activity(model.matrix[i], values)) / a);
  }
  return values;
}

}  // namespace

void add_logic(Model& model, const Logic& logic) {
  if (logic.semis.empty() && logic.sets.empty() && logic.indicators.empty()) return;
  Lowering lowering(model);
  for (const auto& [column, threshold] : logic.semis) lowering.add_semi(column, threshold);
  lowering.add_indicators(logic.indicators);
  for (const Logic::Set& set : logic.sets) lowering.add_set(set);
}

// A tiny value may be noise, or an amount in a large unit.
void complete_helpers(const Model& model, std::vector<double>& values) {
  if (model.helper_columns == 0) return;
  const std::vector<double> exact = with_helpers(model, values, 0);
  values = with_helpers(model, std::move(values), tolerance::feasibility);
  if (violation_of(model, exact).largest < violation_of(model, values).largest) values = exact;
}

}  // namespace bough
