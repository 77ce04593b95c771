#include "bough/solver/files/lp_tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "bough/solver/files/draft.hpp"

namespace bough {
namespace {

using Kind = LpToken::Kind;

bool digit_at(std::string_view text, std::size_t k) {
  return k < text.size() && text[k] >= '0' && text[k] <= '9';
}

// A name may follow a number without a space, so "2e" is 2 times e, and "2e1" is 20.
std::size_t number_length(std::string_view text) {
  std::size_t k = std::min(text.find_first_not_of("0123456789."), text.size());
  if (k + 1 >= text.size() || (text[k] != 'e' && text[k] != 'E')) return k;
  const std::size_t exponent = k + (text[k + 1] == '+' || text[k + 1] == '-' ? 2 : 1);
  if (!digit_at(text, exponent)) return k;
  for (k = exponent; digit_at(text, k);) ++k;
  return k;
}

bool starts_with_heading(std::string_view text) {
  return std::ranges::any_of(
      std::array<std::string_view, 3>{"semi-cont", "semi-int", "multi-obj"},
      [&](std::string_view start) { return is_word(text.substr(0, start.size()), start); });
}

// Gurobi writes indices as they are, as in flow[a-b,-1], so an operator within brackets is part of the name.
std::size_t word_length(std::string_view text, bool signs_in_names, bool colons_in_names = false) {
  const bool sign_ends = !signs_in_names || starts_with_heading(text);
  const auto ends_word = [&](char letter) {
    if (letter == ':') return !colons_in_names;
    if (name_signs.find(letter) != name_signs.npos) return sign_ends;
    return letter == '<' || letter == '>' || letter == '=' || letter == '\\';
  };
  int depth = 0;
  std::size_t k = 0;
  for (; k < text.size() && !is_blank(text[k]); ++k) {
    if (depth == 0 && ends_word(text[k])) break;
    if (text[k] == '[') ++depth;
    if (text[k] == ']' && depth > 0) --depth;
  }
  return k;
}

std::pair<Kind, std::size_t> first_token(std::string_view text, bool signs_in_names) {
  if (text.empty()) return {Kind::end, 0};
  if (digit_at(text, 0) || text[0] == '.') {
    // A row may be called "1" or "2nd".
    constexpr std::size_t longest_label = 255;
    const std::size_t word = word_length(text.substr(0, longest_label), signs_in_names);
    const bool label = word < text.size() && text[word] == ':';
    return label ? std::pair{Kind::word, word} : std::pair{Kind::number, number_length(text)};
  }
  if (text.starts_with("->") || text.starts_with("<->")) return {Kind::arrow, 2};
  switch (text[0]) {
    case '+':
    case '-':
      return {Kind::sign, 1};
    case '<':
    case '>':
      return {Kind::relation, text.substr(1).starts_with('=') ? 2 : 1};
    case '=':
      return {Kind::relation,
              text.starts_with("=<") || text.starts_with("=>") || text.starts_with("==") ? 2 : 1};
    case ':':
      return {Kind::colon, 1};
    case '*':
      return {Kind::times, 1};
    case '[':
    case '^':
      return {Kind::quadratic, 1};
    default:
      return {Kind::word, word_length(text, signs_in_names)};
  }
}

}  // namespace

LpTokens::LpTokens(std::string_view text, bool signs_in_names)
    : rest_(text), signs_in_names_(signs_in_names) {
  take();
  take();
}

LpToken LpTokens::take() { return std::exchange(now_, std::exchange(next_, scan())); }

std::string_view LpTokens::run() const {
  const std::string_view ahead(now_.text.data(), rest_.data() + rest_.size());
  return ahead.substr(0, word_length(ahead, signs_in_names_, true));
}

LpToken LpTokens::take_run() {
  if (next_.kind != Kind::colon) return take();
  LpToken token = now_;
  token.text = run();
  skip(token.text.size());
  return token;
}

void LpTokens::skip(std::size_t length) {
  rest_ = {now_.text.data() + length, rest_.data() + rest_.size()};
  line_ = now_.line;
  starts_line_ = false;
  take();
  take();
}

LpToken LpTokens::scan() {
  bool indented = false;
  while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '\\')) {
    indented = rest_[0] != '\n';
    if (rest_[0] == '\n') {
      starts_line_ = true;
      if (rest_.size() > 1) ++line_;
    }
    rest_.remove_prefix(rest_[0] == '\\' ? std::min(rest_.find('\n'), rest_.size()) : 1);
  }
  const auto [kind, length] = first_token(rest_, signs_in_names_);
  const LpToken token{kind, rest_.substr(0, length), line_,
                      std::exchange(starts_line_, false) || kind == Kind::end, indented};
  rest_.remove_prefix(length);
  return token;
}

}  // namespace bough
