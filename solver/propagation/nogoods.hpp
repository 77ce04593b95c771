// What the search has learnt from its failures: sets of bounds that no wanted solution meets all at once.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bough/solver/model/bound_change.hpp"

namespace bough {

// Bounds on integer columns, the one that was set last coming first.
using Nogood = std::vector<BoundChange>;
using NogoodList = std::vector<std::shared_ptr<const Nogood>>;

// What one task adds to the pool.
struct NogoodUpdates {
  NogoodList learnt;
  std::vector<std::int64_t> useful;  // the serial numbers of the pool's nogoods that propagated
};

// The nogoods that tasks start with. A task reads an edition, which never changes; only merges touch the
// pool.
class NogoodPool {
 public:
  struct Edition {
    NogoodList nogoods;
    std::vector<std::int64_t> serials;  // rising
  };

  // When the pool is full, the nogoods that have gone longest without use make room.
  void add(const NogoodUpdates& updates);
  // A copy of the pool as it stands, which is made only if there is news.
  const std::shared_ptr<const Edition>& edition();
  void transfer(auto& archive) { archive(latest_, edition_, last_used_, next_serial_); }

 private:
  void evict();

  Edition latest_;
  std::shared_ptr<const Edition> edition_;  // null while it is out of date
  std::vector<std::int64_t> last_used_;     // in serial numbers given out by then
  std::int64_t next_serial_ = 0;
};

}  // namespace bough
