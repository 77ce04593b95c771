#include "bough/formulations/stn/combined/tree_method.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/solver/parallel/task_of.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/search/shared_search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

constexpr int entries_per_building_work = 5;

}  // namespace

struct TreeMethod::Tree {
  Recipe recipe;
  Subproblem problem;
  Options options;
  bool only_proves = false;
  std::optional<SharedSearch> search;
  // As last added to the state.
  std::int64_t nodes = 0;
  std::int64_t claimed_nodes = 0;
  std::int64_t open_nodes = 0;
  std::unordered_map<std::int64_t, std::int64_t> ids;  // of the nodes with children, among those of all trees
};

TreeMethod::TreeMethod(SharedState& state) : state_(state) {}

TreeMethod::~TreeMethod() = default;

void TreeMethod::refresh() {
  if (!tree_) return;
  SharedSearch& search = *tree_->search;
  const double direction = state_.plant.direction();
  if (prunes_by_best() && state_.cost() < beaten_) {
    beaten_ = state_.cost();
    search.beat(direction * state_.cost(), state_.options.search.gap);
  }
  count_nodes(true);
  take_bound(direction * search.bound());
  if (search.settled() || outdated()) finish();
}

TaskPointer TreeMethod::next() {
  if (!tree_) {
    // The tasks of the last tree cannot be called back, and their work is not to be doubled.
    const std::optional<Recipe> recipe = in_flight_ > 0 || retired_ ? std::nullopt : choose();
    in_flight_ += recipe ? 1 : 0;
    return recipe ? building_task(*recipe) : nullptr;
  }
  TaskPointer task = tree_->search->next(state_.options.search.node_limit - state_.claimed_nodes);
  if (!task) return nullptr;
  ++in_flight_;
  count_nodes(true);
  return held(std::move(task));
}

TaskPointer TreeMethod::held(TaskPointer task) {
  return wrapped(Kind::search, std::move(task), [this, tree = latest_](bough::Task& inner, Cost cost) {
    tree_work_ += cost.work;
    inner.merge(cost);
    if (--in_flight_ == 0) latest_ = tree_;
  });
}

bool TreeMethod::feels_node_limit() {
  return tree_ && tree_->search->feels_node_limit(state_.options.search.node_limit - state_.claimed_nodes);
}

// A model is built again rather than saved.
void TreeMethod::transfer(Archive& archive) {
  transfer_own(archive);
  archive(tree_work_, beaten_, in_flight_, retired_);
  if (!archive.value(latest_ != nullptr)) return;
  const Recipe recipe = archive.value(latest_ ? latest_->recipe : Recipe{});
  if (archive.loading()) latest_ = prepare(recipe);
  Tree& tree = *latest_;
  archive(tree.only_proves, tree.nodes, tree.claimed_nodes, tree.open_nodes);
  transfer_keyed<std::pair<std::int64_t, std::int64_t>>(archive, tree.ids);
  if (archive.loading()) open_search(tree);
  archive(*tree.search);
  if (archive.value(tree_ != nullptr)) tree_ = latest_;
}

TaskPointer TreeMethod::revive(Archive& archive) {
  return archive.value<Kind>() == Kind::build ? building_task(archive.value<Recipe>())
                                              : held(latest_->search->revive(archive));
}

void TreeMethod::close() {
  if (tree_) finish();
}

void TreeMethod::take_refusal(const std::string& reason) { state_.note("a model is left out: " + reason); }

void TreeMethod::offer(const Schedule& schedule, const Solution& solution, std::string_view source) {
  state_.offer(schedule, state_.plant.direction() * solution.objective, source);
  state_.add_draft(operations_of(schedule.batches), source);
}

void TreeMethod::record(Form form, int size, const Result& result) {
  const std::optional<double> objective = result.best ? std::optional(result.best->objective) : std::nullopt;
  const std::optional<double> cutoff =
      beaten_ < infinity ? std::optional(state_.plant.direction() * beaten_) : std::nullopt;
  state_.plan.attempts.push_back(
      {size, result.status, objective, result.nodes, result.seconds, form, cutoff});
}

TaskPointer TreeMethod::building_task(const Recipe& recipe) {
  struct Built : Unsaved {
    std::shared_ptr<Tree> tree;
    std::string refusal;
  };
  const auto run = [this](const Recipe& own, Meter& meter) {
    Built built;
    try {
      built.tree = prepare(own);
      const Model& model = *built.tree->problem.model;
      meter.add(model.matrix.entries() / entries_per_building_work);
      require_solvable(model, built.tree->options);
    } catch (const InputError& fault) {
      built.refusal = fault.what();
    }
    return built;
  };
  const auto merge = [this](const Recipe&, Built& built, Cost) {
    --in_flight_;
    retired_ = !built.refusal.empty();
    retired_ ? take_refusal(built.refusal) : plant(std::move(built.tree));
  };
  return task_of(Kind::build, recipe, run, merge);
}

std::shared_ptr<TreeMethod::Tree> TreeMethod::prepare(const Recipe& recipe) const {
  auto tree = std::make_shared<Tree>();
  tree->recipe = recipe;
  Subproblem& problem = tree->problem = build(recipe);
  if (problem.formulation) problem.model = {problem.formulation, &problem.formulation->model()};
  tree->options = options_for(problem);
  return tree;
}

// The dispatcher and the local search run as methods of their own.
Options TreeMethod::options_for(const Subproblem& problem) const {
  Options options = problem.formulation
                        ? search_options(state_.instance, state_.options, *problem.formulation)
                        : options_for_totals();
  if (problem.formulation && problem.formulation->time_step()) {
    std::erase_if(options.heuristics, [](const HeuristicInfo& each) {
      return each.name == dispatch_name || each.name == local_search_name;
    });
  }
  options.cutoff = state_.options.search.cutoff;
  options.width = state_.options.search.width;
  options.memory_limit = state_.options.search.memory_limit;
  options.observer = {.note = state_.options.search.observer.note};
  return options;
}

void TreeMethod::plant(std::shared_ptr<Tree> tree) {
  state_.note(fmt::format("{}: {}", tree->problem.title, describe_size(*tree->problem.model)));
  tree->only_proves = only_proves();
  open_search(*tree);
  latest_ = tree_ = std::move(tree);
  tree_work_ = 0;
  beaten_ = infinity;
}

void TreeMethod::open_search(Tree& tree) {
  if (tree.only_proves && state_.allows(local_search_name)) tree.options.heuristics.clear();
  tree.options.observer.solution = [this, &tree](const Solution& solution, const Progress& now) {
    take_solution(tree.problem, solution, now.source);
  };
  if (state_.options.search.observer.node) {
    tree.options.observer.node = [this, &tree](NodeRecord record) {
      if (record.fate == Fate::branched) tree.ids[record.id] = state_.next_node_id;
      record.id = state_.next_node_id++;
      if (record.parent >= 0) record.parent = tree.ids.at(record.parent);
      state_.options.search.observer.node(record);
    };
  }
  tree.search.emplace(*tree.problem.model, tree.options);
}

void TreeMethod::count_nodes(bool open) {
  const SharedSearch& search = *tree_->search;
  const auto update = [](std::int64_t& total, std::int64_t& own, std::int64_t now) {
    total += now - own;
    own = now;
  };
  update(state_.nodes, tree_->nodes, search.nodes());
  update(state_.claimed_nodes, tree_->claimed_nodes, open ? search.claimed_nodes() : search.nodes());
  update(state_.open_nodes, tree_->open_nodes, open ? search.open_nodes() : 0);
}

void TreeMethod::finish() {
  count_nodes(false);
  const Result result = tree_->search->finish();
  state_.add_statistics(result.statistics, tree_->problem.formulation ? result.work : 0);
  tree_.reset();
  if (in_flight_ == 0) latest_.reset();
  take_result(result);
}

}  // namespace bough::stn
