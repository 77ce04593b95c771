#include "bough/solver/parallel/flights.hpp"

#include <algorithm>
#include <utility>

#include "bough/solver/support/archive.hpp"

namespace bough {
namespace {

// A task counts for at least this much work for each one that is in flight. Without such a lookahead, each
// merge would wait until the task that the last one has released is under way.
constexpr Work lookahead_per_flight = 8;

void update_finish(Flight& flight) {
  flight.finish = std::max(flight.earliest, flight.start + flight.meter.work() + 1);
}

}  // namespace

Flight& Flights::add(std::unique_ptr<Task> task, const Alarm& alarm, std::function<void()> passed) {
  Flight& flight = flights_.emplace_back(std::move(task), alarm, std::move(passed));
  flight.start = now_;
  flight.finish = flight.earliest = now_ + lookahead_per_flight * count_of(flights_);
  flight.number = made_++;
  flight.created_after = merges_;
  return flight;
}

void Flights::set_done(Flight& flight, bool whole) {
  flight.done = true;
  flight.whole = whole;
  update_finish(flight);
}

Flights::List::iterator Flights::next_due(bool opportunistic) {
  auto first = flights_.end();
  for (auto flight = flights_.begin(); flight != flights_.end(); ++flight) {
    if (!flight->done || flight->aside) continue;
    if (first == flights_.end() || flight->finish < first->finish) first = flight;
  }
  if (first == flights_.end() || opportunistic) return first;
  for (Flight& other : flights_) {
    if (other.done || other.aside || other.finish > first->finish) continue;
    update_finish(other);
    if (other.finish > first->finish) continue;
    other.meter.call_at(first->finish - other.start);
    return flights_.end();
  }
  return first;
}

void Flights::land(List::iterator flight, List& merged) {
  now_ = std::max(now_, flight->finish);
  ++merges_;
  merged.splice(merged.end(), flights_, flight);
}

void Flights::transfer_clock(Archive& archive) { archive(now_); }

}  // namespace bough
