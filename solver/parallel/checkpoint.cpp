#include "bough/solver/parallel/checkpoint.hpp"

#include <stdexcept>
#include <utility>

#include "bough/solver/support/archive.hpp"
#include "bough/solver/support/clock.hpp"

namespace bough {

Checkpoint::Checkpoint(double period, Write write)
    : period_(period), write_(std::move(write)), due_at_(wall_seconds() + period) {}

Checkpoint::Companion::Companion(Checkpoint* checkpoint, Transfer transfer) : checkpoint_(checkpoint) {
  if (checkpoint_ != nullptr) checkpoint_->companions_.push_back(std::move(transfer));
}

Checkpoint::Companion::~Companion() {
  if (checkpoint_ != nullptr) checkpoint_->companions_.pop_back();
}

// The stage under way comes last and has no length, so that it is written without a copy in memory.
void Checkpoint::resume(std::string body, bool with_more_nodes) {
  Archive archive(body);
  archive(before_node_limit_, saved_);
  body.erase(0, body.size() - archive.rest().size());
  if (!body.empty()) saved_.push_back(std::move(body));
  if (with_more_nodes && before_node_limit_) saved_ = *std::exchange(before_node_limit_, std::nullopt);
}

void Checkpoint::begin_stage(const Transfer& stage) {
  if (closed_ || finished_.size() >= saved_.size()) return;
  const std::string bytes = std::move(saved_[finished_.size()]);
  Archive archive(bytes);
  transfer(archive, stage);
  if (!archive.rest().empty()) throw std::logic_error("a checkpoint's stage is not the one that is due");
}

bool Checkpoint::is_due() const { return !closed_ && wall_seconds() >= due_at_; }

void Checkpoint::save(const Transfer& stage) {
  // While resumed stages are still to come, the file is ahead of this solve.
  if (finished_.size() + (stage ? 1 : 0) >= saved_.size()) {
    write_([&](Archive& archive) {
      archive(before_node_limit_, finished_);
      if (stage) transfer(archive, stage);
    });
  }
  due_at_ = wall_seconds() + period_;
}

void Checkpoint::save_before_node_limit(const Transfer& stage) {
  before_node_limit_ = finished_;
  before_node_limit_->push_back(bytes_of(stage));
}

void Checkpoint::end_stage(const Transfer& stage) {
  if (closed_) return;
  finished_.push_back(bytes_of(stage));
  if (is_due()) save(nullptr);
}

void Checkpoint::close() {
  const std::scoped_lock lock(closer_mutex_);
  closer_ ? closer_() : stop(nullptr);
}

void Checkpoint::set_closer(std::function<void()> closer) {
  const std::scoped_lock lock(closer_mutex_);
  closer_ = std::move(closer);
}

void Checkpoint::stop(const Transfer& stage) {
  if (!std::exchange(closed_, true)) save(stage);
}

std::string Checkpoint::bytes_of(const Transfer& stage) const {
  std::string bytes;
  Archive archive([&](std::string_view piece) { bytes += piece; });
  transfer(archive, stage);
  archive.flush();
  return bytes;
}

void Checkpoint::transfer(Archive& archive, const Transfer& stage) const {
  stage(archive);
  for (const Transfer& companion : companions_) companion(archive);
}

}  // namespace bough
