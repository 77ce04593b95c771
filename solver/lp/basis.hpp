#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/lp/lp_data.hpp"

namespace bough {

// The position of each column and then each row of a model, at two bits each, for an open node to keep.
class Basis {
 public:
  Basis() = default;
  explicit Basis(std::span<const Position> positions) : size_(count_of(positions)), bits_((size_ + 3) / 4) {
    for (const int k : Indices(size_)) bits_[k / 4] |= static_cast<unsigned>(positions[k]) << (2 * (k % 4));
  }

  int size() const { return size_; }
  Position operator[](int k) const { return static_cast<Position>((bits_[k / 4] >> (2 * (k % 4))) & 3U); }

 private:
  int size_ = 0;
  std::vector<std::uint8_t> bits_;
};

}  // namespace bough
