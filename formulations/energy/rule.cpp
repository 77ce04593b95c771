#include "bough/formulations/energy/family.hpp"
#include "bough/formulations/energy/variables.hpp"
#include "bough/solver/branching/chooser.hpp"

namespace bough::energy {
namespace {

class EnergyRule final : public Rule {
 public:
  explicit EnergyRule(const Parameters& parameters) : chooser_(parameters) {}

  std::optional<Decision> choose(NodeView& node) const override {
    std::vector<Decision> proposals;
    for (const Candidate& candidate : node.candidates()) {
      if (!candidate.idle) proposals.push_back(node.split(candidate));
    }
    for (const Candidate& sum : node.sums()) proposals.push_back(node.split(sum));
    return chooser_.best(node, std::move(proposals));
  }

 private:
  Chooser chooser_;
};

}  // namespace

RuleInfo rule() {
  RuleInfo info = describe<EnergyRule>("energy", "x", Chooser::parameters());
  info.uses_sums = true;
  return info;
}

}  // namespace bough::energy
