// The rule `lube-modes`. Who gets the shared product tanks decides the batch sizes, and comes first. Then the
// units are sequenced one after another, a whole set of modes at a time: the first unit's order leaves the
// later ones little choice. Reservations wait until the runs are known, when few of them still clash.
#include <cmath>
#include <utility>

#include "bough/formulations/lube/family.hpp"
#include "bough/formulations/lube/variables.hpp"
#include "bough/solver/branching/chooser.hpp"

namespace bough::lube {
namespace {

class Modes final : public Rule {
 public:
  explicit Modes(const Parameters& parameters)
      : chooser_(parameters), lateness_(parameters.number("lateness")) {}

  std::optional<Decision> choose(NodeView& node) const override {
    const Structure& structure = node.structure();
    const int run = structure.role(run_role);
    const int dedication = structure.role(dedication_role);
    std::vector<Decision> proposals;
    int best_rank = 0;
    const auto propose = [&](Decision decision, const Tag& tag) {
      const int rank = tag.role == run ? tag.resource : -1;
      if (!proposals.empty() && rank > best_rank) return;
      if (std::exchange(best_rank, rank) > rank) proposals.clear();
      // The last runs set the time that the plant needs to drain, which the relaxation leaves out.
      if (tag.role == run) decision.weight = std::pow(lateness_, tag.time);
      proposals.push_back(std::move(decision));
    };
    for (const int s : indices_of(structure.choices)) {
      const Tag& tag = structure.choices[s].tag;
      if (tag.role != run && tag.role != dedication) continue;
      if (std::optional<Decision> decision = node.split_choice(s)) propose(std::move(*decision), tag);
    }
    for (const Candidate& last : node.sums()) propose(node.split(last), node.tag(last.column));
    if (proposals.empty()) {
      for (const Candidate& candidate : node.candidates()) proposals.push_back(node.split(candidate));
    }
    return chooser_.best(node, std::move(proposals));
  }

 private:
  Chooser chooser_;
  double lateness_;
};

}  // namespace

RuleInfo rule() {
  Parameters parameters = Chooser::parameters();
  parameters.add({"lateness", 2, "the weight of a unit's event against the one before", 0.1, 10, false});
  RuleInfo info = describe<Modes>(
      "lube-modes", "product tanks, then each unit's modes as sets, then the other tanks", parameters);
  info.uses_sums = true;
  info.objection = [](const Model& model) {
    return model.structure.role(reservation_role) < 0 ? "it needs the runs and tanks of a lube-oil plant"
                                                      : "";
  };
  return info;
}

}  // namespace bough::lube
