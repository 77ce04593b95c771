// What the words of an LP file mean: which are headings, and which cannot be meant as a new column's name.
#pragma once

#include <string>
#include <string_view>

#include "bough/solver/files/draft.hpp"
#include "bough/solver/files/lp_tokens.hpp"

namespace bough {

enum class Section {
  rows,
  lazy_rows,
  bounds,
  generals,
  binaries,
  semis,
  semi_integers,
  sets,
  end,
  unsupported
};

struct Heading {
  std::string_view first;
  std::string_view second;  // empty for a heading of one word
  Section section;
  std::string_view features = {};  // what an unsupported section holds
};

// The heading that these tokens spell, in any case, or null.
const Heading* heading_spelt(const LpToken& now, const LpToken& next);

// PuLP writes names as they are, and keeps to one layout, which then tells what a word is.
bool is_from_pulp(std::string_view text);
bool is_heading_of_pulp(const LpToken& now, const LpToken& next);

// Why a name that the draft does not know yet is a slip, with the remedy; empty if it need not be.
std::string objection_to_name(std::string_view name, const Draft& draft);

// Whether the file is Gurobi's or SCIP's. They write a name such as T-101 as it is, and a blank before each
// operator.
bool spaces_its_operators(std::string_view text);
// Empty unless such a name could be a sum that was typed in later.
std::string objection_to_signs(const Draft& draft);

}  // namespace bough
