// Reliability branching (Achterberg, Koch and Martin 2005) over any list of decisions. A problem-aware rule
// proposes the variables, sets and sums that matter, and leaves the choice among them to this.
#pragma once

#include <optional>
#include <vector>

#include "bough/solver/branching/rule.hpp"

namespace bough {

// The product of the two gains.
double score(const Outlook& outlook);

class Chooser {
 public:
  // The parameters that the constructor reads, with their defaults. A rule adds its own to them.
  static Parameters parameters();

  explicit Chooser(const Parameters& parameters);

  // The best of the proposals; nothing if there is none.
  std::optional<Decision> best(NodeView& node, std::vector<Decision> proposals) const;

 private:
  int reliability_;
  int lookahead_;
  int pivots_;
  double share_;
};

}  // namespace bough
