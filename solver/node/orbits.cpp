#include "bough/solver/node/orbits.hpp"

#include <algorithm>

#include "bough/solver/model/linear.hpp"

namespace bough {
namespace {

// Only the branchings need be kept. All other bounds follow from them, for every solution that is wanted.
bool keeps_the_node(const Symmetry& symmetry, const Node& node, const Bounds& bounds) {
  const auto is_kept = [&](BoundChange change) {
    change.column = symmetry[change.column];
    return bounds.meet(change);
  };
  return node.path.all_of([&](BoundChange change, bool branching) {
    return !branching || is_kept(change);
  }) && std::ranges::all_of(node.branching(), is_kept);
}

}  // namespace

std::vector<int> orbit_of(int column, std::span<const Symmetry> symmetries, const Node& node,
                          const Bounds& bounds) {
  std::vector<const Symmetry*> usable;
  for (const Symmetry& symmetry : symmetries) {
    if (keeps_the_node(symmetry, node, bounds)) usable.push_back(&symmetry);
  }
  std::vector<int> orbit{column};
  for (int next = 0; next < count_of(orbit); ++next) {
    for (const Symmetry* symmetry : usable) {
      const int image = (*symmetry)[orbit[next]];
      if (std::ranges::find(orbit, image) == orbit.end()) orbit.push_back(image);
    }
  }
  std::erase_if(orbit, [&](int j) { return j == column || bounds.lower[j] == bounds.upper[j]; });
  return orbit;
}

}  // namespace bough
