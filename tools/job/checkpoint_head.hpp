// The part of a checkpoint that any build can read, even where the rest is lost.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "bough/formulations/input/json.hpp"

namespace bough {

inline constexpr std::string_view checkpoint_mark = "bough checkpoint\n";

// The result on its second line. None if the file is no checkpoint. Throws InputError if that line is
// damaged.
std::optional<Json> read_checkpoint_head(const std::string& path);

}  // namespace bough
