#include "bough/solver/support/archive.hpp"

#include <stdexcept>

namespace bough {

void Archive::flush() {
  sink_(piece_);
  piece_.clear();
}

void Archive::bytes(void* data, std::size_t size) {
  constexpr std::size_t piece_size = 1 << 18;
  if (size == 0) return;
  if (loading()) {
    if (rest_.size() < size) throw std::logic_error("an archive ends too soon");
    rest_.remove_prefix(rest_.copy(static_cast<char*>(data), size));
  } else {
    piece_.append(static_cast<const char*>(data), size);
    if (piece_.size() >= piece_size) flush();
  }
}

std::size_t Archive::number_of(const void* object) const {
  const auto found = numbers_.find(object);
  return found == numbers_.end() ? 0 : found->second;
}

}  // namespace bough
