#include "bough/formulations/common/level_curve.hpp"

#include <algorithm>

namespace bough {

double LevelCurve::at(double time) const {
  double level = initial_;
  for (const Flow& flow : flows_) {
    if (time >= flow.end) {
      level += flow.amount;
    } else if (time > flow.start) {
      level += flow.amount * (time - flow.start) / (flow.end - flow.start);
    }
  }
  return level;
}

std::vector<Point> LevelCurve::corners(double horizon, double instant) const {
  std::vector<double> times{0, horizon};
  for (const Flow& flow : flows_) times.insert(times.end(), {flow.start, flow.end});
  std::ranges::sort(times);

  std::vector<Point> points;
  for (std::size_t k = 0; k < times.size();) {
    const double first = times[k];
    for (++k; k < times.size() && times[k] - times[k - 1] <= instant;) ++k;
    const double last = times[k - 1];
    double jump = 0;
    for (const Flow& flow : flows_) {
      if (flow.start >= first && flow.end <= last) jump += flow.amount;
    }
    const double after = at(last);
    if (jump != 0) points.push_back({first, after - jump});
    points.push_back({first, after});
  }
  return points;
}

Point LevelCurve::lowest(double horizon) const {
  return std::ranges::min(corners(horizon), {}, &Point::value);
}

Point LevelCurve::highest(double horizon) const {
  return std::ranges::max(corners(horizon), {}, &Point::value);
}

double LevelCurve::integral(double horizon) const {
  const std::vector<Point> points = corners(horizon);
  double area = 0;
  for (std::size_t k = 1; k < points.size(); ++k) {
    area += (points[k].time - points[k - 1].time) * (points[k].value + points[k - 1].value) / 2;
  }
  return area;
}

}  // namespace bough
