// The bound changes of one branching, in one word if there is only one, as there mostly is.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bough/solver/model/bound_change.hpp"

namespace bough {

class Archive;

class Changes {
 public:
  Changes() = default;
  explicit Changes(std::span<const BoundChange> changes);
  Changes(const Changes& other);
  Changes(Changes&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Changes& operator=(Changes other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Changes();

  std::vector<BoundChange> list() const;
  void transfer(Archive& archive);

 private:
  // An odd word is a change: its value as a float, its column, and its side. Any other is the address of a
  // list that it owns, or 0.
  const std::vector<BoundChange>* owned() const;

  std::uint64_t word_ = 0;
};

}  // namespace bough
