#include "bough/solver/support/meter.hpp"

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/pace.hpp"

namespace bough {

bool Alarm::ringing() const {
  return raised.load(std::memory_order_relaxed) || interrupted() ||
         (deadline < infinity && wall_seconds() >= deadline);
}

void Meter::add(Work work, std::int64_t pivots) {
  const Work total = this->work() + work;
  work_.store(total, std::memory_order_relaxed);
  pivots_ += pivots;
  if (parent_ != nullptr) parent_->add(work, pivots);
  if (pace_ != nullptr) pace_->note(total - work, total);
  if (total >= call_at_.load(std::memory_order_relaxed)) {
    call_at(unlimited_work);
    const double began = wall_seconds();
    passed_();
    if (pace_ != nullptr) pace_->pause(wall_seconds() - began);
  }
}

Effort& Effort::operator+=(const Effort& other) {
  calls += other.calls;
  pivots += other.pivots;
  work += other.work;
  seconds += other.seconds;
  yield += other.yield;
  return *this;
}

Stopwatch::Stopwatch(const Meter& meter, Effort& effort)
    : meter_(meter),
      effort_(effort),
      work_(meter.work()),
      pivots_(meter.pivots()),
      seconds_(wall_seconds()) {}

Stopwatch::~Stopwatch() {
  ++effort_.calls;
  effort_.work += meter_.work() - work_;
  effort_.pivots += meter_.pivots() - pivots_;
  effort_.seconds += wall_seconds() - seconds_;
}

}  // namespace bough
