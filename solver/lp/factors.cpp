#include "bough/solver/lp/factors.hpp"

#include <algorithm>
#include <cmath>

namespace bough {
namespace {

constexpr double negligible_value = 1e-14;
// The new pivot as the update and as the solve give it may differ by this share.
constexpr double update_disagreement = 1e-8;
// In the pivots' visits to an added entry, for each entry of fresh factors.
constexpr double factorization_cost = 70;
constexpr int steps_per_slot = 6;
constexpr int steps_per_factored_entry = 12;

bool matters(double value) { return std::abs(value) > negligible_value; }

template <class Value>
Value product(std::span<const Term> line, const Value* x) {
  Value total{};
  for (const auto& [slot, a] : line) total += a * x[slot];
  return total;
}

}  // namespace

void Factors::factorize(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted,
                        std::span<int> basic) {
  size_ = rows.lines();
  // Only its memory lasts from one run to the next, and a task is too short to allocate that.
  thread_local Elimination elimination;
  elimination.run(rows, columns, wanted, triangles_);
  const int slots = size_ + most_updates;
  slot_of_row_.resize(size_);
  place_.resize(slots);
  inverse_.resize(slots);
  for (const int slot : Indices(size_)) {
    const auto [row, variable, value] = triangles_.pivots[slot];
    slot_of_row_[row] = slot;
    place_[slot] = row;
    inverse_[slot] = 1 / value;
    basic[row] = variable;
  }
  slot_of_place_ = slot_of_row_;
  triangles_.lower.renumber(slot_of_row_);
  triangles_.upper.renumber(slot_of_row_);
  lower_rows_.transpose(triangles_.lower, size_);
  upper_rows_.transpose(triangles_.upper, size_);
  lower_steps_.resize(triangles_.lower.entries());
  upper_steps_.resize(triangles_.upper.entries());
  Step* step = lower_steps_.data();
  for (const int slot : Indices(size_)) {
    for (const auto& [to, a] : triangles_.lower[slot]) *step++ = {to, slot, a};
    write_upper_steps(slot);
  }
  row_etas_.keep_first(0);
  retired_.clear();
  marks_.reset(slots);
  single_.resize(slots);
  pairs_.resize(slots);
  unit_row_.resize(slots);
  spike_.resize(slots);
  steps_ += std::int64_t{steps_per_factored_entry} * (size_ + lower_rows_.entries() + upper_rows_.entries());
}

// The steps of a retired slot do nothing, so what earlier entries still add to it is lost there.
inline void Factors::write_upper_steps(int slot) {
  Step* step = upper_steps_.data() + triangles_.upper.start(slot);
  for (const auto& [to, a] : triangles_.upper[slot]) *step++ = {to, slot, a * inverse_[slot]};
}

template <class Value>
void Factors::solve_lower(Value* x) {
  for (const auto& [to, from, factor] : lower_steps_) x[to] -= factor * x[from];
  for (const int update : Indices(updates())) {
    x[size_ + update] = product(row_etas_[update], x);
    x[retired_[update].slot] = Value{};
  }
  steps_ += count_of(lower_steps_) + row_etas_.entries();
}

// Leaves each value to be divided by its pivot.
template <class Value>
void Factors::solve_upper(Value* x) {
  for (auto step = upper_steps_.rbegin(); step != upper_steps_.rend(); ++step) {
    x[step->to] -= step->factor * x[step->from];
  }
  steps_ += count_of(upper_steps_) + 2 * size_;
}

void Factors::solve(Packed& vector) {
  double* x = single_.data();
  for (const int e : Indices(vector.count)) {
    x[slot_of_row_[vector.indices[e]]] = std::exchange(vector.values[e], 0);
  }
  solve_lower(x);
  solve_upper(x);
  int count = 0;
  for (const int slot : Indices(size_ + updates())) {
    const double value = x[slot] * inverse_[slot];
    vector.indices[count] = place_[slot];
    vector.values[count] = value;
    count += matters(value) ? 1 : 0;
  }
  vector.values[vector.count = count] = 0;
  std::fill_n(x, size_ + updates(), 0);
}

void Factors::solve_entering(Packed& column, const Packed& other, std::span<double> beside) {
  Pair* x = pairs_.data();
  const int slots = size_ + updates();
  std::fill_n(x, slots, Pair{});
  for (const int e : Indices(other.count)) x[slot_of_row_[other.indices[e]]][1] = other.values[e];
  for (const int e : Indices(column.count)) {
    x[slot_of_row_[column.indices[e]]][0] = std::exchange(column.values[e], 0);
  }
  int* found = column.indices;
  const auto find_entries = [&](auto value_at) {
    int count = 0;
    for (const int slot : Indices(slots)) {
      found[count] = slot;
      count += matters(value_at(slot)) ? 1 : 0;
    }
    return count;
  };
  solve_lower(x);
  spike_size_ = find_entries([&](int slot) { return x[slot][0]; });
  for (const int e : Indices(spike_size_)) spike_[e] = {found[e], x[found[e]][0]};
  solve_upper(x);
  column.count = find_entries([&](int slot) { return x[slot][0] * inverse_[slot]; });
  for (const int e : Indices(column.count)) {
    const Pair value = x[found[e]] * inverse_[found[e]];
    column.indices[e] = place_[found[e]];
    column.values[e] = value[0];
    beside[e] = value[1];
  }
}

[[gnu::always_inline]] inline void Factors::subtract(std::span<const Term> line, double factor, double* x) {
  for (const auto& [slot, a] : line) {
    x[slot] -= a * factor;
    marks_.set(slot);
  }
  steps_ += steps_per_slot + 2 * count_of(line);
}

void Factors::solve_upper_transposed() {
  double* y = single_.data();
  int count = 0;
  marks_.rising([&](int slot) {
    if (slot >= size_) return;
    const double value = y[slot] * inverse_[slot];
    y[slot] = matters(value) ? value : 0;
    if (!matters(value)) return;
    unit_row_[count++] = {slot, value};
    subtract(upper_rows_[slot], value, y);
  });
  for (const int slot : Indices(size_, size_ + updates())) {
    if (inverse_[slot] == 0 || (count == 0 && y[slot] == 0)) continue;
    const double value = (y[slot] - product(triangles_.upper[slot], y)) * inverse_[slot];
    y[slot] = matters(value) ? value : 0;
    unit_row_[count] = {slot, value};
    count += matters(value) ? 1 : 0;
  }
  unit_row_size_ = count;
  steps_ += (triangles_.upper.entries() - upper_rows_.entries()) / 2;
}

void Factors::solve_transposed(Packed& y) {
  for (const int e : Indices(std::exchange(y.count, 0))) {
    const int slot = slot_of_place_[y.indices[e]];
    single_[slot] = std::exchange(y.values[e], 0);
    marks_.set(slot);
  }
  solve_upper_transposed();
  for (int update = updates() - 1; update >= 0; --update) {
    const double value = std::exchange(single_[size_ + update], 0);
    if (matters(value)) subtract(row_etas_[update], -value, single_.data());
  }
  marks_.drain([&](int slot) {
    const double value = std::exchange(single_[slot], 0);
    if (!matters(value)) return;
    y.indices[y.count] = place_[slot];
    y.values[y.count++] = value;
    subtract(lower_rows_[slot], value, single_.data());
  });
}

// The unit row adds up U's rows to one that has an entry in the replaced column alone. It becomes the last
// row, and the spike the last column.
bool Factors::replace(int place, double pivot) {
  const int old = slot_of_place_[place];
  const int slot = size_ + updates();
  const std::span<const Term> row = std::span(unit_row_).first(unit_row_size_);
  if (row.empty() || row.front().column != old || updates() == most_updates) return false;
  const double scale = 1 / row.front().coefficient;
  for (const auto& [k, value] : row) row_etas_.add(k, single_[k] = scale * value);
  row_etas_.close();
  double diagonal = 0;
  for (const auto& [k, value] : std::span(spike_).first(spike_size_)) {
    diagonal += value * single_[k];
    if (k != old) triangles_.upper.add(k, value);
  }
  triangles_.upper.close();
  for (const Term& term : row) single_[term.column] = 0;

  const double expected = pivot / inverse_[old];
  retired_.push_back({old, std::exchange(inverse_[old], 0)});
  inverse_[slot] = 1 / expected;
  upper_steps_.resize(triangles_.upper.entries());
  write_upper_steps(old);
  write_upper_steps(slot);
  place_[slot] = place;
  slot_of_place_[place] = slot;
  return std::abs(diagonal - expected) <= update_disagreement * std::abs(expected);
}

void Factors::keep_first_updates(int count) {
  for (; updates() > count; retired_.pop_back()) {
    const auto [slot, inverse] = retired_.back();
    inverse_[slot] = inverse;
    slot_of_place_[place_[slot]] = slot;
    write_upper_steps(slot);
  }
  row_etas_.keep_first(count);
  triangles_.upper.keep_first(size_ + count);
  upper_steps_.resize(triangles_.upper.entries());
}

// Each solve has paid for half of the updates' entries on average, and a factorization is due once that adds
// up to its own cost.
double Factors::wear() const {
  const double fresh = size_ + lower_rows_.entries() + upper_rows_.entries();
  const double added =
      row_etas_.entries() + triangles_.upper.entries() - upper_rows_.entries() + 8 * updates();
  return std::max(added * updates() / (factorization_cost * fresh), updates() / (0.75 * most_updates));
}

}  // namespace bough
