#include "bough/solver/node/changes.hpp"

#include <bit>
#include <cmath>

#include "bough/solver/support/archive.hpp"

namespace bough {
namespace {

constexpr std::uint64_t is_packed = 1;
constexpr std::uint64_t is_upper_bound = 2;
constexpr int column_shift = 2;
constexpr int value_shift = 32;

}  // namespace

Changes::Changes(std::span<const BoundChange> changes) {
  if (changes.empty()) return;
  const auto [column, upper, value] = changes.front();
  constexpr double largest_float = 1e38;
  if (changes.size() == 1 && std::abs(value) < largest_float && static_cast<float>(value) == value) {
    word_ = std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(value))} << value_shift |
            static_cast<std::uint64_t>(column) << column_shift | (upper ? is_upper_bound : 0) | is_packed;
  } else {
    word_ = std::bit_cast<std::uint64_t>(new std::vector<BoundChange>(changes.begin(), changes.end()));
  }
}

Changes::Changes(const Changes& other) : word_(other.word_) {
  if (owned() != nullptr) word_ = std::bit_cast<std::uint64_t>(new std::vector<BoundChange>(*owned()));
}

Changes::~Changes() { delete owned(); }

const std::vector<BoundChange>* Changes::owned() const {
  return (word_ & is_packed) != 0 ? nullptr : std::bit_cast<const std::vector<BoundChange>*>(word_);
}

std::vector<BoundChange> Changes::list() const {
  if (word_ == 0) return {};
  if (owned() != nullptr) return *owned();
  return {{static_cast<int>(static_cast<std::uint32_t>(word_) >> column_shift), (word_ & is_upper_bound) != 0,
           std::bit_cast<float>(static_cast<std::uint32_t>(word_ >> value_shift))}};
}

void Changes::transfer(Archive& archive) {
  const std::vector<BoundChange> changes = archive.value(list());
  if (archive.loading()) *this = Changes(changes);
}

}  // namespace bough
