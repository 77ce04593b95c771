// Conflict analysis (Achterberg 2007): traces a node's failure back along the trail to a few bounds on
// integer columns, which become a nogood. One thread owns it.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/propagation/domain.hpp"

namespace bough {

class ConflictAnalysis {
 public:
  ConflictAnalysis(Domain& domain, Meter& meter) : domain_(domain), meter_(meter) {}

  // After a propagation that failed.
  void learn_from_propagation();
  // After an LP that failed: every wanted solution has `terms` at most `limit`, and no point of the node has.
  void learn_from_proof(std::span<const Term> terms, double limit);

 private:
  // A bound that the node has tightened, and what that adds to the least activity of a row.
  struct Support {
    int place;  // on the trail

    double gain;
  };

  // Each adds the places on the trail that suffice for it to `open_`, or returns false.
  bool explain_excess(std::span<const Term> terms, double sign, double limit, int before, int without);
  bool explain_change(int place);
  bool explain_nogood(const Nogood& nogood, int before, int without);

  void open(int place);
  int take_latest();
  bool is_whole(int place) const;
  void resolve();
  bool follows_from_others(int place);

  Domain& domain_;
  Meter& meter_;
  std::vector<int> open_;  // a heap of places on the trail
  std::vector<int> open_before_;
  std::vector<char> seen_;
  std::vector<Support> supports_;
  std::int64_t entries_read_ = 0;
};

}  // namespace bough
