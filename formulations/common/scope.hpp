// Words for Problem::scope().
#pragma once

#include <string>

namespace bough {

// "on 1 event point", "on 7 event points".
inline std::string scope_on(int count, const std::string& noun) {
  return "on " + std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace bough
