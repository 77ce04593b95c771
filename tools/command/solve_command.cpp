#include <fmt/core.h>

#include <condition_variable>
#include <mutex>
#include <thread>

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/solver/support/output_file.hpp"
#include "bough/tools/command/commands.hpp"
#include "bough/tools/command/log.hpp"
#include "bough/tools/command/result_file.hpp"
#include "bough/tools/command/terminal.hpp"
#include "bough/tools/command/tree_file.hpp"
#include "bough/tools/report/report.hpp"

namespace bough {
namespace {

// Keeps a file current from a thread of its own, so that the search never waits for a disk.
class BackgroundFile {
 public:
  explicit BackgroundFile(std::string path) : path_(std::move(path)), writer_([this] { write_each(); }) {}
  // Finishes the write under way, and the latest one asked for.
  ~BackgroundFile() {
    {
      const std::lock_guard lock(mutex_);
      closing_ = true;
    }
    news_.notify_one();
    writer_.join();
  }

  // From any thread.
  void replace(Json content) {
    const std::lock_guard lock(mutex_);
    latest_ = std::move(content);
    news_.notify_one();
  }

 private:
  Json take() {
    std::unique_lock lock(mutex_);
    news_.wait(lock, [this] { return closing_ || !latest_.is_null(); });
    return std::exchange(latest_, Json());
  }

  void write_each() {
    bool warned = false;
    for (Json content = take(); !content.is_null(); content = take()) {
      try {
        write_atomically(path_, to_text(content));
      } catch (const std::exception& fault) {
        if (!std::exchange(warned, true)) complain(fmt::format("{}; the search goes on", fault.what()));
      }
    }
  }

  const std::string path_;
  std::mutex mutex_;
  std::condition_variable news_;
  Json latest_;
  bool closing_ = false;
  std::thread writer_;
};

// While it runs, `output` holds the best result so far, unless it is a stream, which takes only one.
Plan run_keeping_current(Job& job, const std::optional<std::string>& output, double began) {
  if (!output || *output == "-" || is_stream(*output)) return run_job(job);
  BackgroundFile file(*output);
  job.options.improved = [&](const Plan& plan) {
    file.replace(result_json(job, plan, wall_seconds() - began, false));
  };
  Plan plan = run_job(job);
  job.options.improved = nullptr;
  return plan;
}

Exit run_solve(const Arguments& arguments) {
  const double began = wall_seconds();
  const std::atomic<bool>& interrupt = catch_interrupts();
  Job job = read_job(arguments);
  Options& search = job.options.search;
  search.interrupt = &interrupt;

  require_outputs(arguments, {"output", "tree", "report"});
  require_outputs(arguments, {"report"}, arguments.texts("start"));
  const std::optional<std::string> report = arguments.text("report");
  const std::optional<std::string> output = arguments.text("output");
  std::optional<TreeFile> tree;
  if (const std::optional<std::string> path = arguments.text("tree")) {
    if (*path == "-") throw InputError("--tree needs a file, whose extension tells the format");
    tree.emplace(*path);
    search.observer.node = [&](const NodeRecord& node) { tree->add(node); };
  }

  const auto is_stdout = [](const auto& path) { return path == "-" || path == "/dev/stdout"; };
  std::FILE* screen = is_stdout(output) || is_stdout(report) ? stderr : stdout;
  const bool quiet = arguments.has("quiet");
  const double head_start = wall_seconds() - began;
  ProgressLog log(screen, head_start);
  if (!quiet) {
    print(screen, opening_line(job));
    search.observer.progress = [&](const Progress& now) { log.progress(now); };
    search.observer.note = [&](std::string_view line) { log.note(line); };
  }
  search.time_limit = std::max(0.0, search.time_limit - head_start);

  const Plan plan = run_keeping_current(job, output, began);
  const double seconds = wall_seconds() - began;

  if (!plan.start_rejection.empty()) {
    complain(fmt::format("the start {} was rejected: {}", job.options.start_source, plan.start_rejection));
  }
  if (!quiet) print(screen, solution_text(job.input, plan));
  if (arguments.has("statistics")) print(screen, statistics_text(plan));
  if (!quiet || screen == stdout) {
    print(screen, (quiet ? "" : "\n") + emphasised(screen, closing_line(job, plan, seconds)) + '\n');
  }
  if (output) deliver(*output, to_text(result_json(job, plan, seconds, true)));
  if (tree) tree->close();
  if (report) {
    deliver(*report, make_report(job.input, {"result", result_json(job, plan, seconds, true)}).html);
  }
  return interrupt ? Exit::interrupted : Exit::done;
}

}  // namespace

Command solve_command() {
  Syntax syntax{
      "solve",
      "Find and check the best schedule, or solve a model file.\n"
      "FILE is an instance (.json), or a model (.mps or .lp, either gzipped).",
      {"FILE"},
      {{"output", "PATH", "the result as JSON, kept current; - is standard output"},
       {"report", "PATH", "the schedule in charts, as one self-contained HTML page"},
       {"start", "RESULT", "resume from the schedule of an earlier result"},
       {"tree", "PATH", "record every node: JSON Lines, Graphviz (.dot) or VBC (.vbc)"},
       {"debug-solution", "RESULT", "name the first step that removes this optimum"},
       {"statistics", "", "print where the effort went"},
       {"quiet", "", "print only the last line"}},
      {"bough solve instances/stn/stn-ex1-variable-12h.json", "bough solve plant.json --report plant.html",
       "bough solve plant.json --set time_points=auto --time-limit 60 --output result.json",
       "bough solve plant.json --formulation paper --branching pseudocost --statistics",
       "bough solve model.mps.gz --threads 4 --quiet --output -"}};
  for (const auto& group : {limit_options(), model_options(), method_options()}) {
    syntax.options.insert(syntax.options.end(), group.begin(), group.end());
  }
  return {std::move(syntax), run_solve};
}

}  // namespace bough
