#include "bough/tools/study/scaling.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "bough/tools/job/result_file.hpp"
#include "bough/tools/study/statistics.hpp"

namespace bough::lab {
namespace {

// Over the solved runs of a contender.
std::vector<Point> simulated_curve(const Contender& contender) {
  std::map<double, std::vector<double>> factors;
  for (const auto& [instance, seeds] : contender.rows) {
    for (const auto& [seed, row] : seeds) {
      if (!row->solved()) continue;
      for (const Point each : row->simulated_speed_ups()) factors[each.time].push_back(each.value);
    }
  }
  std::vector<Point> curve;
  if (!factors.empty()) curve.push_back({1, 1});
  for (const auto& [cores, list] : factors) curve.push_back({cores, shifted_geometric_mean(list, 0)});
  return curve;
}

std::vector<Point> measured_curve(const std::vector<Contender>& contenders, const Contender& serial) {
  std::vector<Point> curve;
  for (const Contender& contender : contenders) {
    if (contender.name != serial.name) continue;
    std::vector<double> factors;
    for (const Pairing& pair : pairings(serial, contender)) {
      for (const auto& [seed, row] : pair.one) {
        const RunRow& parallel = *pair.other.at(seed);
        if (row->solved() && parallel.solved()) factors.push_back(row->seconds() / parallel.seconds());
      }
    }
    if (!factors.empty()) curve.push_back({1.0 * contender.threads, shifted_geometric_mean(factors, 0)});
  }
  return curve;
}

// At one number of threads, a figure for each run.
struct Losses {
  std::vector<double> serial;
  std::vector<double> waiting;
  std::vector<double> nodes;  // over those on one thread
  std::vector<double> simulated_serial;
  std::vector<double> simulated_waiting;
};

void add_measured(Losses& losses, const RunRow& one, const RunRow& parallel) {
  const Json* idle = member_of_type(&parallel.json, "idle", Json::Type::object);
  if (idle != nullptr) {
    losses.serial.push_back(number_at(*idle, "serial").value_or(0));
    losses.waiting.push_back(number_at(*idle, "waiting").value_or(0));
  }
  if (one.number("nodes") && parallel.number("nodes")) {
    losses.nodes.push_back(std::max(1.0, *parallel.number("nodes")) / std::max(1.0, *one.number("nodes")));
  }
}

std::map<double, Losses> losses_of(const std::vector<Contender>& contenders, const Contender& serial) {
  std::map<double, Losses> by_threads;
  for (const Contender& contender : contenders) {
    if (contender.name != serial.name) continue;
    for (const Pairing& pair : pairings(serial, contender)) {
      for (const auto& [seed, row] : pair.one) {
        const RunRow& parallel = *pair.other.at(seed);
        if (!row->solved() || !parallel.solved()) continue;
        if (contender.threads > 1) {
          add_measured(by_threads[contender.threads], *row, parallel);
          continue;
        }
        const Json* simulated = row->json.find("simulated_speed_up");
        for (const auto [cores, share] : points_in(simulated, "cores", "serial")) {
          by_threads[cores].simulated_serial.push_back(share);
        }
        for (const auto [cores, share] : points_in(simulated, "cores", "waiting")) {
          by_threads[cores].simulated_waiting.push_back(share);
        }
      }
    }
  }
  return by_threads;
}

std::string mean_share(const std::vector<double>& shares) {
  if (shares.empty()) return "-";
  return fmt::format("{:.1f}%", 100 * std::accumulate(shares.begin(), shares.end(), 0.0) / count_of(shares));
}

}  // namespace

Section scaling(const Study& study, const std::vector<Contender>& contenders) {
  Section section{
      "Thread scaling",
      "The speed-up is the geometric mean of the time on one thread over the time on several, for the runs "
      "solved on both; the efficiency is that per thread. The simulated figures replay the tasks that the "
      "one-thread runs recorded, on cores that never slow each other: they are predictions.",
      {{"configuration", "threads", "speed-up", "efficiency", "simulated speed-up", "simulated efficiency"}}};
  section.headline = true;
  if (study.threads.size() < 2) return section;
  LineChart speed_up{"", "Speed-up", "threads", "speed-up"};
  for (const Contender& serial : contenders) {
    if (serial.threads != 1 || serial.outrun()) continue;
    const std::vector<Point> measured = measured_curve(contenders, serial);
    const std::vector<Point> simulated = simulated_curve(serial);
    speed_up.series.push_back({serial.name, measured});
    speed_up.series.push_back({serial.name + ", simulated", simulated, true});
    std::map<double, std::array<std::optional<double>, 2>> by_threads;
    for (const Point point : measured) by_threads[point.time][0] = point.value;
    for (const Point point : simulated) by_threads[point.time][1] = point.value;
    by_threads.erase(1);
    for (const auto& [threads, factors] : by_threads) {
      std::vector<std::string> line{serial.name, number_text(threads)};
      for (const std::optional<double>& factor : factors) {
        line.insert(line.end(), {figure_text(factor), factor ? figure_text(*factor / threads) : "-"});
      }
      section.table.rows.push_back(std::move(line));
    }
  }
  if (section.table.rows.empty()) return section;
  LineChart efficiency{"", "Efficiency", "threads", "speed-up per thread", speed_up.series};
  for (Series& series : efficiency.series) {
    for (Point& point : series.points) point.value /= point.time;
  }
  const ChartStyle style{.log_x = true, .markers = true, .limits_follow = true};
  section.figures = {{speed_up, style}, {efficiency, style}};
  return section;
}

Section scaling_losses(const Study& study, const std::vector<Contender>& contenders) {
  Section section{"Where the speed-up goes",
                  "Means over the runs that are solved. Serial is the share of all threads' time that is "
                  "idle because there is at "
                  "most one task: while the plant is read, the model is built or the root is alone. Waiting "
                  "is all other idle "
                  "time: for a merge, for the order of the merges, or for open nodes. Extra nodes are over "
                  "those of one thread, "
                  "so a search that repeats has none.",
                  {{"configuration", "threads", "serial", "waiting", "extra nodes", "simulated serial",
                    "simulated waiting"}}};
  section.headline = true;
  if (study.threads.size() < 2) return section;
  for (const Contender& serial : contenders) {
    if (serial.threads != 1 || serial.outrun()) continue;
    for (const auto& [threads, losses] : losses_of(contenders, serial)) {
      const double extra = losses.nodes.empty() ? 0 : shifted_geometric_mean(losses.nodes, 0) - 1;
      section.table.rows.push_back(
          {serial.name, number_text(threads), mean_share(losses.serial), mean_share(losses.waiting),
           losses.nodes.empty() ? "-" : mean_share({extra}), mean_share(losses.simulated_serial),
           mean_share(losses.simulated_waiting)});
    }
  }
  return section;
}

}  // namespace bough::lab
