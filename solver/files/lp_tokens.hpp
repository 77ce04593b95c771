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

class LpTokens {
 public:
  explicit LpTokens(std::string_view text);

  const LpToken& now() const { return now_; }
  const LpToken& next() const { return next_; }
  // Returns what now() was.
  LpToken take();

 private:
  LpToken scan();

  std::string_view rest_;
  int line_ = 1;
  bool starts_line_ = true;
  LpToken now_;
  LpToken next_;
};

}  // namespace bough
