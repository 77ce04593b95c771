#include <fmt/core.h>

#include <mutex>

#include "bough/solver/files/model_file.hpp"
#include "bough/solver/parallel/checkpoint.hpp"
#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/tools/command/commands.hpp"
#include "bough/tools/command/log.hpp"
#include "bough/tools/command/result_output.hpp"
#include "bough/tools/command/watchdog.hpp"
#include "bough/tools/job/job_options.hpp"
#include "bough/tools/job/result_file.hpp"
#include "bough/tools/job/tree_file.hpp"
#include "bough/tools/report/report.hpp"
#include "bough/tools/terminal/terminal.hpp"

namespace bough {
namespace {

class SolveRun {
 public:
  explicit SolveRun(const Arguments& arguments) : arguments_(arguments), quiet_(arguments.has("quiet")) {
    require_outputs(arguments, {"output", "solution", "tree", "report", "checkpoint"});
    require_outputs(arguments, {"report"}, arguments.texts("start"));
    if (arguments.has("solution") && !is_model_file(arguments.operand(0))) {
      throw InputError("--solution is for a model file; --output writes an instance's schedule");
    }
    if (arguments.text("tree") == "-") {
      throw InputError("--tree needs a file, whose extension tells the format");
    }
    for (const char* option : {"output", "solution", "report"}) {
      if (arguments.text(option) == "-" || arguments.text(option) == "/dev/stdout") screen_ = stderr;
    }
    if (const std::optional<std::string> path = arguments.text("output")) {
      if (path->ends_with(".sol")) warn({"--output writes JSON; --solution writes a .sol file"});
      output_.emplace(*path, arguments.text("start"));
    }
  }

  Exit run() {
    const Plan plan = search();
    if (!plan.start_rejection.empty()) {
      complain(fmt::format("the start {} was rejected: {}", job_.options.start_source, plan.start_rejection));
    }
    const double seconds = wall_seconds() - began_;
    if (!quiet_) print(screen_, solution_text(job_.input, plan));
    if (arguments_.has("statistics")) print(screen_, statistics_text(plan));
    hand_over(job_, plan, seconds, true);
    if (tree_) tree_->close();
    if (const std::optional<std::string> path = arguments_.text("report")) {
      if (!plan.result.best) keep_earlier_report(*path);
      deliver(*path, make_report(job_.input, {"result", result_json(job_, plan, seconds, true)}).html);
    }
    return interrupt_ ? Exit::interrupted : Exit::done;
  }

 private:
  Plan search() {
    const double time_limit = arguments_.number("time-limit", 0, infinity).value_or(infinity);
    Watchdog watchdog(began_ + time_limit, interrupt_, [this](Status reason) { return give_up(reason); });
    job_ = read_job(arguments_.operand(0), arguments_);
    warn(job_.input.warnings);
    Options& options = job_.options.search;
    options.interrupt = &interrupt_;
    if (const std::optional<std::string> path = arguments_.text("tree")) {
      tree_.emplace(*path, job_.checkpoint.has_value());
      options.observer.node = [this](const NodeRecord& node) { tree_->add(node); };
    }
    job_.busy = [&watchdog](bool busy) { watchdog.hold_off(busy); };
    if (job_.checkpoint) {
      if (tree_) job_.checkpoint->companion = [this](Archive& archive) { tree_->transfer(archive); };
      job_.checkpoint->in_use = [this](Checkpoint* checkpoint) {
        const std::lock_guard lock(mutex_);
        checkpoint_ = checkpoint;
      };
      job_.checkpoint->complain = [](std::string_view fault) {
        complain(fmt::format("{}. The search goes on", fault));
      };
    }
    const double head_start = wall_seconds() - began_;
    options.time_limit = std::max(0.0, time_limit - head_start);
    log_.emplace(screen_, job_.input, head_start);
    if (!quiet_) {
      print(screen_, opening_line(job_));
      options.observer.note = [this](std::string_view line) { log_->note(line); };
    }
    options.observer.progress = [this](const Progress& now) { note_progress(now); };
    job_.options.improved = [this](const Plan& plan) { note_improvement(plan); };
    is_read_ = true;
    return run_job(job_);
  }

  void note_progress(const Progress& now) {
    if (!quiet_) log_->progress(now);
    const std::lock_guard lock(mutex_);
    latest_.result.nodes = now.nodes;
    latest_.result.lp_iterations = now.pivots;
    // An instance's bound goes with the scope of one model, so it comes only with a whole plan.
    if (job_.input.model) mark_progress(latest_.result, now);
  }

  void note_improvement(const Plan& plan) {
    if (output_ && output_->takes_updates()) {
      output_->update(result_json(job_, plan, wall_seconds() - began_, false));
    }
    const std::lock_guard lock(mutex_);
    latest_ = plan;
  }

  // On the watchdog's thread, while the others may be anywhere.
  int give_up(Status reason) noexcept {
    try {
      const std::lock_guard lock(mutex_);
      if (checkpoint_ != nullptr) checkpoint_->close();
      const Job unread;
      const Job& job = is_read_ ? job_ : unread;
      if (job.input.model) latest_.sense = job.input.model->sense;
      latest_.result.status = reason;
      complain(
          is_read_
              ? "the search did not stop in time, so the result is the last one known, without statistics"
              : "the run was stopped before its input was read");
      hand_over(job, latest_, wall_seconds() - began_, false);
      return static_cast<int>(reason == Status::interrupted ? Exit::interrupted : Exit::done);
    } catch (const std::exception& fault) {
      complain(fault.what());
      return static_cast<int>(Exit::failed);
    }
  }

  void hand_over(const Job& job, const Plan& plan, double seconds, bool finished) {
    if (!quiet_ || screen_ == stdout) {
      print(screen_, (quiet_ ? "" : "\n") + emphasised(screen_, closing_line(job, plan, seconds)) + '\n');
    }
    if (output_) {
      Json result = result_json(job, plan, seconds, finished);
      if (!finished && !plan.result.best && !job.input.model) result["sense"] = Json();
      output_->finish(result);
    }
    if (const std::optional<std::string> path = arguments_.text("solution")) {
      plan.result.best ? deliver(*path, sol_text(*job.input.model, *plan.result.best))
                       : complain(fmt::format("this run has no solution, so {} is not written", *path));
    }
  }

  const double began_ = wall_seconds();
  const std::atomic<bool>& interrupt_ = catch_interrupts();
  const Arguments& arguments_;
  const bool quiet_;
  std::FILE* screen_ = stdout;
  std::optional<ResultOutput> output_;
  std::optional<TreeFile> tree_;
  std::optional<ProgressLog> log_;
  Job job_;
  std::atomic<bool> is_read_ = false;  // job_ changes no more
  std::mutex mutex_;                   // guards the two below
  Plan latest_;
  Checkpoint* checkpoint_ = nullptr;
};

Exit run_solve(const Arguments& arguments) { return SolveRun(arguments).run(); }

}  // namespace

Command solve_command() {
  Syntax syntax{
      "solve",
      "Find and check the best schedule, or solve a model file.\n"
      "FILE is an instance (.json), or a model (.mps or .lp, either gzipped).",
      {"FILE"},
      {{"output", "PATH", "the result as JSON, kept current; - is standard output"},
       {"solution", "PATH", "a model file's solution, as a .sol file"},
       {"report", "PATH", "the schedule in charts, as one self-contained HTML page"},
       {"tree", "PATH", "record every node: JSON Lines, Graphviz (.dot) or VBC (.vbc)"},
       {"statistics", "", "print where the effort went"},
       {"quiet", "", "print only the last line"}},
      {"bough solve instances/stn/stn-ex1-variable-12h.json", "bough solve plant.json --report plant.html",
       "bough solve plant.json --set time_points=auto --time-limit 60 --output result.json",
       "bough solve plant.json --formulation paper --branching pseudocost --statistics",
       "bough solve plant.json --time-limit 3500 --checkpoint plant.checkpoint",
       "bough solve model.mps.gz --threads 4 --quiet --output -"}};
  for (OptionSpec& option : job_options()) syntax.options.push_back(std::move(option));
  return {std::move(syntax), run_solve};
}

}  // namespace bough
