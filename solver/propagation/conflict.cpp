#include "bough/solver/propagation/conflict.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "bough/solver/support/knob.hpp"

namespace bough {
namespace {

constexpr int explained_entries_per_work = 100;

}  // namespace

void ConflictAnalysis::learn_from_propagation() {
  const auto [reason, above] = domain_.failure();
  if (reason == Domain::decided) return;
  open_.clear();
  seen_.assign(domain_.mark(), 0);
  bool explained = false;
  if (const Nogood* nogood = domain_.nogood_of(reason)) {
    explained = explain_nogood(*nogood, domain_.mark(), -1);
  } else {
    const Row sides = domain_.sides_of(reason);
    const double limit = above ? sides.upper : -sides.lower;
    const double margin = tolerance::feasibility + 1e-12 * std::abs(limit);
    explained = explain_excess(domain_.terms_of(reason), above ? 1 : -1, limit + margin, domain_.mark(), -1);
  }
  if (explained) resolve();
}

void ConflictAnalysis::learn_from_proof(std::span<const Term> terms, double limit) {
  open_.clear();
  seen_.assign(domain_.mark(), 0);
  const bool ok = explain_excess(terms, 1, limit, domain_.mark(), -1);
  if (knob("SAY", 0) != 0) std::fprintf(stderr, "proof %d %d\n", ok, count_of(open_));
  if (ok) resolve();
}

// Why sign * terms, but for the column `without`, exceeded `limit` when the trail was `before` long. Bounds
// are let go, the latest first, for as long as the excess lasts. With a limit of infinity, all are kept.
bool ConflictAnalysis::explain_excess(std::span<const Term> terms, double sign, double limit, int before,
                                      int without) {
  supports_.clear();
  double least = 0;
  for (const auto& [j, coefficient] : terms) {
    if (j == without) continue;
    const double a = sign * coefficient;
    const auto [place, value] = domain_.bound_before(j, a < 0, before);
    least += a * value;
    if (place >= 0) supports_.push_back({place, a * (value - domain_.bound_before(j, a < 0, 0).value)});
  }
  entries_read_ += count_of(terms) + 4 * count_of(supports_);
  double excess = limit == infinity ? 0 : least - limit;
  if (!(excess >= 0)) return false;
  if (knob("ORDER", 0) == 0) {
    std::ranges::sort(supports_, {}, [](const Support& s) { return std::pair{s.gain, -s.place}; });
  } else {
    std::ranges::sort(supports_, {}, [](const Support& s) { return -s.place; });
  }
  for (const Support& support : supports_) {
    if (seen_[support.place] != 0) continue;
    if (support.gain < excess) {
      excess -= support.gain;
    } else {
      open(support.place);
    }
  }
  return true;
}

bool ConflictAnalysis::explain_change(int place) {
  const BoundChange change = domain_.change_at(place);
  const int reason = domain_.reason_at(place);
  if (reason == Domain::decided) return false;
  if (const Nogood* nogood = domain_.nogood_of(reason))
    return explain_nogood(*nogood, place, side_of(change.column, !change.upper));

  const std::span<const Term> terms = domain_.terms_of(reason);
  const double a = std::ranges::find(terms, change.column, &Term::column)->coefficient;
  const double sign = (a > 0) == change.upper ? 1 : -1;
  const Row sides = domain_.sides_of(reason);
  // The row need only rule out the next whole value.
  const double next = change.value + (change.upper ? 1 : -1) * (1 - tolerance::integrality);
  const double limit = (sign > 0 ? sides.upper : -sides.lower) - sign * a * next + tolerance::feasibility;
  return (is_whole(place) && explain_excess(terms, sign, limit, place, change.column)) ||
         explain_excess(terms, sign, infinity, place, change.column);
}

bool ConflictAnalysis::explain_nogood(const Nogood& nogood, int before, int without) {
  entries_read_ += count_of(nogood);
  for (const BoundChange& bound : nogood) {
    if (side_of(bound) == without) continue;
    if (const int place = domain_.bound_before(bound.column, bound.upper, before).place; place >= 0) open(place);
  }
  return true;
}

void ConflictAnalysis::open(int place) {
  if (std::exchange(seen_[place], 1) != 0) return;
  open_.push_back(place);
  std::ranges::push_heap(open_);
}

int ConflictAnalysis::take_latest() {
  std::ranges::pop_heap(open_);
  const int place = open_.back();
  open_.pop_back();
  return place;
}

bool ConflictAnalysis::is_whole(int place) const {
  return domain_.indexed().model.columns[domain_.change_at(place).column].whole();
}

// Replaces bounds by their reasons: all those on continuous columns, and those of the last decision's
// propagation until one is left, the first unique implication point.
void ConflictAnalysis::resolve() {
  int last_decision = open_.empty() ? 0 : open_.front();
  while (last_decision > 0 && domain_.reason_at(last_decision) != Domain::decided) --last_decision;
  const int longest = static_cast<int>(knob("LEN", 10) + knob("LENS", 0.1) * count_of(domain_.indexed().integers));
  Nogood nogood;
  bool complete = true;
  while (complete && !open_.empty()) {
    const int place = take_latest();
    const BoundChange bound = domain_.change_at(place);
    const bool crowded = knob("UIP", 1) != 0 && !open_.empty() && open_.front() >= last_decision && place > last_decision;
    if (!is_whole(place) || crowded || (knob("UIP", 1) == 2 && domain_.reason_at(place) != Domain::decided)) {
      complete = explain_change(place);
    } else if (std::ranges::count(nogood, side_of(bound), [](const BoundChange& b) { return side_of(b); }) == 0) {
      nogood.push_back(bound);
      complete = count_of(nogood) <= longest;
    }
  }
  meter_.add(entries_read_ / explained_entries_per_work);
  entries_read_ %= explained_entries_per_work;
  if (knob("SAY", 0) != 0) std::fprintf(stderr, "nogood %d %d\n", complete, count_of(nogood));
  if (complete) domain_.learn(std::move(nogood));
}

}  // namespace bough
