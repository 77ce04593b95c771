// The basis of one LP, kept so that a similar LP can start from it.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/lp/lp_data.hpp"

namespace bough {

// Tells a row or a variable again in the LP of a similar sequence.
using Key = std::uint64_t;
constexpr Key key_of(Key a, Key b) {
  const Key mixed = (a * 0x9e3779b97f4a7c15ULL + b + 1) * 0xbf58476d1ce4e5b9ULL;
  return mixed ^ (mixed >> 29);
}

// A hash table that is filled once, in a single allocation.
class KeyedBasis {
 public:
  KeyedBasis() = default;
  KeyedBasis(std::span<const Key> keys, std::span<const Position> positions)
      : slots_(keys.empty() ? 0 : std::bit_ceil(3 * keys.size())) {
    for (const int k : indices_of(keys)) slots_[slot_of(keys[k])] = {tag_of(keys[k]), positions[k]};
  }

  bool empty() const { return slots_.empty(); }
  // Absent if the LP had no such key.
  Position operator[](Key key) const { return empty() ? Position::absent : slots_[slot_of(key)].position; }

  void transfer(auto& archive) { archive(slots_); }

 private:
  // Two keys that are taken for one cost a pivot at the worst.
  struct Slot {
    std::uint16_t tag = 0;
    Position position = Position::absent;
  };

  static std::uint16_t tag_of(Key key) { return static_cast<std::uint16_t>(key >> 48); }
  std::size_t slot_of(Key key) const {
    std::size_t slot = key & (slots_.size() - 1);
    while (slots_[slot].position != Position::absent && slots_[slot].tag != tag_of(key)) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    return slot;
  }

  std::vector<Slot> slots_;
};

}  // namespace bough
