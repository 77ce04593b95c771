#include "bough/tools/command/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <cmath>

#include "bough/solver/support/error.hpp"
#include "bough/solver/support/spelling.hpp"
#include "bough/tools/render/text.hpp"

namespace bough {
namespace {

namespace po = boost::program_options;

std::string usage(const Syntax& syntax) {
  return fmt::format("bough {} {} [options]", syntax.name, join(syntax.operands, " "));
}

// Abbreviations are not guessed, so that a new option never changes what a user's script means.
std::vector<po::option> tokenise(const Syntax& syntax, const std::vector<std::string>& words) {
  po::options_description known;
  for (const OptionSpec& option : syntax.options) {
    known.add_options()(option.name.c_str(), new po::untyped_value(option.value.empty()));
  }
  namespace style = po::command_line_style;
  try {
    return po::command_line_parser(words)
        .options(known)
        .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
        .allow_unregistered()
        .run()
        .options;
  } catch (const po::error& fault) {
    throw InputError(fmt::format("{}; see bough {} --help", fault.what(), syntax.name));
  }
}

[[noreturn]] void refuse_option(const Syntax& syntax, const std::string& word) {
  std::vector<std::string> names{"--help"};
  for (const OptionSpec& option : syntax.options) names.push_back("--" + option.name);
  throw InputError(fmt::format("{} has no option {}; {}", syntax.name, word, suggestion(word, names)));
}

}  // namespace

std::string help_text(const Syntax& syntax) {
  Table options{{"", ""}};
  for (const OptionSpec& option : syntax.options) {
    options.rows.push_back({fmt::format("--{} {}", option.name, option.value),
                            option.description + (option.repeats ? " (repeatable)" : "")});
  }
  return fmt::format("Usage: {}\n\n{}\n\nOptions:\n{}\nExamples:\n  {}\n", usage(syntax), syntax.summary,
                     to_columns(options, "  "), join(syntax.examples, "\n  "));
}

Arguments::Arguments(const Syntax& syntax, const std::vector<std::string>& words) {
  for (const po::option& given : tokenise(syntax, words)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    if (given.string_key.empty()) {
      if (value.starts_with('-') && value.size() > 1) refuse_option(syntax, value);
      operands_.push_back(value);
      continue;
    }
    const auto option = std::ranges::find(syntax.options, given.string_key, &OptionSpec::name);
    if (option == syntax.options.end()) refuse_option(syntax, "--" + given.string_key);
    if (!option->value.empty() && (value.empty() || value.starts_with("--"))) {
      throw InputError(fmt::format("--{0} needs a value: --{0} {1}", option->name, option->value));
    }
    if (!option->repeats && has(option->name)) {
      throw InputError(fmt::format("--{} is given twice; keep one", option->name));
    }
    options_.emplace_back(option->name, value);
  }
  const std::size_t wanted = syntax.operands.size();
  if (operands_.size() < wanted) {
    throw InputError(
        fmt::format("{} is missing; usage: {}", syntax.operands[operands_.size()], usage(syntax)));
  }
  if (operands_.size() > wanted) {
    throw InputError(fmt::format("unexpected \"{}\"; usage: {}", operands_[wanted], usage(syntax)));
  }
}

std::vector<std::string> Arguments::texts(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [key, value] : options_) {
    if (key == name) values.push_back(value);
  }
  return values;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  const std::vector<std::string> values = texts(name);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

std::string Arguments::required_text(std::string_view name) const {
  if (!has(name)) throw InputError(fmt::format("--{} is required", name));
  return *text(name);
}

std::optional<double> Arguments::number(std::string_view name, double least, double most) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  const std::optional<double> value = parse_number(*given);
  if (!value || *value < least || *value > most) {
    const std::string range = std::isfinite(most)    ? fmt::format(" from {} to {}", least, most)
                              : std::isfinite(least) ? fmt::format(" of at least {}", least)
                                                     : "";
    throw InputError(fmt::format("--{} is \"{}\"; give a number{}", name, *given, range));
  }
  return value;
}

std::vector<std::int64_t> Arguments::wholes(std::string_view name, std::int64_t least,
                                            std::int64_t most) const {
  std::vector<std::int64_t> values;
  for (const std::string& given : texts(name)) {
    const std::optional<double> value = parse_number(given);
    if (!value || *value != std::round(*value) || *value < least || *value > most) {
      throw InputError(
          fmt::format("--{} is \"{}\"; give a whole number from {} to {}", name, given, least, most));
    }
    values.push_back(static_cast<std::int64_t>(*value));
  }
  return values;
}

std::optional<std::int64_t> Arguments::whole(std::string_view name, std::int64_t least,
                                             std::int64_t most) const {
  const std::vector<std::int64_t> values = wholes(name, least, most);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

int Arguments::one_of(std::string_view name, const std::vector<std::string>& words) const {
  const std::string given = text(name).value_or(words.front());
  const auto word = std::ranges::find(words, given);
  if (word == words.end()) {
    throw InputError(fmt::format("--{} is \"{}\"; {}", name, given, suggestion(given, words)));
  }
  return static_cast<int>(word - words.begin());
}

std::vector<std::pair<std::string, double>> Arguments::assignments(std::string_view name) const {
  std::vector<std::pair<std::string, double>> list;
  for (const std::string& given : texts(name)) {
    const std::vector<std::string> sides = split(given, '=');
    const std::string& right = sides.back();
    const std::optional<double> value = right == "on" ? 1 : right == "off" ? 0 : parse_number(right);
    if (sides.size() != 2 || !value) {
      throw InputError(fmt::format("--{} is \"{}\"; write NAME=NUMBER", name, given));
    }
    list.emplace_back(sides.front(), *value);
  }
  return list;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace bough
