#include <algorithm>
#include <cmath>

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

// An exacting search takes a bound of many digits for one that its writer has cut off.
double up_to_few_digits(double value) {
  constexpr double eight_digits = 1e7;
  constexpr double most_scale = 1e22;  // the last power of ten that a double holds exactly
  double scale = 1;
  while (std::abs(value) * scale < eight_digits && scale < most_scale) scale *= 10;
  const double digits = std::round(value * scale);
  return digits / scale >= value ? digits / scale : (digits + 1) / scale;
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
    if (feasible && !left.empty()) feasible = try_each(left, allowance, meter, &Prober::probe);
    if (feasible && !left.empty()) {
      Random(1).shuffle(left);
      feasible = try_each(left, allowance / 4, meter, &Prober::glance);
    }
    feasible ? write_back() : work_.declare_infeasible();
    return std::move(implications_);
  }

 private:
  // Removes the columns that it has tried. This and the next two return false if the model is proven
  // infeasible.
  bool try_each(std::vector<int>& columns, Work allowance, const Meter& meter, bool (Prober::*attempt)(int)) {
    Work limit = meter.work() + allowance;
    auto next = columns.begin();
    for (; next != columns.end() && meter.work() <= limit && !meter.stopped(); ++next) {
      if (domain_.lower(*next) != 0 || domain_.upper(*next) != 1) continue;
      const Work before = meter.work();
      if (!(this->*attempt)(*next)) return false;
      if (domain_.fixed(*next)) limit += probes_per_fixing * (meter.work() - before + 1);
    }
    columns.erase(columns.begin(), next);
    return true;
  }

  bool glance(int j) {
    const Domain::Mark mark = domain_.mark();
    const bool may_be_set = domain_.change(BoundChange::at_least(j, 1)) && domain_.propagate_around(j);
    if (may_be_set && !work_.exacting()) strengthen_rows(j, 1);
    domain_.undo(mark);
    return may_be_set || (domain_.change(BoundChange::at_most(j, 0)) && domain_.propagate());
  }

  bool probe(int j) {
    std::array<std::vector<BoundChange>, 2> implied;
    for (const int value : {1, 0}) {
      const Domain::Mark mark = domain_.mark();
      const bool feasible =
          domain_.change({j, value == 0, static_cast<double>(value)}) && domain_.propagate();
      if (feasible) {
        implied[value] = changes_since(mark);
        if (!work_.exacting()) strengthen_rows(j, value);
      }
      domain_.undo(mark);
      if (!feasible) return domain_.change({j, value == 1, 1.0 - value}) && domain_.propagate();
    }
    for (const int value : {0, 1}) remember(j, value, implied[value]);
    return domain_.apply(common(implied[0], implied[1]));
  }

  std::vector<BoundChange> changes_since(Domain::Mark mark) const {
    std::vector<BoundChange> changes;
    for (const BoundChange& old : domain_.since(mark)) {
      changes.push_back(
          {old.column, old.upper, old.upper ? domain_.upper(old.column) : domain_.lower(old.column)});
    }
    std::ranges::sort(changes, {}, key);
    const auto same = [&](const BoundChange& a, const BoundChange& b) { return key(a) == key(b); };
    changes.erase(std::unique(changes.begin(), changes.end(), same), changes.end());
    return changes;
  }

  static int key(const BoundChange& change) { return 2 * change.column + (change.upper ? 1 : 0); }

  // The bounds that hold at either value.
  static std::vector<BoundChange> common(const std::vector<BoundChange>& a,
                                         const std::vector<BoundChange>& b) {
    std::vector<BoundChange> both;
    for (BoundChange change : a) {
      const auto other = std::ranges::lower_bound(b, key(change), {}, key);
      if (other == b.end() || key(*other) != key(change)) continue;
      change.value =
          change.upper ? std::max(change.value, other->value) : std::min(change.value, other->value);
      both.push_back(change);
    }
    return both;
  }

  void remember(int j, int value, const std::vector<BoundChange>& changes) {
    const std::vector<int>& origins = snapshot_.postsolve.origins;
    for (const BoundChange& change : changes) {
      if (change.column == j || implications_.size() >= most_implications) continue;
      implications_.push_back({origins[j], value == 1, {origins[change.column], change.upper, change.value}});
    }
  }

  // A row of binary j that has room to spare at this value, with all that it implies, can give that room up.
  void strengthen_rows(int j, int value) {
    for (const auto& [i, original] : indexed_.by_column[j]) {
      Row& row = rows_[i];
      const bool at_most = row.lower == -infinity;
      // Only where this value is the one that relaxes the row: the coefficient then shrinks.
      if ((!at_most && row.upper < infinity) || ((original > 0) == at_most) == (value == 1)) continue;
      const std::span<const Term> terms = edited_[i].empty() ? indexed_.model.matrix[i] : edited_[i];
      const Activity activity(terms, domain_.bounds().lower.data(), domain_.bounds().upper.data());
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
  std::vector<std::vector<Term>> edited_;  // empty for a row that is unchanged
  std::vector<Row> rows_;
  std::vector<Implication> implications_;
};

}  // namespace

std::vector<Implication> probe_binaries(Workspace& work, bool try_binaries, Meter& meter) {
  return Prober(work, meter).run(try_binaries, meter);
}

}  // namespace bough
