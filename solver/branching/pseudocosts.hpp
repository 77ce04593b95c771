// What past branchings gained, for each column and choice set (Benichou et al. 1971).
#pragma once

#include <array>
#include <vector>

#include "bough/solver/branching/rule.hpp"

namespace bough {

// One child of one branching or probe.
struct Observation {
  int key;
  int side;
  double unit_gain;  // negative if nothing is known of it
  int inferences;
  bool pruned;
};

// Each task works on a copy, and its observations are added to the search's own when it is merged.
class Pseudocosts {
 public:
  Pseudocosts() = default;
  explicit Pseudocosts(const Model& model);

  int key(DecisionKind kind, int subject) const {
    return kind == DecisionKind::set ? columns_ + subject : subject;
  }
  void add(const Observation& observation);
  // Credits the bounds of a nogood. Recent ones count for more.
  void add_conflict(std::span<const BoundChange> nogood);
  // The average over all keys counts as one further observation.
  double unit_gain(int key, int side) const;
  Outlook outlook(const Decision& decision) const;
  void transfer(auto& archive) { archive(columns_, records_, all_, conflict_credit_); }

 private:
  struct Record {
    double gain = 0;
    double inferences = 0;
    double conflicts = 0;
    int gains = 0;
    int children = 0;
    int failures = 0;
  };

  int columns_ = 0;
  std::vector<std::array<Record, 2>> records_;
  Record all_;
  double conflict_credit_ = 1;
};

}  // namespace bough
