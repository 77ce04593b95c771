#include "bough/formulations/common/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace bough {
namespace {

void check_pair(Verdict& verdict, std::string_view rule, std::string_view resource, const Occupation& a,
                const Occupation& b) {
  const double shorter = std::min(a.end - a.start, b.end - b.start);
  if (!later(a.end, b.start, shorter) || !later(b.end, a.start, shorter)) return;
  verdict.reject(std::string(rule), fmt::format("at {}, {} ({:g} to {:g}) overlaps {} ({:g} to {:g})",
                                                resource, a.what, a.start, a.end, b.what, b.start, b.end));
}

}  // namespace

double level_tolerance(const LevelCurve& level, double horizon) {
  return check_tolerance * std::max({1.0, level.largest_amount(), level.highest(horizon).value});
}

void check_window(Verdict& verdict, std::string_view rule, const Occupation& operation, Range window) {
  const double length = operation.end - operation.start;
  if (earlier(operation.end, operation.start, length)) {
    verdict.reject(std::string(rule), fmt::format("{} ends at {:g}, before its start at {:g}", operation.what,
                                                  operation.end, operation.start));
  } else if (earlier(operation.start, window.min, length) || later(operation.end, window.max, length)) {
    verdict.reject(std::string(rule),
                   fmt::format("{} lasts from {:g} to {:g}, outside {:g} to {:g}", operation.what,
                               operation.start, operation.end, window.min, window.max));
  }
}

void check_rate(Verdict& verdict, std::string_view rule, const Occupation& operation, double amount,
                Range rate) {
  // Compared as end times, which is where the rounding errors are.
  const double length = operation.end - operation.start;
  const bool too_fast =
      rate.max > 0 ? earlier(operation.end, operation.start + amount / rate.max, length) : exceeds(amount, 0);
  const bool too_slow = rate.min > 0 && later(operation.end, operation.start + amount / rate.min, length);
  if (!too_fast && !too_slow) return;
  verdict.reject(std::string(rule),
                 fmt::format("{} moves {:g} from {:g} to {:g}, {} than the rate {:g}", operation.what, amount,
                             operation.start, operation.end, too_fast ? "faster" : "slower",
                             too_fast ? rate.max : rate.min));
}

void check_one_at_a_time(Verdict& verdict, std::string_view rule, std::string_view resource,
                         std::span<const Occupation> operations) {
  for (std::size_t k = 1; k < operations.size(); ++k) {
    check_apart(verdict, rule, resource, operations.first(k), operations.subspan(k, 1));
  }
}

void check_apart(Verdict& verdict, std::string_view rule, std::string_view resource,
                 std::span<const Occupation> these, std::span<const Occupation> those) {
  for (const Occupation& a : these) {
    for (const Occupation& b : those) check_pair(verdict, rule, resource, a, b);
  }
}

void check_level(Verdict& verdict, std::string_view tank, const LevelCurve& level, Range limits,
                 double horizon) {
  const double slack = level_tolerance(level, horizon);
  if (const Point peak = level.highest(horizon); peak.value > limits.max + slack) {
    verdict.reject("overflow", fmt::format("{} holds {:g} at time {:g}, above its limit of {:g}", tank,
                                           peak.value, peak.time, limits.max));
  }
  if (const Point trough = level.lowest(horizon); trough.value < limits.min - slack) {
    verdict.reject("underflow", fmt::format("{} holds {:g} at time {:g}, below its limit of {:g}", tank,
                                            trough.value, trough.time, limits.min));
  }
}

void draw_limits(LineChart& chart, Range limits, double horizon) {
  if (limits.min > 0) chart.series.push_back({"min", {{0, limits.min}, {horizon, limits.min}}, true});
  if (std::isfinite(limits.max)) {
    chart.series.push_back({"max", {{0, limits.max}, {horizon, limits.max}}, true});
  }
}

SharedTank::SharedTank(std::string name, Range capacity, const Names& materials, int initial,
                       double initial_amount, double horizon)
    : name_(std::move(name)), capacity_(capacity), materials_(&materials), horizon_(horizon) {
  if (initial < 0) return;
  total_ = LevelCurve(initial_amount);
  contents_.push_back({initial, total_});
}

void SharedTank::add(int material, double start, double end, double amount) {
  if (std::abs(amount) <= tolerance::zero) return;
  auto content = std::ranges::find(contents_, material, &Content::material);
  if (content == contents_.end()) content = contents_.insert(content, {material, LevelCurve()});
  content->level.add(start, end, amount);
  total_.add(start, end, amount);
  flows_.push_back({material, start, end});
}

bool SharedTank::flows(int material, double from, double to) const {
  const double middle = (from + to) / 2;
  return std::ranges::any_of(flows_, [&](const Stay& flow) {
    return (material < 0 || flow.material == material) && flow.start < middle && middle < flow.end;
  });
}

std::vector<SharedTank::Stay> SharedTank::stays() const {
  const double empty = level_tolerance(total_, horizon_);
  std::vector<Stay> found;
  for (const Content& content : contents_) {
    const std::vector<Point> corners = content.level.corners(horizon_);
    bool staying = false;
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const Point& from = corners[k - 1];
      const Point& to = corners[k];
      const bool present =
          std::max(from.value, to.value) > empty || flows(content.material, from.time, to.time);
      if (present && !staying) found.push_back({content.material, from.time, to.time});
      if (present) found.back().end = to.time;
      staying = present;
    }
  }
  std::ranges::sort(found, {}, [](const Stay& stay) {
    return std::tuple{stay.start, stay.end, stay.material};
  });
  return found;
}

void SharedTank::check(Verdict& verdict) const {
  for (const Content& content : contents_) {
    check_level(verdict, fmt::format("{} ({})", name_, (*materials_)[content.material]), content.level,
                {0, capacity_.max}, horizon_);
  }
  std::vector<Occupation> tenants;
  for (const Stay& stay : stays()) tenants.push_back({(*materials_)[stay.material], stay.start, stay.end});
  check_one_at_a_time(verdict, "mixing", name_, tenants);
  check_rest(verdict);
}

void SharedTank::check_rest(Verdict& verdict) const {
  const double slack = level_tolerance(total_, horizon_);
  const std::vector<Point> corners = total_.corners(horizon_);
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Point& from = corners[k];
    // The tank also rests once the schedule is over.
    const bool rests = k + 1 == corners.size() || (exceeds(corners[k + 1].time, from.time) &&
                                                   !flows(-1, from.time, corners[k + 1].time));
    if (rests && from.value > slack && from.value < capacity_.min - slack) {
      verdict.reject("minimum_level",
                     fmt::format("{} rests at {:g} from time {:g}, below its minimum of {:g}", name_,
                                 from.value, from.time, capacity_.min));
      return;
    }
  }
}

LineChart SharedTank::chart(std::string section, std::string x_axis, std::string y_axis) const {
  LineChart chart{std::move(section), name_, std::move(x_axis), std::move(y_axis), {}};
  for (const Content& content : contents_) {
    chart.series.push_back({(*materials_)[content.material], content.level.corners(horizon_)});
  }
  if (contents_.empty()) chart.series.push_back({"empty", {{0, 0}, {horizon_, 0}}});
  draw_limits(chart, capacity_, horizon_);
  return chart;
}

}  // namespace bough
