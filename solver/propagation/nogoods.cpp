#include "bough/solver/propagation/nogoods.hpp"

#include <algorithm>

#include "bough/solver/model/linear.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {
namespace {

constexpr int pool_capacity = 2000;

}  // namespace

void NogoodPool::add(const NogoodUpdates& updates) {
  const std::vector<std::int64_t>& serials = latest_.serials;
  for (const std::int64_t serial : updates.useful) {
    const auto found = std::ranges::lower_bound(serials, serial);
    if (found != serials.end() && *found == serial) last_used_[found - serials.begin()] = next_serial_;
  }
  if (updates.learnt.empty()) return;
  edition_ = nullptr;
  for (const std::shared_ptr<const Nogood>& nogood : updates.learnt) {
    latest_.nogoods.push_back(nogood);
    latest_.serials.push_back(next_serial_);
    last_used_.push_back(next_serial_++);
  }
  if (count_of(latest_.nogoods) > pool_capacity) evict();
}

const std::shared_ptr<const NogoodPool::Edition>& NogoodPool::edition() {
  if (!edition_) edition_ = std::make_shared<const Edition>(latest_);
  return edition_;
}

void NogoodPool::evict() {
  std::vector<std::int64_t> uses = last_used_;
  const auto quarter = uses.begin() + count_of(uses) / 4;
  std::ranges::nth_element(uses, quarter);
  int kept = 0;
  for (const int k : indices_of(uses)) {
    if (last_used_[k] <= *quarter) continue;
    std::swap(latest_.nogoods[kept], latest_.nogoods[k]);
    latest_.serials[kept] = latest_.serials[k];
    last_used_[kept++] = last_used_[k];
  }
  latest_.nogoods.resize(kept);
  latest_.serials.resize(kept);
  last_used_.resize(kept);
}

}  // namespace bough
