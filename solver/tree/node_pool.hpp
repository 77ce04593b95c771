// The open nodes, in two orders: the selector's and that of their bounds. Only merges touch it.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "bough/solver/node/node.hpp"

namespace bough {

// The order of a pool that saves memory.
const std::shared_ptr<const NodeSelector>& depth_first_selector();

class NodePool {
 public:
  explicit NodePool(std::shared_ptr<const NodeSelector> selector) : selector_(std::move(selector)) {}

  int size() const { return count_of(slots_) - count_of(free_); }
  bool empty() const { return size() == 0; }
  // Infinite if the pool is empty.
  double bound() const { return empty() ? infinity : by_bound_.front().key; }
  const Node& best_ranked() const { return slots_[by_rank_.front().slot].node; }

  // Once the bases would outgrow their cache, the node gives up its own and will start from the root's.
  void push(Node node);
  Node pop();
  // Removes the nodes whose bound reaches `cutoff`, showing each to `removed`.
  void prune(double cutoff, const std::function<void(const Node&)>& removed);
  // Drops the bases that the nodes have now, and takes the deepest node first from here on. The pool then
  // grows by no more than the dives in hand.
  void save_memory();
  // A pool that is loaded takes the nodes in its own selector's order.
  void transfer(Archive& archive);

 private:
  struct Slot {
    [[no_unique_address]] Node node;  // lends its padding to the next member
    // When the node was pushed; 0 once it has left, which makes its entries stale.
    std::uint32_t generation = 0;
  };
  struct Entry {
    double key;
    int slot;
    std::uint32_t generation;
  };
  using Heap = std::vector<Entry>;

  bool stale(const Entry& entry) const { return slots_[entry.slot].generation != entry.generation; }
  auto later() const;
  void rank_again();
  Node take(int slot);
  void tidy(Heap& heap, bool thoroughly);

  std::shared_ptr<const NodeSelector> selector_;
  std::deque<Slot> slots_;
  std::vector<int> free_;
  Heap by_rank_;
  Heap by_bound_;
  std::uint32_t clock_ = 0;
  std::int64_t picks_ = 0;
  std::int64_t basis_bytes_ = 0;
};

}  // namespace bough
