// Whether the heuristics or the tree have closed more of the gap of late. Only merges touch it.
#pragma once

#include <cmath>

#include "bough/solver/support/numbers.hpp"

namespace bough {

class GainBalance {
 public:
  enum class Source { root, tree, heuristic };

  // After a merge: the minimised bounds, and the work of the whole search.
  void observe(Source source, double primal, double dual, Work work) {
    // A gain fades with the share of the search's work that has been done since.
    const double kept = work > 0 ? std::pow(static_cast<double>(work_) / static_cast<double>(work), 3) : 0;
    const double gain = gap_ - (primal - dual);
    heuristics_ *= kept;
    tree_ *= kept;
    if (std::isfinite(gain) && source != Source::root) (source == Source::tree ? tree_ : heuristics_) += gain;
    gap_ = primal - dual;
    work_ = work;
  }

  // A search that ends soon is left to its tree.
  bool heuristics_lead() const {
    constexpr double least_share_of_the_gap = 0.02;
    return work_ >= work_per_second && heuristics_ > tree_ && heuristics_ > least_share_of_the_gap * gap_;
  }

 private:
  double gap_ = infinity;
  Work work_ = 0;
  double heuristics_ = 0;
  double tree_ = 0;
};

}  // namespace bough
