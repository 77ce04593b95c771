#include "bough/solver/files/lp_words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bough/solver/support/text_file.hpp"

namespace bough {
namespace {

// The first match counts.
constexpr Heading headings[] = {
    {"subject", "to", Section::rows},
    {"such", "that", Section::rows},
    {"st", "", Section::rows},
    {"st.", "", Section::rows},
    {"s.t.", "", Section::rows},
    {"lazy", "constraints", Section::lazy_rows},
    {"user", "cuts", Section::lazy_rows},
    {"delayed", "rows", Section::lazy_rows},
    {"model", "cuts", Section::lazy_rows},
    {"bounds", "", Section::bounds},
    {"bound", "", Section::bounds},
    {"general", "constraints", Section::unsupported, "general constraints"},
    {"generals", "", Section::generals},
    {"general", "", Section::generals},
    {"gens", "", Section::generals},
    {"gen", "", Section::generals},
    {"integers", "", Section::generals},
    {"integer", "", Section::generals},
    {"ints", "", Section::generals},
    {"binaries", "", Section::binaries},
    {"binary", "", Section::binaries},
    {"bins", "", Section::binaries},
    {"bin", "", Section::binaries},
    {"end", "", Section::end},
    {"semi", "-", Section::semis},
    {"semi", "continuous", Section::semis},
    {"semi", "integers", Section::semi_integers},
    {"semis", "", Section::semis},
    {"semi", "", Section::semis},
    {"s.c.", "", Section::semis},
    {"s.i.", "", Section::semi_integers},
    {"sos", "", Section::sets},
    {"partial", "integers", Section::unsupported, "partial integers"},
    {"p.i.", "", Section::unsupported, "partial integers"},
    {"pwlobj", "", Section::unsupported, "piecewise-linear objectives"},
    {"pwl", "", Section::unsupported, "piecewise-linear constraints"},
    {"gencons", "", Section::unsupported, "general constraints"},
    {"scenario", "", Section::unsupported, "scenarios"},
};

// What a word processor or a web page puts in the place of a blank or an operator.
struct LookAlike {
  std::string_view letters;
  std::string_view meant;
};
constexpr LookAlike look_alikes[] = {
    {"\u00a0", "a blank"}, {"\u2002", "a blank"}, {"\u2003", "a blank"}, {"\u2004", "a blank"},
    {"\u2005", "a blank"}, {"\u2006", "a blank"}, {"\u2007", "a blank"}, {"\u2008", "a blank"},
    {"\u2009", "a blank"}, {"\u200a", "a blank"}, {"\u202f", "a blank"}, {"\u205f", "a blank"},
    {"\u3000", "a blank"}, {"\u200b", "nothing"}, {"\u200c", "nothing"}, {"\u200d", "nothing"},
    {"\u2060", "nothing"}, {"\ufeff", "nothing"}, {"\u00ad", "nothing"}, {"\u2212", "-"},
    {"\uff0b", "+"},       {"\u2264", "<="},      {"\u2265", ">="},
};
// These may be within a name, but start none.
constexpr LookAlike leading_look_alikes[] = {
    {"\u2013", "-"}, {"\u2014", "-"}, {"\u00d7", "a blank"}, {"\u00b7", "a blank"}, {"\u22c5", "a blank"}};

}  // namespace

const Heading* heading_spelt(const LpToken& now, const LpToken& next) {
  if (now.kind != LpToken::Kind::word) return nullptr;
  const Heading* found = std::ranges::find_if(headings, [&](const Heading& h) {
    return is_word(now.text, h.first) &&
           (h.second.empty() || (!next.starts_line && is_word(next.text, h.second)));
  });
  return found == std::end(headings) ? nullptr : found;
}

bool is_from_pulp(std::string_view text) {
  const std::string_view first = text.substr(0, text.find('\n'));
  const std::string_view rest = text.substr(first.size());
  return first.starts_with("\\* ") && first.ends_with(" *\\") &&
         (rest.starts_with("\nMinimize\n") || rest.starts_with("\nMaximize\n"));
}

bool spaces_its_operators(std::string_view text) {
  constexpr std::size_t longest_head = 1000;
  const std::string_view head = text.substr(0, longest_head);
  return head.starts_with("\\ SCIP STATISTICS") ||
         head.find("\\ LP format - for model browsing") != head.npos;
}

std::string objection_to_signs(const Draft& draft) {
  for (const std::string_view name : draft.model.column_names) {
    const std::size_t sign = name.find_first_of(name_signs);
    if (sign == name.npos || draft.find_column(name.substr(0, sign)) < 0) continue;
    return fmt::format(
        "{} may be one name or a sum, since {} is a column too; put blanks round an operator, "
        "rename the column, or write MPS",
        in_quotes(name), in_quotes(name.substr(0, sign)));
  }
  return "";
}

bool is_heading_of_pulp(const LpToken& now, const LpToken& next) {
  constexpr std::string_view written[] = {"Bounds", "Generals", "Binaries", "SOS", "End"};
  return now.starts_line && !now.indented && next.starts_line && std::ranges::count(written, now.text) > 0;
}

std::string objection_to_name(std::string_view name, const Draft& draft) {
  const auto misprint = [&](const LookAlike& each) {
    return fmt::format("{} holds a character that only looks like {}; type it again", in_quotes(name),
                       each.meant);
  };
  if (std::ranges::any_of(name, [](unsigned char letter) { return letter >= 0x80; })) {
    for (const LookAlike& each : look_alikes) {
      if (name.find(each.letters) != name.npos) return misprint(each);
    }
    for (const LookAlike& each : leading_look_alikes) {
      if (name.starts_with(each.letters)) return misprint(each);
    }
  }
  const std::size_t first = name.find_first_of(",;");
  if (first == name.npos) return "";
  const std::size_t last = name.find_last_of(",;");
  const bool joins =
      draft.find_column(name.substr(0, first)) >= 0 && draft.find_column(name.substr(last + 1)) >= 0;
  if (first > 0 && last + 1 < name.size() && !joins) return "";
  return fmt::format("{} would be a new column; separate names by blanks, without commas or semicolons",
                     in_quotes(name));
}

}  // namespace bough
