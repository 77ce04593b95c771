#include "bough/solver/node/node.hpp"

#include <utility>

namespace bough {

Path::Path(std::shared_ptr<const Path> above, std::span<const BoundChange> added, int by_branching)
    : parent(std::move(above)), changes(added.begin(), added.end()), branched(by_branching) {}

// Frees a chain in a loop, since recursion through a very deep tree would overflow the stack.
Path::~Path() {
  std::shared_ptr<const Path> next = std::move(parent);
  while (next.use_count() == 1) next = std::shared_ptr<const Path>(next->parent);
}

}  // namespace bough
