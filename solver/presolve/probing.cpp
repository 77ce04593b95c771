#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

#include "bough/solver/parallel/side_by_side.hpp"
#include "bough/solver/presolve/reductions.hpp"
#include "bough/solver/propagation/domain.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {
namespace {

// Probing stops after this much work for each entry of the matrix, and a fixed allowance.
constexpr double work_per_entry = 1.5;
constexpr Work least_work = 5000;
constexpr int probes_per_fixing = 20;  // a probe that fixes its binary pays for so many more
constexpr std::size_t most_implications = 200'000;
constexpr double least_strengthening = 1e-3;  // relative to the coefficient

// On a larger model, so many scouts probe side by side in each round, each from the bounds at its start.
// There are about so many rounds.
constexpr int entries_for_scouts = 25'000;
constexpr int scouts = 8;
constexpr int rounds_of_scouts = 6;

// An exacting search takes a bound of many digits for one that its writer has cut off.
double up_to_few_digits(double value) {
  constexpr double eight_digits = 1e7;
  constexpr double most_scale = 1e22;  // the last power of ten that a double holds exactly
  double scale = 1;
  while (std::abs(value) * scale < eight_digits && scale < most_scale) scale *= 10;
  const double digits = std::round(value * scale);
  return digits / scale >= value ? digits / scale : (digits + 1) / scale;
}

// What a binary implies at 0 and at 1. A side is unset if it is empty; if 1 is, 0 is not tried.
struct Probe {
  int column;
  std::array<std::optional<std::vector<BoundChange>>, 2> implied;
  Work work = 0;
};

bool is_open_binary(const Domain& domain, int j) { return domain.lower(j) == 0 && domain.upper(j) == 1; }

int side_number(const BoundChange& change) { return side_of(change); }

std::vector<BoundChange> changes_since(const Domain& domain, Domain::Mark mark) {
  std::vector<BoundChange> changes;
  for (const BoundChange& old : domain.since(mark)) {
    changes.push_back(
        {old.column, old.upper, old.upper ? domain.upper(old.column) : domain.lower(old.column)});
  }
  std::ranges::sort(changes, {}, side_number);
  const auto same = [](const BoundChange& a, const BoundChange& b) { return side_of(a) == side_of(b); };
  changes.erase(std::unique(changes.begin(), changes.end(), same), changes.end());
  return changes;
}

// Leaves the domain as it was.
Probe try_both_values(Domain& domain, int j, const Meter& meter) {
  const Work before = meter.work();
  Probe probe{j};
  for (const int value : {1, 0}) {
    const Domain::Mark mark = domain.mark();
    if (domain.change({j, value == 0, static_cast<double>(value)}) && domain.propagate()) {
      probe.implied[value] = changes_since(domain, mark);
    }
    domain.undo(mark);
    if (!probe.implied[value]) break;
  }
  probe.work = meter.work() - before;
  return probe;
}

// The bounds that hold whatever the binary's value.
std::vector<BoundChange> proven_by(const Probe& probe) {
  const auto& [cleared, set] = probe.implied;
  if (!set) return {BoundChange::at_most(probe.column, 0)};
  if (!cleared) return {BoundChange::at_least(probe.column, 1)};
  std::vector<BoundChange> both;
  for (BoundChange change : *cleared) {
    const auto other = std::ranges::lower_bound(*set, side_of(change), {}, side_number);
    if (other == set->end() || side_of(*other) != side_of(change)) continue;
    change.value = change.upper ? std::max(change.value, other->value) : std::min(change.value, other->value);
    both.push_back(change);
  }
  return both;
}

class Prober {
 public:
  Prober(Workspace& work, Meter& meter)
      : work_(work),
        snapshot_(work.compact(0, row_origins_)),
        indexed_(std::move(snapshot_.model), work.exacting() ? Scaling::wide_costs : Scaling::good),
        domain_(indexed_, Bounds::of(indexed_.model), meter),
        edited_(indexed_.model.rows.size()),
        rows_(indexed_.model.rows) {}

  std::vector<Implication> run(bool try_binaries, Meter& meter) {
    bool feasible = domain_.propagate_all();
    // Where the work is not enough for all, a glance at the others finds those that their own rows rule out.
    const Work allowance = least_work + static_cast<Work>(work_per_entry * indexed_.model.matrix.entries());
    std::vector<int> left = try_binaries ? indexed_.integers : std::vector<int>();
    if (feasible && !left.empty()) feasible = probe_each(left, allowance, meter);
    if (feasible && !left.empty()) {
      Random(1).shuffle(left);
      feasible = glance_at_each(left, allowance / 4, meter);
    }
    feasible ? write_back() : work_.declare_infeasible();
    return std::move(implications_);
  }

 private:
  // Removes the columns that it has tried. This and the functions after it return false if the model is
  // proven infeasible.
  bool probe_each(std::vector<int>& columns, Work allowance, Meter& meter) {
    const bool scouting = indexed_.model.matrix.entries() >= entries_for_scouts && is_spreadable(meter);
    Work limit = meter.work() + allowance;
    std::ranges::reverse(columns);  // they are taken from the back
    supposed_ = domain_.bounds();
    while (!columns.empty() && meter.work() <= limit && !meter.stopped()) {
      const std::vector<Probe> probes = scouting
                                            ? scout(columns, allowance / (scouts * rounds_of_scouts), meter)
                                            : probe_first(columns, meter);
      for (const Probe& probe : probes) {
        if (!is_open_binary(domain_, probe.column)) continue;
        const Work before = meter.work();
        if (!take(probe)) return false;
        if (domain_.fixed(probe.column)) {
          limit += probes_per_fixing * (probe.work + meter.work() - before + 1);
        }
      }
    }
    std::ranges::reverse(columns);
    return true;
  }

  std::vector<Probe> probe_first(std::vector<int>& columns, const Meter& meter) {
    const int j = columns.back();
    columns.pop_back();
    if (!is_open_binary(domain_, j)) return {};
    return {try_both_values(domain_, j, meter)};
  }

  // Each scout has a stretch of the columns, and goes along it for as long as its work lasts.
  std::vector<Probe> scout(std::vector<int>& columns, Work work, Meter& meter) const {
    std::erase_if(columns, [&](int j) { return !is_open_binary(domain_, j); });
    std::vector<std::vector<Probe>> found(scouts);
    const int stretch = (count_of(columns) + scouts - 1) / scouts;
    run_side_by_side(meter, scouts, [&](int s, Meter& own) {
      Domain domain(indexed_, domain_.bounds(), own);
      const int end = std::max(0, count_of(columns) - (s + 1) * stretch);
      for (int k = count_of(columns) - s * stretch - 1; k >= end && own.work() <= work && !own.stopped();
           --k) {
        const int j = std::exchange(columns[k], -1);
        if (!is_open_binary(domain, j)) continue;
        if (!domain.apply(proven_by(found[s].emplace_back(try_both_values(domain, j, own))))) break;
      }
    });
    std::erase(columns, -1);
    std::vector<Probe> probes;
    for (std::vector<Probe>& some : found) std::ranges::move(some, std::back_inserter(probes));
    return probes;
  }

  bool take(const Probe& probe) {
    for (const int value : {1, 0}) {
      if (!probe.implied[value] || work_.exacting()) continue;
      for (const BoundChange& change : *probe.implied[value]) {
        if (!supposed_.meet(change)) {
          (change.upper ? supposed_.upper : supposed_.lower)[change.column] = change.value;
        }
      }
      strengthen_rows(probe.column, value, supposed_);
      stop_supposing(*probe.implied[value]);
    }
    if (probe.implied[0]) {
      for (const int value : {0, 1}) remember(probe.column, value, *probe.implied[value]);
    }
    const Domain::Mark mark = domain_.mark();
    const bool feasible = domain_.apply(proven_by(probe));
    stop_supposing(domain_.since(mark));
    return feasible;
  }

  void stop_supposing(std::span<const BoundChange> changes) {
    for (const BoundChange& change : changes) {
      supposed_.lower[change.column] = domain_.lower(change.column);
      supposed_.upper[change.column] = domain_.upper(change.column);
    }
  }

  bool glance_at_each(const std::vector<int>& columns, Work allowance, const Meter& meter) {
    Work limit = meter.work() + allowance;
    for (const int j : columns) {
      if (meter.work() > limit || meter.stopped()) break;
      if (!is_open_binary(domain_, j)) continue;
      const Work before = meter.work();
      if (!glance(j)) return false;
      if (domain_.fixed(j)) limit += probes_per_fixing * (meter.work() - before + 1);
    }
    return true;
  }

  bool glance(int j) {
    const Domain::Mark mark = domain_.mark();
    const bool may_be_set = domain_.change(BoundChange::at_least(j, 1)) && domain_.propagate_around(j);
    if (may_be_set && !work_.exacting()) strengthen_rows(j, 1, domain_.bounds());
    domain_.undo(mark);
    return may_be_set || (domain_.change(BoundChange::at_most(j, 0)) && domain_.propagate());
  }

  void remember(int j, int value, const std::vector<BoundChange>& changes) {
    const std::vector<int>& origins = snapshot_.postsolve.origins;
    for (const BoundChange& change : changes) {
      if (change.column == j || implications_.size() >= most_implications) continue;
      implications_.push_back({origins[j], value == 1, {origins[change.column], change.upper, change.value}});
    }
  }

  // A row of binary j that has room to spare at this value, with all that it implies, can give that room up.
  void strengthen_rows(int j, int value, const Bounds& implied) {
    for (const auto& [i, original] : indexed_.by_column[j]) {
      Row& row = rows_[i];
      const bool at_most = row.lower == -infinity;
      // Only where this value is the one that relaxes the row: the coefficient then shrinks.
      if ((!at_most && row.upper < infinity) || ((original > 0) == at_most) == (value == 1)) continue;
      const std::span<const Term> terms = edited_[i].empty() ? indexed_.model.matrix[i] : edited_[i];
      const Activity activity(terms, implied.lower.data(), implied.upper.data());
      const double spare =
          at_most ? row.upper - activity.safe_max(false) : activity.safe_min(false) - row.lower;
      const double size = std::abs(original);
      if (spare < least_strengthening * size || spare > (1 - least_strengthening) * size) continue;
      if (edited_[i].empty()) edited_[i].assign(terms.begin(), terms.end());
      const double step = original > 0 ? -spare : spare;
      std::ranges::find(edited_[i], j, &Term::column)->coefficient += step;
      if (value == 0) (at_most ? row.upper : row.lower) += step;
    }
  }

  void write_back() {
    const std::vector<int>& origins = snapshot_.postsolve.origins;
    for (const int i : indices_of(edited_)) {
      if (edited_[i].empty()) continue;
      for (Term& term : edited_[i]) term.column = origins[term.column];
      work_.set_row(row_origins_[i], rows_[i], std::move(edited_[i]));
    }
    const auto written = [&](double upper) { return work_.exacting() ? up_to_few_digits(upper) : upper; };
    for (const int j : indices_of(origins)) {
      work_.bound(origins[j], -written(-domain_.lower(j)), written(domain_.upper(j)));
    }
  }

  Workspace& work_;
  std::vector<int> row_origins_;
  Presolved snapshot_;
  IndexedModel indexed_;
  Domain domain_;
  Bounds supposed_;                        // the domain's, but while rows are strengthened for a value
  std::vector<std::vector<Term>> edited_;  // empty for a row that is unchanged
  std::vector<Row> rows_;
  std::vector<Implication> implications_;
};

}  // namespace

std::vector<Implication> probe_binaries(Workspace& work, bool try_binaries, Meter& meter) {
  return Prober(work, meter).run(try_binaries, meter);
}

}  // namespace bough
