// A study's rows, arranged for comparison.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// The runs of one contender on one instance, by seed.
using Seeds = std::map<int, const RunRow*>;

// A configuration at one thread count, or the best of the peers that solve the same model, heat by heat.
struct Contender {
  std::string name;
  int threads;
  const Configuration* configuration;  // null for a best peer
  std::map<const StudyInstance*, Seeds> rows;

  bool is_peer() const { return configuration != nullptr && configuration->peer != nullptr; }
  // Whether a race stopped any of its runs, so that its times are only lower bounds.
  bool outrun() const;
};

// By thread count, then in the study's order with the best peers last. They point into `rows`.
std::vector<Contender> contenders_of(const Study& study, const std::vector<RunRow>& rows);

// An unsolved run counts as the time limit, and one that lost a race as the time that it was given.
double charged_seconds(const Study& study, const RunRow& row);
// Shifted geometric means over the seeds; of counts only if every run has one.
double mean_seconds(const Study& study, const Seeds& seeds);
std::optional<double> mean_count(const Study& study, const Seeds& seeds, std::string_view key);
int solved_count(const Seeds& seeds);

// What two contenders both ran, so that an unfinished study compares like with like.
struct Pairing {
  const StudyInstance* instance;
  Seeds one;
  Seeds other;

  bool solved() const { return solved_count(one) + solved_count(other) == 2 * count_of(one); }
};
std::vector<Pairing> pairings(const Contender& one, const Contender& other);

}  // namespace bough::lab
