#include "bough/tools/study/peers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include "bough/tools/support/text.hpp"

namespace bough::lab {
namespace {

constexpr double peers_infinity = 1e20;

// What follows `label` on the first line that starts with it, from its first word on.
std::string_view after(std::string_view log, std::string_view label) {
  const std::size_t found = log.starts_with(label) ? 0 : log.find(fmt::format("\n{}", label));
  if (found == std::string_view::npos) return {};
  log.remove_prefix(log.find(label, found) + label.size());
  log = log.substr(0, log.find('\n'));
  return log.substr(std::min(log.size(), log.find_first_not_of(" :")));
}

std::string word_after(std::string_view log, std::string_view label) {
  return split(after(log, label), ' ').front();
}

std::optional<double> number_after(std::string_view log, std::string_view label) {
  const std::optional<double> number = parse_number(word_after(log, label));
  return number && std::abs(*number) < peers_infinity ? number : std::nullopt;
}

// The status of the first phrase that the text holds.
std::string status_in(std::string_view text,
                      std::initializer_list<std::pair<const char*, const char*>> phrases) {
  for (const auto& [phrase, status] : phrases) {
    if (text.find(phrase) != std::string_view::npos) return status;
  }
  return "";
}

std::vector<std::string> words_of(std::string_view line, char separator) {
  std::vector<std::string> words = split(line, separator);
  for (std::string& word : words) std::erase(word, ' ');
  if (separator == ' ') std::erase(words, "");
  return words;
}

// `time` may have letters around its number, and is in seconds unless it ends in m or h.
void add_incumbent(std::vector<Point>& incumbents, std::string_view time, std::string_view objective) {
  const std::size_t first = time.find_first_of("0123456789");
  if (first == std::string_view::npos) return;
  const double unit = time.ends_with('m') ? 60 : (time.ends_with('h') ? 3600 : 1);
  const std::optional<double> seconds =
      parse_number(time.substr(first, time.find_last_of("0123456789") + 1 - first));
  const std::optional<double> value = parse_number(objective.substr(0, objective.find('*')));
  if (seconds && value && std::abs(*value) < peers_infinity) incumbents.push_back({unit * *seconds, *value});
}

// " T  12  3  4  25.00%  8.5  9  5.56%  0  0  0  130  1.2s": the share explored, the bound, the incumbent.
std::vector<Point> highs_incumbents(std::string_view log) {
  std::vector<Point> incumbents;
  for (const std::string& line : split(log, '\n')) {
    const std::vector<std::string> words = words_of(line, ' ');
    const auto explored =
        std::ranges::find_if(words, [](const std::string& word) { return word.ends_with('%'); });
    if (words.end() - explored > 3 && words.back().ends_with('s')) {
      add_incumbent(incumbents, words.back(), explored[2]);
    }
  }
  return incumbents;
}

// Its table has a head that names the columns.
std::vector<Point> scip_incumbents(std::string_view log) {
  std::vector<Point> incumbents;
  std::size_t column = 0;
  for (const std::string& line : split(log, '\n')) {
    const std::vector<std::string> cells = words_of(line, '|');
    if (const auto head = std::ranges::find(cells, "primalbound"); head != cells.end()) {
      column = head - cells.begin();
    } else if (column > 0 && column < cells.size()) {
      // The first letter of a line is the mark of a heuristic, which may be a digit.
      add_incumbent(incumbents, std::string_view(line).substr(1, line.find('|') - 1), cells[column]);
    }
  }
  return incumbents;
}

// "Cbc0012I Integer solution of 9 found by DiveCoefficient after 3 iterations and 0 nodes (0.12 seconds)"
std::vector<Point> cbc_incumbents(std::string_view log) {
  std::vector<Point> incumbents;
  for (const std::string& line : split(log, '\n')) {
    const std::vector<std::string> words = words_of(line, ' ');
    if (words.size() > 6 && words[1] == "Integer" && words[2] == "solution" && words.back() == "seconds)") {
      add_incumbent(incumbents, words[words.size() - 2], words[4]);
    }
  }
  return incumbents;
}

std::vector<std::string> highs_arguments(const PeerCall& call) {
  // Its tree search uses further threads only with parallel=on.
  return split(fmt::format("--options_file {} --time_limit {} --threads {} --parallel {} --random_seed {} {}",
                           call.settings, call.time_limit, call.threads, call.threads > 1 ? "on" : "off",
                           call.seed, call.model),
               ' ');
}

// It would leave a second copy of its log in the user's working folder.
std::string highs_settings(const PeerCall& call) {
  return fmt::format("mip_rel_gap = {}\nlog_file = /dev/null\n", call.gap);
}

PeerAnswer read_highs(std::string_view log) {
  const bool is_mip = !after(log, "  Status").empty();
  return {status_in(after(log, is_mip ? "  Status" : "Model status"),
                    {{"Optimal", "optimal"},
                     {"infeasible or unbounded", "infeasible_or_unbounded"},
                     {"Infeasible", "infeasible"},
                     {"Unbounded", "unbounded"},
                     {"Time limit", "time_limit"}}),
          word_after(log, "Running HiGHS"),
          number_after(log, is_mip ? "  Primal bound" : "Objective value"),
          number_after(log, "  Dual bound"),
          number_after(log, "  Nodes "),
          highs_incumbents(log)};
}

// Its tree search is serial.
std::vector<std::string> scip_arguments(const PeerCall& call) {
  return {"-c",
          fmt::format("set limits time {} set limits gap {} set randomization randomseedshift {} read {} "
                      "optimize quit",
                      call.time_limit, call.gap, call.seed, call.model)};
}

PeerAnswer read_scip(std::string_view log) {
  PeerAnswer answer{
      status_in(after(log, "SCIP Status"), {{"optimal solution", "optimal"},
                                            {"gap limit", "optimal"},
                                            {"infeasible or unbounded", "infeasible_or_unbounded"},
                                            {"infeasible", "infeasible"},
                                            {"unbounded", "unbounded"},
                                            {"time limit", "time_limit"},
                                            {"memory limit", "memory_limit"}}),
      word_after(log, "SCIP version"),
      number_after(log, "Primal Bound"),
      number_after(log, "Dual Bound"),
      number_after(log, "Solving Nodes"),
      scip_incumbents(log)};
  // After restarts: "Solving Nodes : 1 (total of 35 nodes in 3 runs)".
  const std::string_view nodes = after(log, "Solving Nodes");
  if (const std::size_t total = nodes.find("total of"); total != std::string_view::npos) {
    answer.nodes = number_after(nodes.substr(total), "total of");
  }
  return answer;
}

std::vector<std::string> cbc_arguments(const PeerCall& call) {
  // Its limit counts the processor time of all threads unless it is told otherwise.
  std::string line =
      fmt::format("{} -timeMode elapsed -seconds {} -ratioGap {}", call.model, call.time_limit, call.gap);
  if (call.threads > 1) line += fmt::format(" -threads {}", call.threads);
  if (call.seed != 0) line += fmt::format(" -randomCbcSeed {0} -randomSeed {0}", call.seed);
  return split(line + " -solve", ' ');
}

PeerAnswer read_cbc(std::string_view log) {
  const std::string_view result = after(log, "Result -");
  PeerAnswer answer{status_in(result, {{"Optimal", "optimal"},
                                       {"infeasible", "infeasible"},
                                       {"unbounded", "unbounded"},
                                       {"time limit", "time_limit"}}),
                    word_after(log, "Version"),
                    number_after(log, "Objective value"),
                    number_after(log, "Lower bound"),
                    number_after(log, "Enumerated nodes"),
                    cbc_incumbents(log)};
  if (result.empty()) {  // it never began a tree
    answer.status = status_in(log, {{"Problem is infeasible", "infeasible"},
                                    {"Problem is unbounded", "unbounded"},
                                    {"Pre-processing says infeasible", "infeasible_or_unbounded"},
                                    {"\nOptimal objective", "optimal"}});
    answer.objective = number_after(log, "Optimal objective");
  }
  return answer;
}

// "#3  0.53s best:223.24 next:[216.2,223.2] main"
std::vector<Point> cp_sat_incumbents(std::string_view log) {
  constexpr std::string_view label = "best:";
  std::vector<Point> incumbents;
  for (const std::string& line : split(log, '\n')) {
    const std::vector<std::string> words = words_of(line, ' ');
    if (words.size() > 2 && words[0].starts_with('#') && parse_number(words[0].substr(1)) &&
        words[2].starts_with(label)) {
      add_incumbent(incumbents, words[1], words[2].substr(label.size()));
    }
  }
  return incumbents;
}

// It has no tree whose nodes could be counted. It calls a model invalid if a row has no solution in integers.
PeerAnswer read_cp_sat(std::string_view log) {
  return {.status = status_in(after(log, "Driver status"), {{"OPTIMAL", "optimal"},
                                                            {"INFEASIBLE", "infeasible"},
                                                            {"FEASIBLE", "time_limit"},
                                                            {"NOT_SOLVED", "time_limit"},
                                                            {"UNKNOWN_STATUS", "time_limit"},
                                                            {"MODEL_INVALID", "invalid"}}),
          .version = word_after(log, "Driver version"),
          .objective = number_after(log, "Driver objective"),
          .bound = number_after(log, "Driver bound"),
          .incumbents = cp_sat_incumbents(log)};
}

}  // namespace

const std::vector<Peer>& peers() {
  static const std::vector<Peer> list{
      {.name = "highs",
       .arguments = highs_arguments,
       .read_log = read_highs,
       .settings = highs_settings,
       .package = "highspy"},
      {.name = "scip", .arguments = scip_arguments, .read_log = read_scip, .package = "pyscipopt"},
      {.name = "cbc", .arguments = cbc_arguments, .read_log = read_cbc, .debian_package = "coinor-cbc"},
      {.name = "cp-sat", .read_log = read_cp_sat, .package = "ortools", .exact = false}};
  return list;
}

std::vector<std::string> driver_arguments(const PeerCall& call, double stop_after,
                                          const std::string& solution) {
  std::vector<std::string> words =
      split(fmt::format("{} --threads={} --seed={} --time-limit={} --gap={} --stop-after={}", call.model,
                        call.threads, call.seed, call.time_limit, call.gap, stop_after),
            ' ');
  if (!solution.empty()) words.push_back("--solution=" + solution);
  return words;
}

std::optional<DriverTimes> read_driver_times(std::string_view log) {
  const std::optional<double> seconds = number_after(log, "Driver seconds");
  const std::optional<double> cpu_seconds = number_after(log, "Driver processor seconds");
  if (!seconds || !cpu_seconds) return std::nullopt;
  return DriverTimes{*seconds, *cpu_seconds};
}

}  // namespace bough::lab
