#include "bough/tools/job/job.hpp"

#include <fmt/core.h>

#include "bough/solver/files/model_file.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/tools/job/diagnosis.hpp"
#include "bough/tools/job/solve_model_file.hpp"

namespace bough {
namespace {

// The name of a model file without its folders and extensions.
std::string stem_of(const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  while (is_model_file(name)) name.erase(name.rfind('.'));
  return name;
}

}  // namespace

Input read_input(const std::string& path, const std::vector<std::string>& overrides) {
  if (is_model_file(path)) {
    if (!overrides.empty()) {
      throw InputError(fmt::format("{}: --set needs an instance, not a model file", path));
    }
    Input input{.name = stem_of(path)};
    input.model = read_model(path, &input.warnings);
    return input;
  }
  const Instance instance = read_instance(path, overrides);
  return {.name = instance.name, .instance = instance, .warnings = instance.warnings};
}

Form form_for(const Instance& instance, std::optional<Form> form) {
  return *form_to_build(instance, {.form = form.value_or(instance.problem->usual_form())});
}

Model model_of(const Input& input, std::optional<Form> wanted) {
  if (input.model) return *input.model;
  const Problem& problem = *input.instance->problem;
  const Form form = form_for(*input.instance, wanted);
  Model model = formulate(*input.instance, form, problem.sizing_of(form).first)->model();
  model.name = input.name;
  return model;
}

Plan run_job(const Job& job) {
  Plan plan = job.input.instance ? solve_instance(*job.input.instance, job.options)
                                 : solve_model_file(*job.input.model, job.options);
  if (job.diagnose && plan.result.status == Status::infeasible) {
    plan.diagnosis = job.input.instance ? diagnose(*job.input.instance, job.options, plan)
                                        : diagnose(*job.input.model, job.options.search, plan.result);
  }
  return plan;
}

}  // namespace bough
