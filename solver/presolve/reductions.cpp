#include "bough/solver/presolve/reductions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "bough/solver/presolve/lattice.hpp"

namespace bough {
namespace {

constexpr double least_pivot = 0.01;  // relative to the row's largest coefficient
constexpr int most_fill = 4;          // entries that a substitution may add
constexpr double least_coefficient = 1e-4;

void fix_at_extreme(Workspace& work, int i, bool at_max) {
  for (const auto& [j, a] : std::vector<Term>(work.terms(i))) {
    const double value = (a > 0) == at_max ? work.upper(j) : work.lower(j);
    work.bound(j, value, value);
  }
}

void shrink_big_ms(Workspace& work, int i, const Activity& activity) {
  Row row = work.row(i);
  const bool at_most = row.lower == -infinity;
  if (!at_most && row.upper < infinity) return;
  const bool exacting = work.exacting();
  double excess = at_most ? activity.safe_max(exacting) - row.upper : row.lower - activity.safe_min(exacting);
  // Whole numbers keep the arithmetic exact.
  const auto is_whole = [](double value) { return value == std::round(value) && std::abs(value) < 1e14; };
  if (exacting && !is_whole(at_most ? row.upper : row.lower)) return;
  if (exacting) excess = std::ceil(excess);
  const auto too_big = [&](const Term& term) {
    const auto [j, a] = term;
    const bool exact = is_whole(a) && is_whole(a * ((a > 0) == at_most ? work.upper(j) : work.lower(j)));
    return work.whole(j) && std::abs(a) > excess * (1 + 1e-6) && (exact || !exacting);
  };
  if (excess < least_coefficient || std::ranges::none_of(work.terms(i), too_big)) return;
  std::vector<Term> terms = work.terms(i);
  for (Term& term : terms) {
    if (!too_big(term)) continue;
    term.coefficient = shrink_coefficient(term.coefficient, work.lower(term.column), work.upper(term.column),
                                          at_most, excess, at_most ? row.upper : row.lower);
  }
  work.set_row(i, row, std::move(terms));
}

void turn_into_bounds(Workspace& work, int i) {
  const auto [j, a] = work.terms(i).front();
  const Row row = work.row(i);
  double lower = (a > 0 ? row.lower : row.upper) / a;
  double upper = (a > 0 ? row.upper : row.lower) / a;
  if (work.whole(j)) {
    // The tolerance is the row's: 1e8 y >= 5 needs y = 1, though 5e-8 is nearly 0.
    const double slack = work.exacting() ? 0 : tolerance::simplex / std::abs(a);
    lower = std::ceil(lower - slack - 1e-14 * std::abs(lower));
    upper = std::floor(upper + slack + 1e-14 * std::abs(upper));
  }
  work.remove_row(i);
  work.bound(j, lower, upper);
}

void reduce_row(Workspace& work, int i) {
  const Activity activity = work.activity(i);
  Row row = work.row(i);
  const bool exacting = work.exacting();
  const double least = activity.safe_min(exacting);
  const double most = activity.safe_max(exacting);
  const double slack = exacting ? 0 : tolerance::feasibility;
  const double crossing = row.lower - row.upper - rounding_error::margin(std::abs(row.upper), exacting);
  if (least > row.upper + slack || most < row.lower - slack || crossing > slack) {
    return work.declare_infeasible();
  }
  const double spare = exacting ? 0 : tolerance::zero;
  const bool lower_holds = least >= row.lower - spare;
  const bool upper_holds = most <= row.upper + spare;
  if ((lower_holds && upper_holds) || work.terms(i).empty()) return work.remove_row(i);
  if (least >= row.upper || most <= row.lower) {
    fix_at_extreme(work, i, most <= row.lower);
    return work.remove_row(i);
  }
  if (work.terms(i).size() == 1 && (!exacting || std::abs(work.terms(i).front().coefficient) == 1)) {
    return turn_into_bounds(work, i);
  }
  if ((lower_holds && row.lower > -infinity) || (upper_holds && row.upper < infinity)) {
    (lower_holds ? row.lower : row.upper) = lower_holds ? -infinity : infinity;
    work.set_row(i, row, work.terms(i));
  }
  shrink_big_ms(work, i, activity);
}

// Whether the rows keep column j within its bounds without those bounds' help.
bool implied_free(const Workspace& work, int j) {
  double lower = -infinity;
  double upper = infinity;
  for (const int i : work.rows_of(j)) {
    if (work.row(i).use != RowUse::always) continue;
    const double a = work.coefficient(i, j);
    const Activity activity = work.activity(i);
    const double most = work.row(i).upper - activity.min_without(a * (a > 0 ? work.lower(j) : work.upper(j)));
    const double least =
        work.row(i).lower - activity.max_without(a * (a > 0 ? work.upper(j) : work.lower(j)));
    lower = std::max(lower, (a > 0 ? least : most) / a);
    upper = std::min(upper, (a > 0 ? most : least) / a);
  }
  return lower >= work.lower(j) - tolerance::zero && upper <= work.upper(j) + tolerance::zero;
}

void substitute_in_row(Workspace& work, int i) {
  const int length = count_of(work.terms(i));
  double largest = 0;
  for (const Term& term : work.terms(i)) largest = std::max(largest, std::abs(term.coefficient));
  int best = -1;
  int best_fill = most_fill + 1;
  bool best_free = false;
  for (const auto& [j, a] : work.terms(i)) {
    if (work.whole(j) || work.linked(j) || std::abs(a) < least_pivot * largest) continue;
    const int others = count_of(work.rows_of(j)) - 1;
    const int fill = others * (length - 2) - length;
    if (fill >= best_fill) continue;
    // Otherwise the row stays for the column's bounds, which pays only if it is a singleton or nothing fills
    // in.
    const bool free = others > 0 && length > 2 && implied_free(work, j);
    if (!free && others > 0 && length > 2) continue;
    best = j;
    best_fill = fill;
    best_free = free;
  }
  if (best < 0) return;
  work.substitute(best, i);
  best_free ? work.remove_row(i) : reduce_row(work, i);
}

bool same_direction(const std::vector<Term>& a, const std::vector<Term>& b) {
  const double factor = a.front().coefficient / b.front().coefficient;
  return std::ranges::equal(a, b, [&](const Term& x, const Term& y) {
    return x.column == y.column &&
           std::abs(x.coefficient - factor * y.coefficient) <= 1e-13 * std::abs(x.coefficient);
  });
}

}  // namespace

void reduce_rows(Workspace& work) {
  for (const int i : Indices(work.row_count())) {
    if (work.has_row(i) && !work.infeasible()) reduce_row(work, i);
  }
}

void merge_parallel_rows(Workspace& work) {
  std::unordered_map<std::uint64_t, int> first_with_hash;
  for (const int i : Indices(work.row_count())) {
    const std::vector<Term>& terms = work.terms(i);
    if (terms.size() < 2) continue;
    auto hash = static_cast<std::uint64_t>(work.row(i).use);
    for (const auto& [j, a] : terms) {
      hash =
          (hash * 1000003 + j) * 8191 + std::hash<float>()(static_cast<float>(a / terms.front().coefficient));
    }
    const int first = first_with_hash.try_emplace(hash, i).first->second;
    if (first == i || work.row(first).use != work.row(i).use || !same_direction(work.terms(first), terms)) {
      continue;
    }
    const double factor = work.terms(first).front().coefficient / terms.front().coefficient;
    Row row = work.row(first);
    row.lower = std::max(row.lower, factor * (factor > 0 ? work.row(i).lower : work.row(i).upper));
    row.upper = std::min(row.upper, factor * (factor > 0 ? work.row(i).upper : work.row(i).lower));
    if (row.lower > row.upper + tolerance::feasibility) return work.declare_infeasible();
    if (row.upper - row.lower < tolerance::zero * 1e-3) row.lower = row.upper;
    work.set_row(first, row, work.terms(first));
    work.remove_row(i);
  }
}

void fix_dominated_columns(Workspace& work) {
  std::vector<char> held_up(work.column_count());
  std::vector<char> held_down(work.column_count());
  for (const int i : Indices(work.row_count())) {
    for (const auto& [j, a] : work.terms(i)) {
      if (work.row(i).lower > -infinity) (a > 0 ? held_up : held_down)[j] = 1;
      if (work.row(i).upper < infinity) (a > 0 ? held_down : held_up)[j] = 1;
    }
  }
  for (const int j : Indices(work.column_count())) {
    if (work.switched(j)) continue;
    const bool may_fall = held_up[j] == 0 && work.cost(j) >= 0;
    const bool may_rise = held_down[j] == 0 && work.cost(j) <= 0;
    // A bound that stands for "no limit" is no value to give a column that is free to take another.
    const double far = work.cost(j) == 0 ? tolerance::huge_bound : infinity;
    if (may_fall && may_rise) {
      const double idle = std::clamp(0.0, work.lower(j), std::max(work.lower(j), work.upper(j)));
      const double value = work.lower(j) > -far ? work.lower(j) : idle;
      work.bound(j, value, value);
    } else if (may_fall && work.lower(j) > -far) {
      work.bound(j, work.lower(j), work.lower(j));
    } else if (may_rise && work.upper(j) < far) {
      work.bound(j, work.upper(j), work.upper(j));
    }
  }
}

void substitute_columns(Workspace& work) {
  for (const int i : Indices(work.row_count())) {
    const Row& row = work.row(i);
    if (work.terms(i).size() > 1 && row.lower == row.upper && row.use == RowUse::always &&
        !work.infeasible()) {
      substitute_in_row(work, i);
    }
  }
}

void substitute_densely(Workspace& work) {
  constexpr std::int64_t most_growth = 20;
  std::int64_t room = 0;
  for (const int i : Indices(work.row_count())) room += most_growth * count_of(work.terms(i));
  for (const int i : Indices(work.row_count())) {
    if (work.row(i).lower != work.row(i).upper) continue;
    int best = -1;
    for (const auto& [j, a] : work.terms(i)) {
      if (work.whole(j) || work.switched(j) || std::abs(a) < least_coefficient) continue;
      if (best < 0 || work.rows_of(j).size() < work.rows_of(best).size()) best = j;
    }
    if (best < 0) continue;
    room -= std::int64_t{count_of(work.rows_of(best))} * count_of(work.terms(i));
    if (room < 0) return;
    work.substitute(best, i);
  }
}

void round_whole_rows(Workspace& work) {
  for (const int i : Indices(work.row_count())) {
    const std::vector<Term>& terms = work.terms(i);
    if (terms.empty() ||
        !std::ranges::all_of(terms, [&](const Term& term) { return work.whole(term.column); })) {
      continue;
    }
    const std::optional<double> factor = whole_factor(terms);
    if (!factor) continue;
    std::int64_t divisor = 0;
    bool wide = false;
    for (const auto& [j, a] : terms) {
      divisor = std::gcd(divisor, std::llround(a * *factor));
      wide = wide || work.upper(j) - work.lower(j) > wide_range;
    }
    const auto step = static_cast<double>(divisor);
    const auto steps_up_to = [&](double side) {
      const double steps = side * *factor / step;
      return std::floor(steps + tolerance::feasibility + rounding_error::equal * std::abs(steps));
    };
    Row row = work.row(i);
    const double lowest = -steps_up_to(-row.lower);
    const double highest = steps_up_to(row.upper);
    if (lowest > highest) return work.declare_infeasible();
    if (!wide) continue;
    row.lower = std::max(row.lower, lowest * step / *factor);
    row.upper = std::min(row.upper, highest * step / *factor);
    if (row.lower <= row.upper) work.set_row(i, row, terms);
  }
}

}  // namespace bough
