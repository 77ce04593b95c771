#include "bough/solver/node/path.hpp"

#include <algorithm>
#include <new>

#include "bough/solver/model/linear.hpp"
#include "bough/solver/support/archive.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

Path::Path(Path above, std::span<const BoundChange> added, int branched) : Path(std::move(above)) {
  const auto needs_value = [](const BoundChange& change) { return change.value != 0 && change.value != 1; };
  const int size =
      count_of(added) + words_of_a_value * static_cast<int>(std::ranges::count_if(added, needs_value));
  extend(size);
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

void Path::extend(int size) {
  void* memory = ::operator new(sizeof(Step) + size * sizeof(Word));
  last_ = new (memory) Step{last_, 1, size};
}

// The deepest step that the archive has already, and then the others from the top down.
void Path::transfer(Archive& archive) {
  std::vector<Step*> fresh;
  Step* known = archive.loading() ? nullptr : last_;
  for (; known != nullptr && archive.number_of(known) == 0; known = known->parent) fresh.push_back(known);
  const std::size_t number = archive.value(archive.number_of(known));
  if (archive.loading()) {
    *this = number > 0 ? *std::static_pointer_cast<Path>(archive.loaded(number)) : Path();
  }
  for (std::size_t left = archive.value(fresh.size()); left > 0; --left) {
    if (archive.loading()) {
      extend(archive.value<int>());
      archive.count_loaded(std::make_shared<Path>(*this));
    } else {
      archive(fresh[left - 1]->size);
      archive.count_saved(fresh[left - 1]);
    }
    Step& step = archive.loading() ? *last_ : *fresh[left - 1];
    archive.bytes(step.words(), step.size * sizeof(Word));
  }
}

}  // namespace bough
