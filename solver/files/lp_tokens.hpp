// Splits the text of an LP file into tokens, with two in view.
#pragma once

#include <string_view>

namespace bough {

struct LpToken {
  enum class Kind { end, word, number, sign, relation, colon, times, arrow, quadratic };

  Kind kind = Kind::end;
  std::string_view text;
  int line = 1;
  bool starts_line = true;
  bool indented = false;
};

// The operators that some writers leave in a name.
inline constexpr std::string_view name_signs = "+-*^";

class LpTokens {
 public:
  // With `signs_in_names`, one of `name_signs` that follows a name without a blank is part of it.
  LpTokens(std::string_view text, bool signs_in_names);

  const LpToken& now() const { return now_; }
  const LpToken& next() const { return next_; }
  LpToken after_next() const { return LpTokens(*this).scan(); }
  // Returns what now() was.
  LpToken take();
  // now() and all that follows it up to a blank or an operator other than a colon, as in crew_06:00.
  std::string_view run() const;
  // Takes that as one word.
  LpToken take_run();
  // Goes on after the first so many characters from now().
  void skip(std::size_t length);
  // For the text of a token.
  bool runs_into_comment(std::string_view word) const {
    return std::string_view(word.data() + word.size(), rest_.data() + rest_.size()).starts_with('\\');
  }

 private:
  LpToken scan();

  std::string_view rest_;
  bool signs_in_names_;
  int line_ = 1;
  bool starts_line_ = true;
  LpToken now_;
  LpToken next_;
};

}  // namespace bough
