// Splits a line into its fields, as free or as fixed MPS does.
#pragma once

#include <string_view>
#include <vector>

namespace bough {

using Words = std::vector<std::string_view>;

std::string_view trimmed(std::string_view text);
// At blanks, and into no more words than any line may have.
void split_free(std::string_view line, Words& words);
// The fields that are not blank. False if there is text between the fields.
bool split_fixed(std::string_view line, Words& words);

}  // namespace bough
