#pragma once
#include <cstdlib>
#define KNOB(name, v)                                                                 \
  ([] {                                                                               \
    static const double k = std::getenv(#name) ? std::atof(std::getenv(#name)) : (v); \
    return k;                                                                         \
  }())
