// The largest model that is built or read: far beyond what the search could finish, and small enough that
// reaching it takes well under a second.
#pragma once

#include <cstddef>

namespace bough::limit {

inline constexpr int columns = 500'000;
inline constexpr int rows = 1'000'000;
inline constexpr int entries = 5'000'000;
inline constexpr std::size_t grid_bytes = std::size_t{64} << 20;
inline constexpr std::size_t model_file_megabytes = 128;

// Throws InputError, saying that the model has more than `most` of `what`.
[[noreturn]] void refuse_model(std::size_t most, const char* what);

}  // namespace bough::limit
