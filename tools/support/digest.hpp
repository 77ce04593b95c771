// Tells files and builds apart.
#pragma once

#include <string>
#include <string_view>

namespace bough {

// FNV-1a (Fowler, Noll and Vo), 64 bits in hexadecimal. It is no protection against intent.
std::string hash_text(std::string_view text);
// The bytes of a file; empty if it cannot be read.
std::string contents_of(const std::string& path);
// Of the running program, and of the COIN-OR libraries that it has loaded.
std::string build_digest();

}  // namespace bough
