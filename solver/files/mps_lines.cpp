#include "bough/solver/files/mps_lines.hpp"

#include <algorithm>
#include <array>

#include "bough/solver/files/draft.hpp"

namespace bough {

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

void split_free(std::string_view line, Words& words) {
  constexpr std::size_t enough = 8;  // more than any line may have
  words.clear();
  for (line = trimmed(line); !line.empty() && words.size() < enough;) {
    words.push_back(line.substr(0, std::ranges::find_if(line, is_blank) - line.begin()));
    line = trimmed(line.substr(words.back().size()));
  }
}

bool split_fixed(std::string_view line, Words& words) {
  constexpr std::array<std::array<std::size_t, 2>, 6> fields{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [&](std::size_t from, std::size_t to) {
    return trimmed(line.substr(std::min(from, line.size()), to - from));
  };
  words.clear();
  std::size_t done = 0;
  for (const auto& field : fields) {
    if (!part(done, field[0]).empty()) return false;
    if (part(field[0], field[0] + 2) == "$") return true;  // a comment
    if (!part(field[0], field[1]).empty()) words.push_back(part(field[0], field[1]));
    done = field[1];
  }
  constexpr std::size_t card_number = 72;  // what follows is ignored
  return part(done, card_number).empty();
}

}  // namespace bough
