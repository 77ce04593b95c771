// Columns are coloured by all that tells them apart. Singling out one column in a copy of the colours, and
// another in a second copy, then shows what a symmetry that takes the one to the other must do (McKay 1981).
#include "bough/solver/presolve/symmetry.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>

#include "bough/solver/support/random.hpp"

namespace bough {
namespace {

constexpr int most_symmetries = 64;
constexpr int most_failures = 6;
constexpr int most_singled_out = 20;  // for one symmetry
constexpr Work symmetry_work = 40'000;
constexpr int coloured_entries_per_work = 150;

using Colour = std::uint64_t;
using Colours = std::vector<Colour>;

Colour blend_of(Colour a, Colour b) { return Random(a * 0x2545f4914f6cdd1dULL + b).next(); }
Colour blend_of(Colour a, double b) { return blend_of(a, std::bit_cast<Colour>(b + 0.0)); }

class SymmetryFinder {
 public:
  SymmetryFinder(const Model& model, Meter& meter) : model_(model), meter_(meter) {}

  std::vector<Symmetry> run() {
    Colours colours;
    for (const Column& column : model_.columns) {
      const Colour bounds = blend_of(blend_of(static_cast<Colour>(column.kind), column.lower), column.upper);
      colours.push_back(blend_of(bounds, column.cost));
    }
    refine(colours);
    std::vector<Symmetry> found;
    int failures = 0;
    for (int leader = first_twin(colours); leader >= 0; leader = first_twin(colours)) {
      Colours without = singled_out(colours, leader);
      for (const int twin : indices_of(colours)) {
        if (twin == leader || colours[twin] != colours[leader]) continue;
        if (failures >= most_failures || count_of(found) >= most_symmetries || meter_.stopped()) return found;
        std::optional<Symmetry> symmetry = match(without, singled_out(colours, twin));
        symmetry ? found.push_back(std::move(*symmetry)) : void(++failures);
      }
      colours = std::move(without);
    }
    return found;
  }

 private:
  Colour colour_of_row(int i, const Colours& colours) const {
    Colour total = blend_of(blend_of(Colour{1}, model_.rows[i].lower), model_.rows[i].upper);
    for (const auto& [j, a] : model_.matrix[i]) total += blend_of(colours[j], a);
    return total;
  }

  // Until no further columns are told apart.
  void refine(Colours& colours) const {
    for (std::ptrdiff_t known = 0; !meter_.stopped();) {
      Colours next = colours;
      for (const int i : indices_of(model_.rows)) {
        const Colour row = blend_of(colour_of_row(i, colours), Colour{2});
        for (const auto& [j, a] : model_.matrix[i]) next[j] += blend_of(row, a);
      }
      colours = next;
      std::ranges::sort(next);
      const std::ptrdiff_t distinct = std::unique(next.begin(), next.end()) - next.begin();
      meter_.add(1 + (model_.matrix.entries() + 8 * model_.column_count()) / coloured_entries_per_work);
      if (std::exchange(known, distinct) >= distinct) return;
    }
  }

  Colours singled_out(Colours colours, int column) const {
    colours[column] = blend_of(colours[column], Colour{3});
    refine(colours);
    return colours;
  }

  // A binary with the fewest others of its colour, but at least one; -1 if there is none.
  int first_twin(const Colours& colours) const {
    std::unordered_map<Colour, int> sizes;
    for (const Colour colour : colours) ++sizes[colour];
    int best = -1;
    for (const int j : indices_of(colours)) {
      const int size = sizes[colours[j]];
      if (size > 1 && model_.columns[j].binary() && (best < 0 || size < sizes[colours[best]])) best = j;
    }
    return best;
  }

  // Columns that have the same colour in both stay where they are.
  std::optional<Symmetry> match(Colours from, Colours to) {
    for (int attempt = 0; attempt < most_singled_out; ++attempt) {
      std::multimap<Colour, int> moved;
      for (const int j : indices_of(to)) {
        if (from[j] != to[j]) moved.emplace(to[j], j);
      }
      Symmetry symmetry(from.size());
      std::iota(symmetry.begin(), symmetry.end(), 0);
      int open = -1;
      for (const auto& [colour, j] : moved) {
        const auto [first, last] = moved.equal_range(from[j]);
        if (first == last) return std::nullopt;
        symmetry[j] = first->second;
        if (std::next(first) != last) open = j;
      }
      if (open < 0) return holds(symmetry) ? std::optional(std::move(symmetry)) : std::nullopt;
      from = singled_out(std::move(from), open);
      to = singled_out(std::move(to), symmetry[open]);
    }
    return std::nullopt;
  }

  // Whether it is a permutation that takes each column to an equal one, and each row to a row.
  bool holds(const Symmetry& symmetry) {
    std::vector<char> taken(symmetry.size());
    for (const int j : indices_of(symmetry)) {
      const Column& a = model_.columns[j];
      const Column& b = model_.columns[symmetry[j]];
      const bool equal = a.lower == b.lower && a.upper == b.upper && a.cost == b.cost && a.kind == b.kind;
      if (!equal || std::exchange(taken[symmetry[j]], 1) != 0) return false;
    }
    const Colours images(symmetry.begin(), symmetry.end());
    if (rows_.empty()) {
      Colours own(symmetry.size());
      std::iota(own.begin(), own.end(), 0);
      for (const int i : indices_of(model_.rows)) rows_.emplace(colour_of_row(i, own), i);
    }
    std::vector<Term> terms;
    meter_.add(2 * model_.matrix.entries() / coloured_entries_per_work);
    for (const int i : indices_of(model_.rows)) {
      const auto image = rows_.find(colour_of_row(i, images));
      if (image == rows_.end()) return false;
      terms.clear();
      for (const auto& [j, a] : model_.matrix[i]) terms.push_back({symmetry[j], a});
      normalise(terms);
      const auto same = [](const Term& x, const Term& y) {
        return x.column == y.column && x.coefficient == y.coefficient;
      };
      const Row& row = model_.rows[image->second];
      if (row.lower != model_.rows[i].lower || row.upper != model_.rows[i].upper ||
          !std::ranges::equal(terms, model_.matrix[image->second], same)) {
        return false;
      }
    }
    return true;
  }

  const Model& model_;
  Meter& meter_;
  std::unordered_map<Colour, int> rows_;  // by their sides, columns and coefficients
};

}  // namespace

std::vector<Symmetry> find_symmetries(const Model& model, Meter& meter) {
  if (!model.switches.empty()) return {};
  Meter part(meter, symmetry_work);
  return SymmetryFinder(model, part).run();
}

}  // namespace bough
