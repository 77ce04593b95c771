#include "bough/solver/search/search_state.hpp"

namespace bough {

SearchState::SearchState(const SearchSetup& its_setup, std::function<void()> after_merge)
    : setup(its_setup),
      tree(setup, setup.options.cutoff, setup.options.known_bound,
           [this](const Visit& visit) { reporter.report_node(visit); }),
      reporter(setup, tree, spent),
      after_merge_(std::move(after_merge)),
      seeds_(setup.options.seed) {}

void SearchState::set_root(std::shared_ptr<const Root> root) {
  if (!tree.root()) pseudocosts_ = Pseudocosts(root->indexed->model);
  reporter.add_root(*root);
  tree.set_root(std::move(root));
}

void SearchState::beat(double objective, double gap) {
  if (tree.bounds().beat(objective, gap)) end_merge("", true);
}

Snapshot SearchState::begin_task(TaskKind kind) {
  in_flight_ += kind.aside ? 0 : 1;
  return {.root = tree.root(),
          .bounds = tree.column_bounds(),
          .incumbent = tree.bounds().incumbent(),
          .pseudocosts = pseudocosts_,
          .cutoff = tree.bounds().cutoff(),
          .bound = tree.bounds().dual_bound(),
          .probing_work = probing_work_,
          .tree_work = tree_work_,
          .seed = seeds_.next(),
          .nogoods = nogoods_.edition()};
}

void SearchState::begin_merge(TaskKind kind, TaskData& data) {
  TaskResult& result = data.result;
  in_flight_ -= kind.aside ? 0 : 1;
  tree_work_ += kind.tree_work ? data.work : 0;
  probing_work_ += result.probing_work;
  for (const Observation& observation : result.observations) pseudocosts_.add(observation);
  nogoods_.add(result.nogoods);
  for (const auto& nogood : result.nogoods.learnt) pseudocosts_.add_conflict(*nogood);
  reporter.add_task(result);
  data.improved = result.best && tree.bounds().offer(std::move(*result.best));
}

void SearchState::end_merge(std::string_view source, bool cutoff_fell) {
  if (cutoff_fell) tree.tighten();
  tree.bounds().raise_dual_bound(tree.least_bound());
  reporter.report_progress(source);
  after_merge_();
}

}  // namespace bough
