// Decides which heuristic to call next, and whether any is worth its work. Only merges touch it.
#pragma once

#include <optional>
#include <vector>

#include "bough/solver/search/heuristic_call.hpp"

namespace bough {

class HeuristicScheduler {
 public:
  struct Situation {
    bool has_relaxation;
    int improvements;   // of the incumbent, by anyone
    Work work;          // of the whole search
    int leading_lanes;  // theirs, whatever their share, while they gain more than the tree; else 0
    int lanes;          // of the whole search
    int width;          // as in Options
  };

  // `entries` are those of the model.
  HeuristicScheduler(const std::vector<HeuristicInfo>& heuristics, const Tuning& tuning, int entries);

  int running() const { return running_; }
  std::optional<CallOrder> next(const Situation& situation);
  // `gain` is the share by which the call has improved the incumbent.
  void report(const CallOrder& order, const CallOutcome& outcome, const Effort& effort, double gain);
  std::vector<Effort> efforts() const;
  void transfer(auto& archive) { archive(entries_, running_, work_, longest_call_, success_); }

 private:
  struct Entry {
    const HeuristicInfo* info;
    Effort effort;
    int scheduled = 0;
    int running = 0;
    Again again = Again::yes;
    int improvements_seen = 0;
    double reach;
    double gain = 0;  // of late

    void transfer(auto& archive) {
      archive(effort, scheduled, running, again, improvements_seen, reach, gain);
    }
  };

  double standing(const Entry& entry) const;
  bool eligible(const Entry& entry, const Situation& situation) const;

  std::vector<Entry> entries_;
  Tuning tuning_;
  Work dear_call_;  // 0 on a small model
  int running_ = 0;
  Work work_ = 0;
  Work longest_call_ = work_per_second / 10;
  double success_ = 0;  // a fading average of the calls that improved the incumbent
};

}  // namespace bough
