// The bound changes from the root to a branched node; propagation finds the rest again. Descendants share
// their ancestors' changes, which are packed, since a tight cutoff leaves several ancestors for each open
// node.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

#include "bough/solver/model/bound_change.hpp"

namespace bough {

class Archive;

class Path {
 public:
  Path() = default;
  // `added` begins with the `branched` changes that made the node, from which the others follow.
  Path(Path above, std::span<const BoundChange> added, int branched);
  Path(const Path& other) noexcept : last_(other.last_) {
    if (last_ != nullptr) last_->owners.fetch_add(1, std::memory_order_relaxed);
  }
  Path(Path&& other) noexcept : last_(std::exchange(other.last_, nullptr)) {}
  Path& operator=(Path other) noexcept {
    std::swap(last_, other.last_);
    return *this;
  }
  ~Path();

  // Whether `test(change, is_branching)` holds for all changes. It is given the deepest node's first.
  template <class Test>
  bool all_of(Test test) const {
    for (const Step* step = last_; step != nullptr; step = step->parent) {
      const Word* next = step->words();
      for (const Word* end = next + step->size; next != end;) {
        const Word word = *next++;
        BoundChange change{static_cast<int>(word >> flag_bits), (word & is_upper) != 0,
                           (word & is_one) != 0 ? 1.0 : 0.0};
        if ((word & has_value) != 0) {
          std::memcpy(&change.value, next, sizeof change.value);
          next += words_of_a_value;
        }
        if (!test(change, (word & is_branching) != 0)) return false;
      }
    }
    return true;
  }

  void transfer(Archive& archive);

 private:
  // A change is a word with its column and these flags. A value other than 0 or 1 follows it.
  using Word = std::uint32_t;
  static constexpr Word is_upper = 1;
  static constexpr Word is_branching = 2;
  static constexpr Word is_one = 4;
  static constexpr Word has_value = 8;
  static constexpr int flag_bits = 4;
  static constexpr int words_of_a_value = sizeof(double) / sizeof(Word);

  // What one node has added. Its words follow it in the same allocation.
  struct Step {
    Step* parent;  // of which it is one owner
    std::atomic<int> owners;
    int size;

    Word* words() { return reinterpret_cast<Word*>(this + 1); }
    const Word* words() const { return reinterpret_cast<const Word*>(this + 1); }
  };

  // Appends a step whose words are yet to be set.
  void extend(int size);

  Step* last_ = nullptr;
};

}  // namespace bough
