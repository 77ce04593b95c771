#include "bough/tools/study/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "bough/tools/study/statistics.hpp"

namespace bough::lab {
namespace {

void add_best_peers(const Study& study, int threads, const std::vector<RunRow>& rows,
                    std::vector<Contender>& into) {
  std::vector<std::string> models;
  for (const Configuration& each : study.configurations) {
    if (each.peer != nullptr && std::ranges::count(models, each.model_text()) == 0) {
      models.push_back(each.model_text());
    }
  }
  const auto rank = [&](const RunRow& row) {
    return std::tuple{!row.solved(), row.rejected(), row.status() == status_outrun,
                      charged_seconds(study, row)};
  };
  for (const std::string& model : models) {
    Contender& best = into.emplace_back(
        Contender{models.size() == 1 ? "best peer" : fmt::format("best peer ({})", model), threads, nullptr});
    for (const RunRow& row : rows) {
      const Configuration& configuration = *row.run.configuration;
      if (row.run.threads != threads || configuration.peer == nullptr ||
          configuration.model_text() != model) {
        continue;
      }
      const RunRow*& holder = best.rows[row.run.instance][row.run.seed];
      if (holder == nullptr || rank(row) < rank(*holder)) holder = &row;
    }
  }
}

void share_first_seed(const Study& study, std::vector<Contender>& contenders) {
  for (Contender& contender : contenders) {
    if (contender.configuration != nullptr && contender.configuration->peer == nullptr) continue;
    for (auto& [instance, seeds] : contender.rows) {
      for (const int seed : study.seeds) seeds.emplace(seed, seeds.begin()->second);
    }
  }
}

}  // namespace

bool Contender::outrun() const {
  for (const auto& [instance, seeds] : rows) {
    for (const auto& [seed, row] : seeds) {
      if (row->status() == status_outrun) return true;
    }
  }
  return false;
}

std::vector<Contender> contenders_of(const Study& study, const std::vector<RunRow>& rows) {
  std::vector<Contender> contenders;
  for (const int threads : study.threads) {
    for (const Configuration& configuration : study.configurations) {
      Contender& contender = contenders.emplace_back(Contender{configuration.name, threads, &configuration});
      for (const RunRow& row : rows) {
        if (row.run.configuration == &configuration && row.run.threads == threads) {
          contender.rows[row.run.instance][row.run.seed] = &row;
        }
      }
    }
    add_best_peers(study, threads, rows, contenders);
  }
  if (!study.repeat_peers) share_first_seed(study, contenders);
  std::erase_if(contenders, [](const Contender& contender) { return contender.rows.empty(); });
  return contenders;
}

double charged_seconds(const Study& study, const RunRow& row) {
  return row.solved() || row.status() == status_outrun ? std::min(row.seconds(), study.time_limit)
                                                       : study.time_limit;
}

double mean_seconds(const Study& study, const Seeds& seeds) {
  std::vector<double> times;
  for (const auto& [seed, row] : seeds) times.push_back(charged_seconds(study, *row));
  return shifted_geometric_mean(times, study.time_shift);
}

std::optional<double> mean_count(const Study& study, const Seeds& seeds, std::string_view key) {
  std::vector<double> counts;
  for (const auto& [seed, row] : seeds) {
    const std::optional<double> count = row->number(key);
    if (!count) return std::nullopt;
    counts.push_back(*count);
  }
  return shifted_geometric_mean(counts, study.node_shift);
}

int solved_count(const Seeds& seeds) {
  return static_cast<int>(
      std::ranges::count_if(seeds, [](const auto& entry) { return entry.second->solved(); }));
}

std::vector<Pairing> pairings(const Contender& one, const Contender& other) {
  std::vector<Pairing> list;
  for (const auto& [instance, seeds] : one.rows) {
    const auto theirs = other.rows.find(instance);
    if (theirs == other.rows.end()) continue;
    Pairing pairing{instance};
    for (const auto& [seed, row] : seeds) {
      if (!theirs->second.contains(seed)) continue;
      pairing.one[seed] = row;
      pairing.other[seed] = theirs->second.at(seed);
    }
    if (!pairing.one.empty()) list.push_back(std::move(pairing));
  }
  return list;
}

}  // namespace bough::lab
