#include "bough/tools/support/digest.hpp"

#include <fmt/core.h>
#include <link.h>

#include <cstdint>
#include <fstream>
#include <sstream>

namespace bough {

std::string hash_text(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325ULL;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3ULL;
  return fmt::format("{:016x}", hash);
}

std::string contents_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

std::string build_digest() {
  std::string digests = hash_text(contents_of("/proc/self/exe"));
  const auto add_library = [](dl_phdr_info* library, std::size_t /*size*/, void* all) {
    const std::string path = library->dlpi_name;
    for (const char* name : {"/libClp.", "/libCgl.", "/libOsi", "/libCoinUtils."}) {
      if (path.find(name) != path.npos) *static_cast<std::string*>(all) += hash_text(contents_of(path));
    }
    return 0;
  };
  dl_iterate_phdr(add_library, &digests);
  return hash_text(digests);
}

}  // namespace bough
