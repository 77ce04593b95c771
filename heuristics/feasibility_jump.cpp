// After Luteberget and Sartor (2023): moves one column at a time to lower a weighted sum of the rows'
// violations, and raises the weights of the violated rows where no move does. It solves no LP. Such moves
// cannot keep an equation, so continuous columns are substituted out of those, and a choice moves as a whole.
#include "bough/heuristics/feasibility_jump.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/heuristics/context_meter.hpp"
#include "bough/solver/presolve/presolve.hpp"

namespace bough {
namespace {

constexpr Work jump_work = 40'000;  // for the first call; later ones get multiples
constexpr int jump_entries_per_work = 600;
constexpr int rows_sampled = 3;
constexpr int columns_sampled = 16;  // of each of those rows
constexpr int members_sampled = 40;  // of a choice

// Whether the row makes exactly one of several binaries 1.
bool is_a_choice(const Model& model, int i) {
  const Row& row = model.rows[i];
  const auto is_member = [&](const Term& term) {
    return model.columns[term.column].binary() && term.coefficient == row.upper;
  };
  return row.lower == row.upper && model.matrix[i].size() > 1 &&
         std::ranges::all_of(model.matrix[i], is_member);
}

class Jumps {
 public:
  // Starts near the given point, at random.
  Jumps(const Model& model, std::vector<double> start, Random& random)
      : model_(model),
        by_column_(model_.matrix.transposed(model_.column_count())),
        random_(random),
        values_(std::move(start)),
        rests_until_(values_.size()),
        choice_of_(values_.size(), -1),
        chosen_(model.rows.size(), -1) {
    for (const int i : indices_of(model.rows)) {
      if (is_a_choice(model, i)) choose_in(i);
    }
    for (const int j : indices_of(values_)) {
      const Column& column = model.columns[j];
      if (column.whole()) values_[j] = std::floor(values_[j] + random.uniform(0.01, 0.99));
      values_[j] = std::max(column.lower, std::min(values_[j], column.upper));
    }
    for (const int i : indices_of(model_.rows)) {
      double least = infinity;
      for (const Term& term : model_.matrix[i]) least = std::min(least, std::abs(term.coefficient));
      const Row& row = model.rows[i];
      rows_.push_back({row.lower, row.upper, activity(model_.matrix[i], values_), 1 / least, 1 / least});
      file(i);
    }
  }

  bool feasible() const { return violated_.empty(); }
  std::span<const double> values() const { return values_; }

  // Returns the entries that it has read.
  int step() {
    ++steps_;
    entries_ = 0;
    Move best;
    for (int sample = 0; sample < std::min(rows_sampled, count_of(violated_)); ++sample) {
      const int i = violated_[random_.below(count_of(violated_))];
      const std::span<const Term> terms = model_.matrix[i];
      const int first = random_.below(std::max(1, count_of(terms)));
      for (int k = 0, tried = 0; k < count_of(terms) && tried < columns_sampled; ++k, ++entries_) {
        tried += try_to_mend(i, terms[(first + k) % count_of(terms)], best);
      }
    }
    if (best.gain > tolerance::zero) {
      if (const int row = choice_of_[best.column]; row >= 0) {
        make(std::exchange(chosen_[row], best.column), -1);
      }
      make(best.column, best.change);
    } else {
      for (const int i : violated_) rows_[i].weight += rows_[i].unit_weight;
    }
    return entries_ + count_of(violated_) + 20;
  }

 private:
  struct Watched {
    double lower;
    double upper;
    double activity;
    double weight;
    double unit_weight;
    int place = -1;  // among the violated

    double violation(double total) const { return std::max({0.0, total - upper, lower - total}); }
  };
  struct Move {
    int column = -1;
    double change = 0;
    double gain = 0;
  };

  // Each column is in one choice at most.
  void choose_in(int row) {
    const std::span<const Term> members = model_.matrix[row];
    if (std::ranges::any_of(members, [&](const Term& term) { return choice_of_[term.column] >= 0; })) return;
    double left = random_.uniform();
    for (const Term& term : members) {
      if (left >= 0) chosen_[row] = term.column;
      left -= std::exchange(values_[term.column], 0);
      choice_of_[term.column] = row;
    }
    values_[chosen_[row]] = 1;
  }

  double gain_of(int column, double change) {
    double gain = 0;
    for (const auto& [i, a] : by_column_[column]) {
      const Watched& row = rows_[i];
      gain += row.weight * (row.violation(row.activity) - row.violation(row.activity + a * change));
    }
    entries_ += 2 * count_of(by_column_[column]) + 4;
    return gain;
  }

  void shift_activities(int column, double change) {
    for (const auto& [i, a] : by_column_[column]) rows_[i].activity += a * change;
    entries_ += count_of(by_column_[column]);
  }

  // Tries the least change of the column that mends the row, as far as its bounds allow. Returns how many
  // moves that was.
  int try_to_mend(int row, const Term& term, Move& best) {
    const int j = term.column;
    const Column& column = model_.columns[j];
    const Watched& watched = rows_[row];
    double change =
        (std::clamp(watched.activity, watched.lower, watched.upper) - watched.activity) / term.coefficient;
    if (column.whole()) change = std::copysign(std::ceil(std::abs(change) - tolerance::zero), change);
    change = std::clamp(values_[j] + change, column.lower, column.upper) - values_[j];
    if (change == 0 || rests_until_[j] > steps_) return 0;
    if (choice_of_[j] < 0) {
      if (const double gain = gain_of(j, change); gain > best.gain) best = {j, change, gain};
      return 1;
    }
    const int cleared = chosen_[choice_of_[j]];
    const double freed = gain_of(cleared, -1);
    shift_activities(cleared, -1);
    const std::span<const Term> others = j == cleared ? model_.matrix[choice_of_[j]] : std::span(&term, 1);
    const int first = random_.below(count_of(others));
    for (const int k : Indices(std::min(count_of(others), members_sampled))) {
      const int other = others[(first + k) % count_of(others)].column;
      if (other == cleared || rests_until_[other] > steps_) continue;
      if (const double gain = freed + gain_of(other, 1); gain > best.gain) best = {other, 1, gain};
    }
    shift_activities(cleared, 1);
    return j == cleared ? columns_sampled / 4 : 1;
  }

  void make(int column, double change) {
    values_[column] += change;
    rests_until_[column] = steps_ + random_.between(1, 4);
    shift_activities(column, change);
    for (const Term& entry : by_column_[column]) file(entry.column);
  }

  void file(int i) {
    Watched& row = rows_[i];
    const bool is_violated = row.violation(row.activity) > tolerance::simplex;
    if (is_violated && row.place < 0) {
      row.place = count_of(violated_);
      violated_.push_back(i);
    } else if (!is_violated && row.place >= 0) {
      rows_[violated_.back()].place = row.place;
      violated_[row.place] = violated_.back();
      violated_.pop_back();
      row.place = -1;
    }
  }

  const Model& model_;
  const SparseMatrix by_column_;
  Random& random_;
  std::vector<double> values_;
  std::vector<std::int64_t> rests_until_;
  std::vector<int> choice_of_;  // the row of a column's choice, or -1
  std::vector<int> chosen_;     // by row
  std::vector<Watched> rows_;
  std::vector<int> violated_;
  std::int64_t steps_ = 0;
  int entries_ = 0;
};

Again jump_to_a_solution(HeuristicContext& context) {
  if (context.incumbent() != nullptr) return Again::never;
  ContextMeter meter(context);
  const std::optional<Presolved> presolved =
      presolve(context.model(), {.probing = false, .few_equations = true}, *meter);
  if (!presolved) return Again::never;
  std::vector<double> start;
  for (const int j : presolved->postsolve.origins) start.push_back(context.relaxation()[j]);
  Jumps jumps(presolved->model, std::move(start), context.random());
  const Work allowed = (*meter).work() + jump_work * (1 + context.call());
  while (!jumps.feasible() && (*meter).work() < allowed && !(*meter).stopped()) {
    std::int64_t entries = 0;
    for (int k = 0; k < 100 && !jumps.feasible(); ++k) entries += jumps.step();
    (*meter).add(entries / jump_entries_per_work);
  }
  if (jumps.feasible()) context.propose(presolved->postsolve.expand(jumps.values()));
  return Again::yes;
}

}  // namespace

HeuristicInfo feasibility_jump() {
  return {"feasibility-jump", "looks for a first solution by moving one column at a time", Needs::relaxation,
          jump_to_a_solution};
}

}  // namespace bough
