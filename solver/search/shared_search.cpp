#include "bough/solver/search/shared_search.hpp"

#include "bough/solver/search/tree_search.hpp"

namespace bough {

struct SharedSearch::Parts {
  Parts(const Model& model, const Options& options)
      : setup(model, options), search(setup, {.shared = true}) {}

  const SearchSetup setup;
  TreeSearch search;
  bool finished = false;
};

SharedSearch::SharedSearch(const Model& model, const Options& options)
    : parts_(std::make_unique<Parts>(model, options)) {}

SharedSearch::~SharedSearch() = default;

std::unique_ptr<Task> SharedSearch::next(std::int64_t most_nodes) {
  parts_->search.allow(most_nodes);
  std::unique_ptr<Task> task = settled() ? nullptr : parts_->search.next();
  return task ? counted(std::move(task)) : nullptr;
}

std::unique_ptr<Task> SharedSearch::counted(std::unique_ptr<Task> task) {
  return wrapped(Nothing{}, std::move(task), [this](Task& inner, Cost cost) {
    if (settled()) return;
    parts_->search.state().spent.work += cost.work;
    parts_->search.state().spent.pivots += cost.pivots;
    inner.merge(cost);
  });
}

bool SharedSearch::feels_node_limit(std::int64_t most_nodes) {
  parts_->search.allow(most_nodes);
  return parts_->search.feels_node_limit();
}

void SharedSearch::transfer(Archive& archive) { archive(parts_->search, parts_->finished); }

std::unique_ptr<Task> SharedSearch::revive(Archive& archive) {
  return counted(parts_->search.revive(archive));
}

bool SharedSearch::settled() const { return parts_->finished || parts_->search.settled(); }

void SharedSearch::beat(double objective, double gap) {
  if (!settled()) parts_->search.state().beat(parts_->setup.model.direction() * objective, gap);
}

double SharedSearch::bound() const {
  return parts_->setup.model.direction() * parts_->search.state().tree.bounds().dual_bound();
}

std::int64_t SharedSearch::nodes() const { return parts_->search.state().tree.solved_nodes(); }

std::int64_t SharedSearch::claimed_nodes() const { return parts_->search.state().tree.claimed_nodes(); }

std::int64_t SharedSearch::open_nodes() const { return parts_->search.state().tree.open_nodes(); }

Result SharedSearch::finish() {
  parts_->finished = true;
  return parts_->search.finish();
}

}  // namespace bough
