// Branches from the blender outwards: the sequence of products, the runs that each split order waits for, and
// only then the tanks. Tanks are nearly interchangeable, so deciding them early multiplies the tree.
#include <algorithm>

#include "bough/formulations/shipping/parts.hpp"
#include "bough/solver/branching/chooser.hpp"

namespace bough::shipping {
namespace {

class RunsFirst final : public Rule {
 public:
  explicit RunsFirst(const Parameters& parameters) : chooser_(parameters) {}

  std::optional<Decision> choose(NodeView& node) const override {
    const Structure& structure = node.structure();
    std::vector<Candidate> open(node.candidates().begin(), node.candidates().end());
    open.insert(open.end(), node.sums().begin(), node.sums().end());
    const auto rank = [&](const Candidate& candidate) {
      return structure.priority(node.tag(candidate.column));
    };
    const int first = rank(std::ranges::max(open, {}, rank));
    std::vector<Decision> proposals;
    for (const Candidate& candidate : open) {
      if (rank(candidate) == first) proposals.push_back(node.split(candidate));
    }
    return chooser_.best(node, std::move(proposals));
  }

 private:
  Chooser chooser_;
};

}  // namespace

RuleInfo runs_first_rule() {
  RuleInfo info = describe<RunsFirst>(
      "shipping", "the blender's products first, then the split orders' events, and the tanks last",
      Chooser::parameters());
  info.uses_sums = true;
  return info;
}

}  // namespace bough::shipping
