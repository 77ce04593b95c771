// The statistics by which solvers are compared.
#pragma once

#include <span>
#include <vector>

#include "bough/formulations/common/level_curve.hpp"

namespace bough::lab {

// (product of (value + shift))^(1/n) - shift (Achterberg 2007). The shift keeps tiny runs from deciding.
double shifted_geometric_mean(std::span<const double> values, double shift);

// The two-sided p-value of Wilcoxon's (1945) signed-rank test that the differences are symmetric about 0.
// Zeros are dropped and ties share their mean rank. Exact up to 100 differences, and normal beyond.
double signed_rank_p(std::span<const double> differences);

struct Ratio {
  double value;
  double low;  // of a 95 % interval
  double high;
  double p;
};

// The ratio of two shifted geometric means over the same instances. The interval is a percentile bootstrap
// (Efron 1979) over the pairs, with a fixed seed; the test is on the logarithms of the shifted values.
Ratio paired_ratio(std::span<const double> above, std::span<const double> below, double shift);

// The steps of a performance profile (Dolan and More 2002) from 1 to `end`: the share of the ratios that are
// at most x. An unsolved problem has an infinite ratio.
std::vector<Point> performance_profile(std::vector<double> ratios, double end);

}  // namespace bough::lab
