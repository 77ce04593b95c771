#pragma once

#include <stdexcept>

namespace bough {

// Bad input or bad usage, which the user can mend. The message names the file, the place and the remedy;
// several faults take a line each. Any other exception is a fault of ours.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace bough
