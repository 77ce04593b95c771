// TEMPORARY: experiment switches read from the environment.
#pragma once
#include <cstdlib>
#define knob(name, fallback)                                               \
  ([&] {                                                                   \
    static const char* knob_text = std::getenv("K_" name);                 \
    static const double knob_value = knob_text ? std::atof(knob_text) : 0; \
    return knob_text ? knob_value : static_cast<double>(fallback);         \
  }())
