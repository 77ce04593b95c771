#include "bough/solver/tree/node_pool.hpp"

#include <algorithm>
#include <utility>

#include "bough/solver/support/archive.hpp"

namespace bough {
namespace {

// A basis counts twice if both siblings are open.
constexpr std::int64_t most_basis_bytes = std::int64_t{128} << 20;

}  // namespace

const std::shared_ptr<const NodeSelector>& depth_first_selector() {
  static const std::vector<SelectorInfo> selectors = node_selectors();
  return std::ranges::find(selectors, "depth-first", &SelectorInfo::name)->selector;
}

// Equal keys go to the entry that was pushed last.
auto NodePool::later() const {
  return [](const Entry& a, const Entry& b) {
    return a.key != b.key ? a.key > b.key : a.generation < b.generation;
  };
}

void NodePool::push(Node node) {
  if (basis_bytes_ > most_basis_bytes) node.basis = nullptr;
  if (node.basis) basis_bytes_ += node.basis->bytes();
  if (free_.empty()) {
    free_.push_back(count_of(slots_));
    slots_.emplace_back();
  }
  const int slot = free_.back();
  free_.pop_back();
  const std::uint32_t generation = ++clock_;
  by_rank_.push_back({selector_->rank(node.summary()), slot, generation});
  by_bound_.push_back({node.bound, slot, generation});
  slots_[slot] = {std::move(node), generation};
  std::ranges::push_heap(by_rank_, later());
  std::ranges::push_heap(by_bound_, later());
}

Node NodePool::pop() {
  const int period = selector_->best_bound_period();
  const bool by_bound = period > 0 && ++picks_ % period == 0;
  Node node = take((by_bound ? by_bound_ : by_rank_).front().slot);
  for (Heap* heap : {&by_rank_, &by_bound_}) tidy(*heap, count_of(*heap) > 100 + size() + size() / 4);
  return node;
}

void NodePool::prune(double cutoff, const std::function<void(const Node&)>& removed) {
  for (const Entry& entry : by_bound_) {
    if (!stale(entry) && entry.key >= cutoff) removed(take(entry.slot));
  }
  for (Heap* heap : {&by_rank_, &by_bound_}) tidy(*heap, true);
}

void NodePool::save_memory() {
  selector_ = depth_first_selector();
  for (Slot& slot : slots_) slot.node.basis = nullptr;
  basis_bytes_ = 0;
  rank_again();
}

Node NodePool::take(int slot) {
  Node node = std::exchange(slots_[slot], {}).node;
  if (node.basis) basis_bytes_ -= node.basis->bytes();
  free_.push_back(slot);
  return node;
}

void NodePool::tidy(Heap& heap, bool thoroughly) {
  if (thoroughly) {
    std::erase_if(heap, [&](const Entry& entry) { return stale(entry); });
    std::ranges::make_heap(heap, later());
  }
  while (!heap.empty() && stale(heap.front())) {
    std::ranges::pop_heap(heap, later());
    heap.pop_back();
  }
}

void NodePool::transfer(Archive& archive) {
  archive(slots_, free_, by_bound_, clock_, picks_, basis_bytes_);
  if (!archive.loading()) return;
  by_rank_ = by_bound_;
  rank_again();
}

void NodePool::rank_again() {
  for (Entry& entry : by_rank_) {
    entry.key = stale(entry) ? 0 : selector_->rank(slots_[entry.slot].node.summary());
  }
  tidy(by_rank_, true);
}

}  // namespace bough
