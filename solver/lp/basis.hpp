#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/lp/lp_data.hpp"

namespace bough {

// Where an LP starts, packed for an open node to keep: two bits for the position of each column and then each
// row of a model, and sixteen for the pricing weight of each basic one.
class Basis {
 public:
  Basis() = default;
  // `weights` has an entry for each position, or none.
  explicit Basis(std::span<const Position> positions, std::span<const float> weights = {})
      : size_(count_of(positions)), bits_((size_ + 3) / 4) {
    int basics = 0;
    for (const int k : Indices(size_)) {
      bits_[k / 4] |= static_cast<unsigned>(positions[k]) << (2 * (k % 4));
      basics += positions[k] == Position::basic ? 1 : 0;
    }
    weights_.reserve(weights.empty() ? 0 : basics);
    for (const int k : indices_of(weights)) {
      if (positions[k] == Position::basic) {
        weights_.push_back(std::bit_cast<std::uint32_t>(weights[k]) >> dropped_bits);
      }
    }
  }

  int size() const { return size_; }
  std::int64_t bytes() const { return allocation_bytes + count_of(bits_) + 2 * count_of(weights_); }
  Position operator[](int k) const { return static_cast<Position>((bits_[k / 4] >> (2 * (k % 4))) & 3U); }

  // Overwrites the weights that it knows.
  void read_weights(std::span<float> weights) const {
    auto next = weights_.begin();
    for (int k = 0; next != weights_.end(); ++k) {
      if ((*this)[k] == Position::basic) {
        weights[k] = std::bit_cast<float>(static_cast<std::uint32_t>(*next++) << dropped_bits);
      }
    }
  }

  void transfer(auto& archive) { archive(size_, bits_, weights_); }

 private:
  static constexpr int allocation_bytes = 128;  // this object, its owner's count, and three heap headers
  static constexpr int dropped_bits = 15;       // of a float's mantissa; its sign is always 0

  int size_ = 0;
  std::vector<std::uint8_t> bits_;
  std::vector<std::uint16_t> weights_;
};

}  // namespace bough
