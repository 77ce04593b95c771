#include "bough/tools/study/peer_row.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "bough/solver/files/file_names.hpp"
#include "bough/solver/files/model_file.hpp"
#include "bough/solver/files/solution_file.hpp"
#include "bough/solver/model/violation.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/tools/study/agreement.hpp"
#include "bough/tools/support/text.hpp"

namespace bough::lab {
namespace {

// Empty if it is a solution with that objective, which is in the sense of the study's instance.
std::string fault_of(const SolutionFile& solution, const Run& run, double claimed) {
  const Model model = model_for_peer(run);
  const std::vector<std::string> names = file_column_names(model);
  std::unordered_map<std::string_view, int> columns;
  for (const int j : indices_of(names)) columns[names[j]] = j;
  std::vector<double> values(names.size());
  for (const SolutionFile::Entry& entry : solution.entries) {
    const auto column = columns.find(entry.name);
    if (column == columns.end()) return fmt::format("the model has no column {}", printable(entry.name));
    values[column->second] = entry.value;
  }
  const Violation violation = violation_of(model, values, solution.uncertain);
  if (!violation.first.empty()) return printable(violation.first);
  const double objective = (model.sense == run.instance->sense ? 1 : -1) * model.objective(values);
  if (std::abs(objective - claimed) <= agreement * std::max(1.0, std::abs(objective))) return "";
  return fmt::format("its objective is {}", number_text(objective));
}

}  // namespace

Model model_for_peer(const Run& run) {
  if (run.configuration->solves_peer_model(*run.instance)) return read_model(run.instance->peer_model);
  const Job job = run.configuration->job_for(*run.instance);
  return model_of(job.input, job.options.form);
}

void take_log(RunRow& row, const std::string& log) {
  const Run& run = row.run;
  const Peer& peer = *run.configuration->peer;
  const PeerAnswer answer = peer.read_log(log);
  const auto in_own_sense = [&](std::optional<double> value) {
    return value && run.instance->sense == Sense::maximise ? std::optional(-*value) : value;
  };
  Json& json = row.json;
  if (const std::optional<DriverTimes> times = read_driver_times(log)) {
    json["seconds"] = times->seconds;
    json["cpu_seconds"] = times->cpu_seconds;
  }
  json["version"] = answer.version.empty() ? peer.name : peer.name + ' ' + answer.version;
  json["status"] = answer.status;
  if (answer.status == status_invalid) json["message"] = "it cannot state the model in whole numbers";
  json["objective"] = in_own_sense(answer.objective);
  json["bound"] = in_own_sense(answer.bound);
  json["nodes"] = answer.nodes;
  std::vector<Point> incumbents = answer.incumbents;
  for (Point& point : incumbents) point.value = *in_own_sense(point.value);
  row.take_incumbents(std::move(incumbents));
  const bool given = run.configuration->solves_peer_model(*run.instance);
  json["options"] =
      Json::object({{"model", given ? run.instance->peer_model : run.configuration->model_text()}});
}

void check_solution(RunRow& row, const std::string& path) {
  const std::string status = row.status();
  const std::optional<double> claimed = row.number("objective");
  if (!claimed && status != "optimal") return;
  std::string fault;
  try {
    const SolutionFile solution = parse_solution(contents_of(path), path.substr(path.rfind('/') + 1));
    fault = claimed ? fault_of(solution, row.run, *claimed) : "it has no objective";
  } catch (const InputError& error) {
    fault = printable(error.what());
  }
  if (fault.empty()) return;
  row.json["status"] = status_invalid;
  row.json["claimed_status"] = status;
  row.json["claimed_objective"] = claimed;
  row.json["message"] = fmt::format("its solution of {} fails the check: {}", number_text(claimed), fault);
  row.forget_solutions();
}

}  // namespace bough::lab
