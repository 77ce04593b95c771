#include "bough/formulations/common/level_curve.hpp"

#include <algorithm>

namespace bough {
namespace {

// A run of times that count as one, and the amounts of the flows there.
struct Instant {
  double first;
  double last;
  double completed = 0;  // of the flows that end here
  double jump = 0;       // of those that also begin here
  double under_way = 0;  // what the flows that end later have moved so far
};

}  // namespace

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

  std::vector<Instant> instants;
  for (const double time : times) {
    if (instants.empty() || time - instants.back().last > instant) instants.push_back({time, time});
    instants.back().last = time;
  }
  const auto instant_of = [&](double time) {
    return std::ranges::lower_bound(instants, time, {}, &Instant::last);
  };
  for (const Flow& flow : flows_) {
    const auto begins = instant_of(flow.start);
    const auto ends = instant_of(flow.end);
    ends->completed += flow.amount;
    if (begins >= ends) ends->jump += flow.amount;
    for (auto during = begins; during < ends; ++during) {
      during->under_way += flow.amount * (during->last - flow.start) / (flow.end - flow.start);
    }
  }

  std::vector<Point> points;
  double level = initial_;
  for (const Instant& now : instants) {
    level += now.completed;
    const double after = level + now.under_way;
    if (now.jump != 0) points.push_back({now.first, after - now.jump});
    points.push_back({now.first, after});
  }
  return points;
}

Point LevelCurve::lowest(double horizon) const {
  return std::ranges::min(corners(horizon), {}, &Point::value);
}

Point LevelCurve::highest(double horizon) const {
  return std::ranges::max(corners(horizon), {}, &Point::value);
}

double LevelCurve::largest_amount() const {
  double largest = std::abs(initial_);
  for (const Flow& flow : flows_) largest = std::max(largest, std::abs(flow.amount));
  return largest;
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
