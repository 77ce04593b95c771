#include "bough/solver/files/file_names.hpp"

#include <algorithm>
#include <cctype>
#include <unordered_map>

namespace bough {
namespace {

constexpr std::size_t longest_name = 100;  // CoinUtils' LP reader takes no more
constexpr std::size_t longest_stem = 90;   // leaves room for a number

// Whether some reader would take the name for a number or a keyword.
bool reserved(std::string name) {
  constexpr std::string_view keywords =
      " min max minimize maximize minimise maximise minimum maximum st st. s.t. subject such bound bounds "
      "free"
      " bin binary binaries gen general generals int integer integers semi semis sos end lazy user"
      " name objsense rows columns rhs ranges range marker ";
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  // HiGHS reads the start of "inflow" or "nano" as a number.
  return (std::isalpha(name[0]) == 0 && name[0] != '_') || name.starts_with("inf") ||
         name.starts_with("nan") || keywords.find(' ' + name + ' ') != keywords.npos;
}

std::string safe(std::string_view name) {
  std::string result;
  for (const unsigned char letter : name) {
    if ((letter & 0xc0) == 0x80) continue;  // the rest of a UTF-8 character
    const bool kept = letter < 0x80 && (std::isalnum(letter) != 0 || letter == '(' || letter == ')' ||
                                        letter == ',' || letter == '.');
    result += kept ? static_cast<char>(letter) : letter == '[' ? '(' : letter == ']' ? ')' : '_';
  }
  // Outside parentheses, a comma would look like one in a list.
  std::replace(result.begin(), std::ranges::find(result, '('), ',', '_');
  if (result.ends_with(',')) result.back() = '_';
  if (reserved(result)) result.insert(0, "_");
  return result.substr(0, longest_name);
}

// A presolved or hand-made model may have no names.
std::vector<std::string> completed(std::vector<std::string> names, int count, const char* prefix) {
  names.resize(count);
  for (const int k : Indices(count)) {
    if (names[k].empty()) names[k] = prefix + std::to_string(k);
  }
  return names;
}

}  // namespace

std::vector<std::string> portable_names(std::vector<std::string> names) {
  std::unordered_map<std::string, int> taken;  // with the last number tried after each
  std::vector<int> changed;
  for (const int k : indices_of(names)) {
    std::string name = safe(names[k]);
    if (name != names[k] || !taken.emplace(name, 1).second) changed.push_back(k);
    names[k] = std::move(name);
  }
  for (const int k : changed) {
    const std::string stem = names[k].substr(0, longest_stem);
    while (!taken.emplace(names[k], 1).second) {
      names[k] = stem + '_' + std::to_string(++taken.emplace(stem, 1).first->second);
    }
  }
  return names;
}

std::vector<std::string> file_column_names(const Model& model) {
  return portable_names(completed(model.column_names, model.column_count(), "x"));
}

std::vector<std::string> file_row_names(const Model& model) {
  std::vector<std::string> names = completed(model.row_names, model.row_count(), "r");
  names.emplace_back("objective");
  return portable_names(std::move(names));
}

}  // namespace bough
