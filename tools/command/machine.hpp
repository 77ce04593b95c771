// What the program runs on.
#pragma once

#include <string>

#include "bough/formulations/input/json.hpp"

namespace bough {

// Those that this process may use.
int available_cores();
// The processor, cores, memory, system and host name.
Json describe_machine();
// The path of the running program.
std::string own_path();
// The path as seen from any working folder, without a final slash.
std::string absolute_path(const std::string& path);

}  // namespace bough
