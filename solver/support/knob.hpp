// TEMPORARY: experiment switches read from the environment.
#pragma once
#include <cstdlib>
#define knob(name, fallback) ([&] { static const char* text = std::getenv("K_" name); static const double value = text ? std::atof(text) : 0; return text ? value : static_cast<double>(fallback); }())
