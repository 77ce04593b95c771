// An input file with the options to solve it, read from a command line and checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bough/formulations/plan.hpp"
#include "bough/tools/command/arguments.hpp"

namespace bough {

// An instance or a model file: exactly one of the two is set.
struct Input {
  std::string name;
  std::optional<Instance> instance;
  std::optional<Model> model;
  std::vector<std::string> warnings;

  const Family* family() const { return instance ? instance->family : nullptr; }
};

// The file's extension tells the kind. `overrides` are as for read_instance.
Input read_input(const std::string& path, const std::vector<std::string>& overrides);

struct Job {
  Input input;
  PlanOptions options;
  Json record;           // the options in force, as the result file lists them
  bool diagnose = true;  // explain an infeasible result
};

// Larger whole numbers would not survive a result file, whose numbers are doubles.
inline constexpr std::int64_t largest_whole = (std::int64_t{1} << 53) - 1;
inline constexpr int most_threads = 1024;

// --formulation and --set, which say what model to build.
std::vector<OptionSpec> model_options();
// The options that say how to search, and those that say with what resources and for how long.
std::vector<OptionSpec> method_options();
std::vector<OptionSpec> limit_options();

std::optional<Form> form_of(const Arguments& arguments);
// The form of an instance's one model: that given, or else its usual one. Throws InputError if it does not
// suit.
Form form_for(const Instance& instance, std::optional<Form> form);
// Takes the file from the first operand. Throws InputError for whatever can be found without a search.
Job read_job(const Arguments& arguments);

// The model of a job: an instance's at its first size.
Model model_of(const Input& input, std::optional<Form> wanted);

// For a model file the plan has values, and neither a schedule nor attempts; its start is a result's
// `values`.
Plan run_job(const Job& job);

}  // namespace bough
