// The level of a tank, or the load on a utility, replayed from constant-rate flows. For checkers and
// pictures.
#pragma once

#include <vector>

namespace bough {

struct Point {
  double time;
  double value;
};

class LevelCurve {
 public:
  explicit LevelCurve(double initial = 0) : initial_(initial) {}

  // `amount` flows in (out, if negative) evenly from start to end; at once if they are equal.
  void add(double start, double end, double amount) { flows_.push_back({start, end, amount}); }

  // The level once everything up to and at `time` has happened. It reads every flow, so use corners() to
  // follow the whole curve.
  double at(double time) const;
  // The corners from 0 to `horizon`, with two points at a jump. Times within `instant` of each other are one
  // instant, whose transfers are netted.
  std::vector<Point> corners(double horizon, double instant = 1e-6) const;
  Point lowest(double horizon) const;
  Point highest(double horizon) const;
  double integral(double horizon) const;
  // Of the initial level and the flows.
  double largest_amount() const;

 private:
  struct Flow {
    double start;
    double end;
    double amount;
  };
  double initial_;
  std::vector<Flow> flows_;
};

}  // namespace bough
