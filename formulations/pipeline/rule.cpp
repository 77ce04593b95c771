// `slug-product` branching.
#include <algorithm>

#include "bough/formulations/pipeline/family.hpp"
#include "bough/formulations/pipeline/variables.hpp"
#include "bough/solver/branching/chooser.hpp"

namespace bough::pipeline {
namespace {

class SlugProduct final : public Rule {
 public:
  explicit SlugProduct(const Parameters& parameters) : chooser_(parameters) {}

  std::optional<Decision> choose(NodeView& node) const override {
    const Structure& structure = node.structure();
    const int reach = structure.role(role::reach);
    const int product = structure.role(role::product);
    std::vector<Decision> proposals;
    for (const int set : indices_of(structure.choices)) {
      if (auto decision = node.split_choice(set)) proposals.push_back(std::move(*decision));
    }
    for (const Candidate& candidate : node.candidates()) {
      const int kind = node.tag(candidate.column).role;
      if (kind != reach && kind != product) proposals.push_back(node.split(candidate));
    }
    if (proposals.empty()) {
      for (const Candidate& candidate : node.candidates()) {
        if (!candidate.idle) proposals.push_back(node.split(candidate));
      }
    }
    return chooser_.best(node, std::move(proposals));
  }

 private:
  Chooser chooser_;
};

}  // namespace

RuleInfo slug_product() {
  return describe<SlugProduct>("slug-product",
                               "pipeline: slugs' products as sets and run times first, then reach",
                               Chooser::parameters());
}

}  // namespace bough::pipeline
