#pragma once

#include <functional>
#include <utility>

#include "bough/solver/parallel/scheduler.hpp"

namespace bough {

// A task as two functions over data of its own.
template <class Data>
class TaskOf final : public Task {
 public:
  using Run = std::function<void(Data&, Meter&)>;
  using Merge = std::function<void(Data&)>;

  TaskOf(Data data, Run run, Merge merge, bool aside = false)
      : data_(std::move(data)), run_(std::move(run)), merge_(std::move(merge)), aside_(aside) {}
  void run(Meter& meter) override { run_(data_, meter); }
  void merge() override { merge_(data_); }
  bool aside() const override { return aside_; }

 private:
  Data data_;
  Run run_;
  Merge merge_;
  bool aside_;
};

}  // namespace bough
