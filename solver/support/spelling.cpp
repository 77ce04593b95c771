#include "bough/solver/support/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include "bough/solver/support/numbers.hpp"

namespace bough {
namespace {

constexpr std::size_t longest_compared = 80;
constexpr int most_listed = 16;

// Levenshtein's distance, ignoring case.
int distance(std::string_view a, std::string_view b) {
  a = a.substr(0, longest_compared);
  b = b.substr(0, longest_compared);
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    int diagonal = row[0]++;
    for (std::size_t k = 0; k < b.size(); ++k) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[k]));
      const int best = std::min({diagonal + (same ? 0 : 1), row[k] + 1, row[k + 1] + 1});
      diagonal = row[k + 1];
      row[k + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string>& valid) {
  if (valid.empty()) return "there is none to choose from";
  const std::string& nearest =
      *std::ranges::min_element(valid, {}, [&](auto& v) { return distance(word, v); });
  if (distance(word, nearest) <= (count_of(word) + 2) / 3) return "did you mean \"" + nearest + "\"?";
  std::string list = "choose from ";
  for (int k = 0; k < std::min(count_of(valid), most_listed); ++k) list += (k > 0 ? ", " : "") + valid[k];
  return count_of(valid) > most_listed ? list + ", ..." : list;
}

}  // namespace bough
