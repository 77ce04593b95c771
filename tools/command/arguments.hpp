// A subcommand's syntax, and the words that a user gave it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bough {

struct OptionSpec {
  std::string name;
  std::string value;  // the placeholder in the help; empty for a switch
  std::string description;
  bool repeats = false;
};

struct Syntax {
  std::string name;
  std::string summary;
  std::vector<std::string> operands;  // all are required
  std::vector<OptionSpec> options;
  std::vector<std::string> examples;
};

std::string help_text(const Syntax& syntax);

// Every function here throws InputError for words that do not fit, and names the option.
class Arguments {
 public:
  Arguments(const Syntax& syntax, const std::vector<std::string>& words);

  const std::string& operand(int index) const { return operands_[index]; }
  bool has(std::string_view name) const { return text(name).has_value(); }
  std::optional<std::string> text(std::string_view name) const;
  std::string required_text(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  std::optional<double> number(std::string_view name, double least, double most) const;
  std::optional<std::int64_t> whole(std::string_view name, std::int64_t least, std::int64_t most) const;
  std::vector<std::int64_t> wholes(std::string_view name, std::int64_t least, std::int64_t most) const;
  // The position of the value among `words`; the first is the default.
  int one_of(std::string_view name, const std::vector<std::string>& words) const;
  bool on(std::string_view name) const { return one_of(name, {"on", "off"}) == 0; }
  // The values of an option of the form NAME=NUMBER; `on` and `off` stand for 1 and 0.
  std::vector<std::pair<std::string, double>> assignments(std::string_view name) const;

 private:
  std::vector<std::string> operands_;
  std::vector<std::pair<std::string, std::string>> options_;
};

// The whole text as a finite number, whatever the locale.
std::optional<double> parse_number(std::string_view text);

}  // namespace bough
