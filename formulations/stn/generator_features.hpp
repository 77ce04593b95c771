// The generator's second pass: it gives a drawn plant whole times, costs, orders, deliveries and downtime.
#pragma once

#include "bough/formulations/input/json.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::stn {

// A batch of this size fits every task and utility, and takes at most `longest_stage` with its changeover.
inline constexpr double safe_batch = 20;
inline constexpr int longest_stage = 3;

// In the order of the generator's parameter `features`.
enum class Features { none, all, for_points };

struct Layout {
  int stages;  // the plant lists its states and tasks line by line
  bool whole_times;
};

// Durations become 1 or 2, and changeover times 0 or 1.
void make_times_whole(Json& plant);
// `for_points` keeps to the keys that the models on time points can express.
void add_features(Json& plant, Random& random, Features features, Layout layout);

}  // namespace bough::stn
