#include "bough/tools/job/checkpoint_head.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "bough/solver/support/error.hpp"

namespace bough {

std::optional<Json> read_checkpoint_head(const std::string& path) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) return std::nullopt;  // a pipe can be read only once
  std::ifstream file(path, std::ios::binary);
  std::string line(checkpoint_mark.size(), '\0');
  if (!file.read(line.data(), std::ssize(line)) || line != checkpoint_mark) return std::nullopt;
  std::getline(file, line);
  try {
    return parse_json(line, path);
  } catch (const InputError&) {
    throw InputError(
        fmt::format("{}:2: the checkpoint is truncated or corrupt, and its schedule is lost too; use a "
                    "result from --output",
                    path));
  }
}

}  // namespace bough
