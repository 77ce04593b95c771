// A model while it is being read: what the MPS and LP readers share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "bough/solver/files/logic.hpp"

namespace bough {

inline bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
// `lower_case` is a keyword, and `word` may spell it in any case.
bool is_word(std::string_view word, std::string_view lower_case);
// Empty unless all of the text is a number. From 1e20 on, as in CPLEX, Gurobi and SCIP, it is infinite.
std::optional<double> to_number(std::string_view text);
// For "max", "Minimize" and their like.
std::optional<Sense> to_sense(std::string_view word);

// Names are views of the file's text, which must outlive the draft.
class Draft {
 public:
  Draft(std::string source, std::vector<std::string>* warnings)
      : source_(std::move(source)), warnings_(warnings) {}

  // These throw InputError for the current line.
  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void refuse_feature(std::string_view features) const;

  int find_column(std::string_view name) const;  // -1 if there is none
  int column(std::string_view name);             // added if it is new
  // The same for a bound or a list, where a new name may as well be a misspelt one, and earns a warning.
  int listed_column(std::string_view name);
  void add_to_set(int column, double weight);  // the last of `logic`
  int add_row(std::string_view name, RowUse use);
  // Checks the value of a matrix or objective entry, and counts it against the limit.
  double coefficient(double value);
  // Checks that an infinite side or bound points the right way.
  void require_reachable(double lower, double upper) const;

  Model finish() &&;

  Model model;
  Logic logic;
  int line = 0;

 private:
  void require_room(int count, int most, std::string_view what) const;

  std::string source_;
  std::vector<std::string>* warnings_;  // may be null
  std::vector<int> last_set_of_;
  int strays_ = 0;
  std::string first_stray_;
  std::unordered_map<std::string_view, int> columns_;
  int entries_ = 0;
};

}  // namespace bough
