#include "bough/tools/command/job.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bough/formulations/annotation.hpp"
#include "bough/formulations/diagnosis/diagnosis.hpp"
#include "bough/heuristics/heuristics.hpp"
#include "bough/solver/files/model_file.hpp"
#include "bough/solver/model/scaling.hpp"
#include "bough/solver/model/violation.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/tools/command/catalogue.hpp"
#include "bough/tools/command/machine.hpp"
#include "bough/tools/command/result_file.hpp"
#include "bough/tools/render/text.hpp"

namespace bough {
namespace {

// The name of a model file without its folders and extensions.
std::string stem_of(const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  while (is_model_file(name)) name.erase(name.rfind('.'));
  return name;
}

void retune(Tuning& tuning, const std::vector<std::pair<std::string, double>>& changes) {
  Techniques& techniques = tuning.techniques;
  const std::pair<const char*, bool*> switches[] = {{"probing", &tuning.probing},
                                                    {"primal_root", &tuning.primal_root},
                                                    {"small_lps", &techniques.small_lps},
                                                    {"shrink_big_ms", &techniques.shrink_big_ms},
                                                    {"lazy_rows", &techniques.lazy_rows},
                                                    {"keep_weights", &techniques.keep_weights},
                                                    {"early_cutoff", &techniques.early_cutoff},
                                                    {"reduced_cost_fixing", &techniques.reduced_cost_fixing},
                                                    {"nogoods", &techniques.nogoods},
                                                    {"free_rounding", &techniques.free_rounding}};
  Parameters fields{{"cut_rounds", static_cast<double>(tuning.cut_rounds), "", 0, 1000},
                    {"heuristic_share", tuning.heuristic_share, "", 0, 1, false},
                    {"heuristic_lanes", static_cast<double>(tuning.heuristic_lanes), "", 1, 3}};
  for (const auto& [name, on] : switches) fields.add({name, *on ? 1.0 : 0.0, "", 0, 1});
  for (const auto& [name, value] : changes) fields.set(name, value);
  tuning.cut_rounds = fields.whole("cut_rounds");
  tuning.heuristic_share = fields.number("heuristic_share");
  tuning.heuristic_lanes = fields.whole("heuristic_lanes");
  for (const auto& [name, on] : switches) *on = fields.whole(name) == 1;
}

void read_limits(const Arguments& arguments, Options& search) {
  search.threads = static_cast<int>(arguments.whole("threads", 1, most_threads).value_or(available_cores()));
  search.seed = arguments.whole("seed", 0, largest_whole).value_or(0);
  search.time_limit = arguments.number("time-limit", 0, infinity).value_or(search.time_limit);
  search.gap = arguments.number("gap", 0, infinity).value_or(search.gap);
  search.absolute_gap = arguments.number("absolute-gap", 0, infinity).value_or(search.absolute_gap);
  search.node_limit = arguments.whole("node-limit", 0, largest_whole).value_or(search.node_limit);
  search.memory_limit = arguments.number("memory-limit", 1, infinity).value_or(search.memory_limit);
}

void read_heuristics(const Arguments& arguments, const Family* family, PlanOptions& options) {
  const std::string choice = arguments.text("heuristics").value_or("on");
  if (choice == "on") return;
  options.heuristics = choice == "off" ? std::vector<std::string>{} : split(choice, ',');
  std::vector<HeuristicInfo> known = generic_heuristics();
  known.insert(known.end(), options.search.heuristics.begin(), options.search.heuristics.end());
  if (family != nullptr) {
    for (const Family::Heuristic& heuristic : family->heuristics) known.push_back({heuristic.name});
  }
  select_heuristics(std::move(known), options.heuristics);
}

void read_method(const Arguments& arguments, const Family* family, PlanOptions& options) {
  const Catalogue catalogue(arguments.texts("plugin"));
  Options& search = options.search;
  const RuleInfo& usual = family != nullptr ? family->rule : catalogue.rules().front();
  search.branching = catalogue.rule(arguments.text("branching").value_or(usual.name), family);
  for (const auto& [name, value] : arguments.assignments("parameter")) {
    try {
      search.branching->parameters.set(name, value);
    } catch (const InputError& fault) {
      throw InputError(fmt::format("rule \"{}\": {}", search.branching->name, fault.what()));
    }
  }
  search.node_selection =
      catalogue.selector(arguments.text("node-selection").value_or(catalogue.selectors().front().name));
  search.heuristics = catalogue.plugin_heuristics();
  read_heuristics(arguments, family, options);
  search.opportunistic = arguments.has("opportunistic");
  search.record_tasks = !search.opportunistic;
  search.cuts = arguments.on("cuts");
  search.presolve = arguments.on("presolve");
  search.probe_side_effects = arguments.on("probe-side-effects");
  search.cutoff = arguments.number("cutoff", -infinity, infinity);
  options.comparisons = arguments.on("comparisons");
  options.tune = [changes = arguments.assignments("tuning")](Tuning& tuning) { retune(tuning, changes); };
  options.tune(search.tuning);
}

Json record_of(const Arguments& arguments, const Job& job) {
  const Options& search = job.options.search;
  const auto list = [&](std::string_view name) {
    const std::vector<std::string> texts = arguments.texts(name);
    return Json::array({texts.begin(), texts.end()});
  };
  Json parameters = Json::object();
  for (const Parameter& each : search.branching->parameters.list()) parameters[each.name] = each.value;
  Json tuning = Json::object();
  for (const auto& [name, value] : arguments.assignments("tuning")) tuning[name] = value;
  const std::optional<std::string> annotations = arguments.text("annotations");
  Json formulation;
  if (job.input.instance) {
    const std::optional<Form> form = form_to_build(*job.input.instance, job.options);
    formulation = form ? name_of(*form) : "auto";
  }
  return Json::object({{"formulation", formulation},
                       {"set", list("set")},
                       {"annotations", annotations ? Json(*annotations) : Json()},
                       {"branching", search.branching->name},
                       {"parameters", parameters},
                       {"node_selection", search.node_selection->name},
                       {"heuristics", arguments.text("heuristics").value_or("on")},
                       {"cuts", search.cuts},
                       {"presolve", search.presolve},
                       {"probe_side_effects", search.probe_side_effects},
                       {"tuning", tuning},
                       {"opportunistic", search.opportunistic},
                       {"time_limit", search.time_limit},
                       {"node_limit", arguments.has("node-limit") ? Json(search.node_limit) : Json()},
                       {"memory_limit", search.memory_limit},
                       {"gap", search.gap},
                       {"absolute_gap", search.absolute_gap},
                       {"cutoff", search.cutoff},
                       {"start", arguments.has("start") ? Json(job.options.start_source) : Json()},
                       {"plugins", list("plugin")}});
}

std::vector<double> values_of(const Model& model, const Json& values, const std::string& source) {
  return values.is_null() ? std::vector<double>() : read_values(model, values, source);
}

std::vector<Fixing> whole_part(const Model& model, const std::vector<double>& values) {
  std::vector<Fixing> fixings;
  for (const int j : indices_of(values)) {
    if (model.columns[j].whole()) fixings.push_back({Var{j}, std::round(values[j])});
  }
  return fixings;
}

// The search takes only the start's integers, and may be stopped before it has even done that.
void keep_start_if_better(const Model& model, std::vector<double> start, const Options& search, Plan& plan) {
  Result& result = plan.result;
  const Violation violation = violation_of(model, start);
  const std::string& fault = violation.first;
  // What a start gains by the tolerances alone must not replace a verified solution.
  if (fault.empty() && violation.leaks && result.best && !stop_leaks(model, start)) return;
  const double objective = model.objective(start);
  const auto beats = [&](double other) { return model.direction() * (objective - other) < 0; };
  const bool wanted = !search.cutoff || beats(*search.cutoff) || objective == *search.cutoff;
  if (!fault.empty() || !wanted || result.status == Status::unbounded) {
    if (!result.start_accepted)
      plan.start_rejection = fault.empty() ? "it is feasible, but the search did not take it" : fault;
    return;
  }
  result.start_accepted = true;
  if (result.best && !beats(result.best->objective)) return;
  result.best = Solution{start, objective};
  if (result.bound && beats(*result.bound)) result.bound = objective;
  if (result.status == Status::infeasible)
    result.status = Status::unproven;  // it holds only within the tolerances
}

Plan solve_model_file(const Model& model, const PlanOptions& options) {
  Options search = options.search;
  std::vector<HeuristicInfo> offered = generic_heuristics();
  offered.insert(offered.end(), search.heuristics.begin(), search.heuristics.end());
  search.heuristics = select_heuristics(std::move(offered), options.heuristics);
  const std::vector<double> start = values_of(model, options.start, options.start_source);
  search.start = whole_part(model, start);
  search.debug_solution = whole_part(model, values_of(model, options.debug_solution, "the debug solution"));
  Plan plan{.sense = model.sense};
  if (options.improved) {
    search.observer.solution = [&](const Solution& solution, const Progress& now) {
      plan.result.best = solution;
      plan.violation = violation_of(model, solution.values).largest;
      mark_progress(plan.result, now);
      options.improved(plan);
    };
  }
  if (search.observer.note) search.observer.note(describe_size(model));
  plan.result = solve(model, search);
  if (!options.start.is_null()) keep_start_if_better(model, start, search, plan);
  if (plan.result.best) plan.violation = violation_of(model, plan.result.best->values).largest;
  if (plan.result.status == Status::unproven) plan.doubt = describe_scaling(model);
  return plan;
}

}  // namespace

Input read_input(const std::string& path, const std::vector<std::string>& overrides) {
  if (is_model_file(path)) {
    if (!overrides.empty())
      throw InputError(fmt::format("{}: --set needs an instance, not a model file", path));
    Input input{.name = stem_of(path)};
    input.model = read_model(path, &input.warnings);
    return input;
  }
  const Instance instance = read_instance(path, overrides);
  return {.name = instance.name, .instance = instance, .warnings = instance.warnings};
}

std::vector<OptionSpec> model_options() {
  return {{"formulation", "NAME", "paper, tight, discrete (stn only) or auto (default)"},
          {"set", "KEY=VALUE", "a key of the instance's \"model\"; `auto` removes it", true}};
}

std::vector<OptionSpec> method_options() {
  return {{"branching", "NAME", "default: the family's rule; see bough list branching"},
          {"annotations", "PATH", "priorities, choice sets and time order for a model file"},
          {"parameter", "NAME=VALUE", "a parameter of the branching rule", true},
          {"node-selection", "NAME", "see bough list node-selection"},
          {"heuristics", "on|off|NAME,...", "all (default), none or some; see bough list heuristics"},
          {"cuts", "on|off", "cutting planes at the root (default on)"},
          {"presolve", "on|off", "reductions before the search (default on)"},
          {"probe-side-effects", "on|off", "off: strong branching only scores (default on)"},
          {"tuning", "NAME=VALUE", "an effort or a technique's switch, such as cut_rounds=0", true},
          {"comparisons", "on|off", "a family's further solves for baselines (default on)"},
          {"diagnosis", "on|off", "say why there is no solution (default on)"},
          {"opportunistic", "", "threads never wait, and runs no longer repeat"},
          {"absolute-gap", "A", "a distance to the bound that counts as optimal too (default 0)"},
          {"cutoff", "VALUE", "look only for solutions at least this good"},
          {"node-limit", "N", "stop after this many nodes"},
          {"memory-limit", "MB", "stop when the process holds this much"},
          {"plugin", "LIBRARY", "load rules, node selectors and heuristics", true}};
}

std::vector<OptionSpec> limit_options() {
  return {{"threads", "N", "default: all cores"},
          {"seed", "N", "any but 0 (default) also permutes rows and columns"},
          {"time-limit", "S", "wall-clock seconds from the start of the process"},
          {"gap", "G", "relative gap that counts as optimal (default 1e-4)"}};
}

std::optional<Form> form_of(const Arguments& arguments) {
  const std::optional<Form> forms[] = {std::nullopt, Form::tight, Form::paper, Form::discrete};
  return forms[arguments.one_of("formulation", {"auto", "tight", "paper", "discrete"})];
}

Form form_for(const Instance& instance, std::optional<Form> form) {
  return *form_to_build(instance, {.form = form.value_or(instance.problem->usual_form())});
}

Job read_job(const Arguments& arguments) {
  Job job;
  job.options.form = form_of(arguments);
  read_limits(arguments, job.options.search);
  job.input = read_input(arguments.operand(0), arguments.texts("set"));
  if (const std::optional<std::string> path = arguments.text("annotations")) {
    if (!job.input.model)
      throw InputError("--annotations is for a model file; an instance declares its own structure");
    read_annotations(*job.input.model, *path);
  }
  read_method(arguments, job.input.family(), job.options);
  if (const std::optional<std::string> path = arguments.text("start")) {
    job.options.start = read_result(*path).solution_for(job.input);
    job.options.start_source = *path;
  }
  if (const std::optional<std::string> path = arguments.text("debug-solution")) {
    job.options.debug_solution = read_result(*path).solution_for(job.input);
    if (job.input.instance &&
        !check_schedule(*job.input.instance, job.options.debug_solution, *path).valid()) {
      throw InputError(fmt::format("{}: the schedule is not valid; bough check tells why", *path));
    }
  }
  // With a cutoff, `infeasible` does not mean that there is no solution.
  job.diagnose = arguments.on("diagnosis") && !job.options.search.cutoff;
  job.record = record_of(arguments, job);
  return job;
}

Model model_of(const Input& input, std::optional<Form> wanted) {
  if (input.model) return *input.model;
  const Problem& problem = *input.instance->problem;
  const Form form = form_for(*input.instance, wanted);
  Model model = problem.formulate(form, problem.sizing_of(form).first)->model();
  model.name = input.name;
  return model;
}

Plan run_job(const Job& job) {
  Plan plan = job.input.instance ? make_plan(*job.input.instance, job.options)
                                 : solve_model_file(*job.input.model, job.options);
  if (job.diagnose && plan.result.status == Status::infeasible) {
    plan.diagnosis = job.input.instance ? diagnose(*job.input.instance, job.options, plan)
                                        : diagnose(*job.input.model, job.options.search, plan.result);
  }
  return plan;
}

}  // namespace bough
