#pragma once

#include <cstdlib>
#include <string>

namespace bough::exact {

struct Seeds {
  int first;
  int count;
};

// A quick slice, unless the environment asks for more.
inline Seeds seeds_from(const char* variable, int usual) {
  const auto number = [](const char* name, int otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : otherwise;
  };
  return {number("BOUGH_NASTY_FIRST", 0), number(variable, usual)};
}

}  // namespace bough::exact
