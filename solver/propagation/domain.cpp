#include "bough/solver/propagation/domain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/solver/propagation/activity.hpp"

namespace bough {
namespace {

// A continuous bound must gain this share of its range, or rows would pass ever smaller gains round in a
// circle.
constexpr double least_gain = 0.1;
constexpr double least_absolute_gain = 1e-4;
// Wide integer ranges can creep in the same way; this many visits to each row end it.
constexpr int most_visits = 30;
constexpr std::size_t visits_between_checks = 16384;  // of the alarm; only a huge model needs so many
constexpr int entries_per_work = 250;
// An exacting search also moves each bound that it derives outwards by this share, for the side's own
// rounding.
constexpr double limit_share = 1e-11;
constexpr double largest_exacting_bound = 1e15;

}  // namespace

Domain::Domain(const IndexedModel& indexed, Bounds bounds, Meter& meter, const DebugSolution* debug_solution)
    : indexed_(indexed),
      exacting_(indexed.exacting()),
      meter_(meter),
      debug_solution_(debug_solution),
      bounds_(std::move(bounds)),
      objective_row_(indexed.model.row_count()),
      latest_(2 * bounds_.lower.size(), -1),
      queued_(objective_row_ + 1),
      tightenings_(indexed.model.blocks.size()) {}

void Domain::set_cutoff(double cutoff) {
  objective_limit_ = cutoff - indexed_.model.offset;
  if (cutoff < infinity) enqueue(objective_row_);
}

bool Domain::apply(std::span<const BoundChange> changes) {
  return std::ranges::all_of(changes, [&](const BoundChange& each) { return change(each); }) && propagate();
}

bool Domain::change(const BoundChange& change) {
  reason_ = decided;
  failure_ = {};
  if (tighten(change, true)) return true;
  clear_queue();
  return false;
}

bool Domain::propagate_all() {
  for (const int j : indices_of(bounds_.lower)) {
    const double slack = exacting_ ? rounding_error::allowance(std::abs(upper(j))) : tolerance::zero;
    if (lower(j) > upper(j) + slack) return false;
    bounds_.lower[j] = std::min(lower(j), upper(j));
  }
  for (const int i : Indices(objective_row_)) enqueue(i);
  return propagate();
}

bool Domain::propagate_around(int column) {
  const auto holds = [&](const Term& entry) { return propagate_row(entry.column); };
  const std::span<const Term> entries = indexed_.by_column[column];
  const bool feasible = std::ranges::all_of(entries, holds) && std::ranges::all_of(entries, holds);
  clear_queue();
  charge();
  return feasible;
}

void Domain::charge() {
  meter_.add(entries_read_ / entries_per_work);
  entries_read_ %= entries_per_work;
}

bool Domain::propagate() {
  while (propagate_rows()) {
    const Mark before = mark();
    if (!propagate_switches()) return false;
    if (mark() == before) return true;
  }
  return false;
}

// Conflict analysis takes what a switch implies for a decision, which only makes its nogoods weaker.
bool Domain::propagate_switches() {
  entries_read_ += count_of(indexed_.model.switches);
  return std::ranges::all_of(indexed_.model.switches, [&](const Switch& each) {
    if (fixed(each.when)) {
      return (lower(each.when) == 1) != each.value ||
             (change(BoundChange::at_most(each.zero, 0)) && change(BoundChange::at_least(each.zero, 0)));
    }
    const bool may_be_zero =
        lower(each.zero) <= tolerance::feasibility && upper(each.zero) >= -tolerance::feasibility;
    return may_be_zero || change({each.when, each.value, each.value ? 0.0 : 1.0});
  });
}

bool Domain::propagate_rows() {
  const std::size_t limit = static_cast<std::size_t>(most_visits) * (objective_row_ + 10);
  failure_ = {};
  ripe_.insert(ripe_.end(), watches_.unwatched().begin(), watches_.unwatched().end());
  bool feasible = propagate_nogoods();
  for (std::size_t next = 0; feasible && next < queue_.size() && next < limit; ++next) {
    if (next % visits_between_checks == visits_between_checks - 1 && meter_.stopped()) break;
    const int row = queue_[next];
    feasible = debug_solution_ == nullptr ? propagate_row(row) : propagate_watched(row);
    queued_[row] = 0;
    feasible = feasible && propagate_nogoods();
  }
  clear_queue();
  charge();
  return feasible;
}

void Domain::watch(std::shared_ptr<const NogoodPool::Edition> edition) {
  entries_read_ += 8 * count_of(edition->nogoods);
  watches_.watch(std::move(edition), bounds_);
}

void Domain::learn(Nogood nogood) {
  if (debug_solution_ != nullptr && debug_solution_->beats(objective_limit_ + indexed_.model.offset) &&
      debug_solution_->survives(nogood)) {
    const auto at_start = [&](int j) {
      return debug_solution_->within(j, bound_before(j, false, 0).value, bound_before(j, true, 0).value);
    };
    if (std::ranges::all_of(indexed_.integers, at_start)) DebugSolution::lost("a nogood");
  }
  watches_.learn(std::move(nogood));
}

bool Domain::propagate_nogoods() {
  while (!ripe_.empty()) {
    const int number = ripe_.back();
    ripe_.pop_back();
    if (!propagate_nogood(number)) return false;
  }
  return true;
}

// Once all but one of a nogood's bounds are met, the last must be broken.
bool Domain::propagate_nogood(int number) {
  const BoundChange* unmet = nullptr;
  for (const BoundChange& bound : watches_[number]) {
    ++entries_read_;
    if (bounds_.meet(bound)) continue;
    if (unmet != nullptr || bounds_.exclude(bound)) return true;
    unmet = &bound;
  }
  watches_.count_use(number);
  reason_ = objective_row_ + 1 + number;
  if (unmet != nullptr) {
    return tighten({unmet->column, !unmet->upper, unmet->value + (unmet->upper ? 1 : -1)}, true);
  }
  failure_ = {reason_};
  return false;
}

Domain::PastBound Domain::bound_before(int column, bool upper, Mark mark) const {
  PastBound past{latest_[side_of(column, upper)], (upper ? bounds_.upper : bounds_.lower)[column]};
  while (past.place >= mark) past = {steps_[past.place].earlier, trail_[past.place].value};
  return past;
}

const DebugSolution* Domain::debug_solution() const {
  if (debug_solution_ == nullptr || !debug_solution_->beats(objective_limit_ + indexed_.model.offset)) {
    return nullptr;
  }
  for (const int j : indices_of(bounds_.lower)) {
    if (!debug_solution_->within(j, lower(j), upper(j))) return nullptr;
  }
  return debug_solution_;
}

bool Domain::propagate_watched(int row) {
  const bool held = debug_solution() != nullptr;
  const bool feasible = propagate_row(row);
  if (held && (!feasible || debug_solution() == nullptr)) {
    const std::vector<Block>& blocks = indexed_.model.blocks;
    const int block = row == objective_row_ ? count_of(blocks) : indexed_.model.rows[row].block;
    DebugSolution::lost(block < count_of(blocks) ? "propagating the block \"" + blocks[block].name + '"'
                                                 : "propagation");
  }
  return feasible;
}

bool Domain::propagate_row(int row) {
  const bool is_objective = row == objective_row_;
  const Row sides = sides_of(row);
  const std::span<const Term> terms = terms_of(row);
  const Activity activity(terms, bounds_.lower.data(), bounds_.upper.data());
  entries_read_ += count_of(terms) + 4;

  // The objective's limit already holds the user's gap, so it gets no tolerance.
  const double top =
      sides.upper + (is_objective ? rounding_error::sum * activity.min_size : activity.min_margin(exacting_));
  const double bottom = sides.lower - activity.max_margin(exacting_);
  const double room_above = top - activity.finite_min;
  const double room_below = activity.finite_max - bottom;
  const double allowed = is_objective || exacting_ ? 0 : tolerance::feasibility;
  const bool above = activity.unbounded_below == 0 && room_above < -allowed;
  if (above || (activity.unbounded_above == 0 && room_below < -allowed)) {
    failure_ = {row, above};
    return false;
  }
  const bool from_upper = activity.unbounded_below <= 1 && room_above < activity.widest;
  const bool from_lower = activity.unbounded_above <= 1 && room_below < activity.widest;
  if (!from_upper && !from_lower) return true;

  reason_ = row;
  const Mark before = mark();
  // A row with one column left becomes that column's bound exactly, so that the LP can do without the row.
  const bool exactly = activity.unfixed == 1;
  // A whole column loses a whole value by rounding, so it gets all of the row's tolerance.
  const auto outwards = [&](int j, double limit) {
    return exacting_ ? limit_share * std::abs(limit) : (indexed_.model.columns[j].whole() ? allowed : 0);
  };
  for (const auto& [j, a] : terms) {
    if (fixed(j)) continue;
    const double least = a * (a > 0 ? lower(j) : upper(j));
    const double most = a * (a > 0 ? upper(j) : lower(j));
    if (from_upper) {
      const double limit = std::max(least, top - activity.min_without(least));
      if (limit < most && !tighten({j, a > 0, (limit + outwards(j, limit)) / a}, exactly)) return false;
    }
    if (from_lower) {
      const double limit = std::min(most, bottom - activity.max_without(most));
      if (limit > least && !tighten({j, a < 0, (limit - outwards(j, limit)) / a}, exactly)) return false;
    }
  }
  entries_read_ += count_of(terms);
  if (!is_objective && sides.block < count_of(tightenings_)) tightenings_[sides.block] += mark() - before;
  return true;
}

bool Domain::tighten(BoundChange change, bool exactly) {
  const int j = change.column;
  const double sign = change.upper ? 1 : -1;  // mirrors a lower bound, to treat both as upper bounds
  const double own = sign * (change.upper ? upper(j) : lower(j));
  const double opposite = sign * (change.upper ? lower(j) : upper(j));
  double value = sign * change.value;
  if (!exactly && std::abs(value) > (exacting_ ? largest_exacting_bound : tolerance::huge_bound)) return true;

  if (indexed_.model.columns[j].whole()) {
    value = std::floor(value + (exacting_ ? 0 : tolerance::integrality));
    if (value < opposite) return false;
  } else if (value <= opposite + (exacting_ ? 0 : tolerance::zero * 1e-3)) {
    const double size = exacting_ ? std::abs(value) : std::max(1.0, std::abs(value));
    if (value < opposite - tolerance::feasibility * size) return false;
    value = opposite;
  } else if (!exactly && own < infinity) {
    const double range = opposite == -infinity ? std::max(1.0, std::abs(own)) : own - opposite;
    if (own - value < std::max(least_gain * range, least_absolute_gain)) return true;
  }
  if (value < own) record({j, change.upper, sign * value + 0.0});
  return true;
}

void Domain::record(const BoundChange& change) {
  double& bound = (change.upper ? bounds_.upper : bounds_.lower)[change.column];
  steps_.push_back({change.value, reason_, std::exchange(latest_[side_of(change)], mark())});
  trail_.push_back({change.column, change.upper, bound});
  bound = change.value;
  entries_read_ += watches_.move_from(change, bounds_, ripe_);

  const std::span<const Term> entries = indexed_.by_column[change.column];
  for (const auto& [row, a] : entries) {
    const Row& sides = indexed_.model.rows[row];
    const bool raises_min = (a > 0) != change.upper;
    if (raises_min ? sides.upper < infinity : sides.lower > -infinity) enqueue(row);
  }
  entries_read_ += count_of(entries);
  const double cost = indexed_.model.columns[change.column].cost;
  if (cost != 0 && (cost > 0) != change.upper && objective_limit_ < infinity) enqueue(objective_row_);
}

void Domain::enqueue(int row) {
  if (queued_[row] != 0) return;
  queued_[row] = 1;
  queue_.push_back(row);
}

void Domain::clear_queue() {
  for (const int row : queue_) queued_[row] = 0;
  queue_.clear();
  ripe_.clear();
}

void Domain::undo(Mark mark) {
  for (; count_of(trail_) > mark; trail_.pop_back(), steps_.pop_back()) {
    const BoundChange& old = trail_.back();
    latest_[side_of(old)] = steps_.back().earlier;
    (old.upper ? bounds_.upper : bounds_.lower)[old.column] = old.value;
  }
}

int Domain::integer_changes_since(Mark mark) const {
  return static_cast<int>(std::ranges::count_if(
      since(mark), [&](const BoundChange& old) { return indexed_.model.columns[old.column].whole(); }));
}

}  // namespace bough
