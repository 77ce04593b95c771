// Branches on the column that is farthest from a whole number.
#include <algorithm>

#include "bough/solver/branching/rules.hpp"

namespace bough {
namespace {

class MostFractional final : public Rule {
 public:
  std::optional<Decision> choose(NodeView& node) const override {
    return node.split(std::ranges::max(node.candidates(), {}, &Candidate::fractionality));
  }
};

}  // namespace

RuleInfo most_fractional_rule() {
  return describe<MostFractional>("most-fractional", "the column farthest from a whole number");
}

}  // namespace bough
