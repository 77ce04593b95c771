#include "bough/solver/node/path.hpp"

#include <algorithm>
#include <new>

#include "bough/solver/model/linear.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

Path::Path(Path above, std::span<const BoundChange> added, int branched) {
  const auto needs_value = [](const BoundChange& change) { return change.value != 0 && change.value != 1; };
  const int size =
      count_of(added) + words_of_a_value * static_cast<int>(std::ranges::count_if(added, needs_value));
  void* memory = ::operator new(sizeof(Step) + size * sizeof(Word));
  last_ = new (memory) Step{std::exchange(above.last_, nullptr), 1, size};
  Word* next = last_->words();
  for (const int k : indices_of(added)) {
    const BoundChange& change = added[k];
    *next++ = static_cast<Word>(change.column) << flag_bits | (change.upper ? is_upper : 0) |
              (k < branched ? is_branching : 0) | (change.value == 1 ? is_one : 0) |
              (needs_value(change) ? has_value : 0);
    if (!needs_value(change)) continue;
    std::memcpy(next, &change.value, sizeof change.value);
    next += words_of_a_value;
  }
}

// In a loop, since recursion through a very deep tree would overflow the stack.
Path::~Path() {
  while (last_ != nullptr && last_->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) {
    ::operator delete(std::exchange(last_, last_->parent));
  }
}

}  // namespace bough
