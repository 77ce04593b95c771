#include "bough/heuristics/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough {
namespace {

constexpr double agreement = 0.1;  // an LP value this near to the incumbent's agrees with it

// Small while the search is young, so that a tree of a few hundred nodes is not outweighed by its heuristics.
Work search_work(const HeuristicContext& context) {
  return (10'000 + 4 * static_cast<Work>(context.model().matrix.entries())) *
         (2 + std::min(context.call(), 10)) / 2;
}

// Frees the integer columns that `free` names and holds the others at the incumbent's values.
template <class Free>
void search_around_incumbent(HeuristicContext& context, Free free) {
  const Solution& incumbent = *context.incumbent();
  std::vector<Fixing> fixings;
  for (const int j : indices_of(incumbent.values)) {
    if (context.model().columns[j].whole() && !free(j)) fixings.push_back({{j}, incumbent.values[j]});
  }
  context.complete(fixings, {.work = search_work(context), .cutoff = incumbent.objective});
}

// The distinct values of one field of the integer columns' tags, in rising order.
std::vector<int> tag_values(const Model& model, int Tag::*field) {
  std::vector<int> values;
  for (const int j : indices_of(model.structure.tags)) {
    if (model.columns[j].whole() && model.structure.tags[j].*field >= 0) {
      values.push_back(model.structure.tags[j].*field);
    }
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

int share_of(const std::vector<int>& values, double reach) {
  return std::clamp(static_cast<int>(std::lround(reach * count_of(values))), 1, count_of(values) - 1);
}

// Danna, Rothberg and Le Pape (2005). Random columns are freed or held besides, to meet the reach.
Again search_where_lp_disagrees(HeuristicContext& context) {
  const std::span<const double> lp = context.relaxation();
  const std::vector<double>& best = context.incumbent()->values;
  const auto disagrees = [&](int j) { return std::abs(lp[j] - best[j]) > agreement; };
  double integers = 0;
  double disagreeing = 0;
  for (const int j : indices_of(best)) {
    if (!context.model().columns[j].whole()) continue;
    ++integers;
    disagreeing += disagrees(j) ? 1 : 0;
  }
  const double wanted = context.reach() * integers;
  const double keep = std::min(1.0, 1.5 * wanted / std::max(1.0, disagreeing));
  const double add = std::max(0.0, wanted - disagreeing) / std::max(1.0, integers - disagreeing);
  search_around_incumbent(context, [&](int j) { return context.random().chance(disagrees(j) ? keep : add); });
  return Again::yes;
}

// Berthold (2014): the best rounding of the root's LP solution.
Again search_roundings(HeuristicContext& context) {
  const std::span<const double> lp = context.relaxation();
  Model restricted = context.model();
  for (const int j : indices_of(lp)) {
    Column& column = restricted.columns[j];
    if (!column.whole()) continue;
    column.lower = std::max(column.lower, std::floor(lp[j] + tolerance::integrality));
    column.upper = std::min(column.upper, std::ceil(lp[j] - tolerance::integrality));
  }
  SubSearch limits{.work = search_work(context)};
  if (context.incumbent() != nullptr) limits.cutoff = context.incumbent()->objective;
  if (const SubResult found = context.search(restricted, limits); found.best) {
    context.propose(found.best->values);
  }
  return Again::never;
}

Again search_units(HeuristicContext& context) {
  const Model& model = context.model();
  std::vector<int> units = tag_values(model, &Tag::resource);
  if (units.size() < 2) return Again::never;
  context.random().shuffle(units);
  units.resize(share_of(units, context.reach()));
  search_around_incumbent(context, [&](int j) {
    const int unit = model.structure.tags[j].resource;
    return unit < 0 || std::ranges::find(units, unit) != units.end();
  });
  return Again::yes;
}

Again search_window(HeuristicContext& context) {
  const Model& model = context.model();
  const std::vector<int> times = tag_values(model, &Tag::time);
  if (times.size() < 2) return Again::never;
  const int length = share_of(times, context.reach());
  const int first = context.random().between(0, count_of(times) - length);
  search_around_incumbent(context, [&](int j) {
    const int time = model.structure.tags[j].time;
    return time < 0 || (time >= times[first] && time <= times[first + length - 1]);
  });
  return Again::yes;
}

// Stands in for units and windows in a model without tags. It frees the binaries of a random row, and
// spreads to further rows through the columns that the incumbent uses. Other integers, such as times, stay
// free.
Again search_linked_columns(HeuristicContext& context) {
  const Model& model = context.model();
  if (!tag_values(model, &Tag::resource).empty() || !tag_values(model, &Tag::time).empty()) {
    return Again::never;
  }
  const std::vector<double>& best = context.incumbent()->values;
  const SparseMatrix by_column = model.matrix.transposed(model.column_count());
  Random& random = context.random();
  double wanted = context.reach() * static_cast<double>(std::ranges::count_if(model.columns, &Column::whole));
  const double longest_row = wanted / 3;
  std::vector<char> freed(best.size());
  std::vector<char> reached(model.rows.size());
  std::vector<int> rows;
  for (int visits = 0; wanted > 0 && visits < 3 * model.row_count(); ++visits) {
    if (rows.empty()) rows.push_back(random.below(model.row_count()));
    std::swap(rows[random.below(count_of(rows))], rows.back());
    const std::span<const Term> terms = model.matrix[rows.back()];
    rows.pop_back();
    if (count_of(terms) > std::max(10.0, longest_row)) continue;
    for (const Term& term : terms) {
      const Column& column = model.columns[term.column];
      if (std::exchange(freed[term.column], 1) != 0) continue;
      wanted -= column.whole() ? 1 : 0;
      if (column.binary() && best[term.column] == 0) continue;
      for (const Term& entry : by_column[term.column]) {
        if (std::exchange(reached[entry.column], 1) == 0) rows.push_back(entry.column);
      }
    }
  }
  search_around_incumbent(context, [&](int j) { return freed[j] != 0 || !model.columns[j].binary(); });
  return Again::yes;
}

}  // namespace

HeuristicInfo linked_columns() {
  return {"linked-columns", "plans afresh some columns that rows link, in a model without tags",
          Needs::incumbent, search_linked_columns};
}

HeuristicInfo rins() {
  return {"rins", "searches the columns on which the incumbent and the LP disagree", Needs::incumbent,
          search_where_lp_disagrees};
}

HeuristicInfo rens() {
  return {"rens", "searches the roundings of the root's LP solution", Needs::relaxation, search_roundings};
}

HeuristicInfo one_unit() {
  return {"one-unit", "plans one unit afresh, or a few, and holds the others", Needs::incumbent,
          search_units};
}

HeuristicInfo time_window() {
  return {"time-window", "plans a window of time afresh and holds the rest", Needs::incumbent, search_window};
}

}  // namespace bough
