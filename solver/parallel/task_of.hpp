// Tasks from functions. All that varies between the tasks of a kind is in their order, which is plain data,
// so that a checkpoint can hold a task in flight.
#pragma once

#include <type_traits>
#include <utility>

#include "bough/solver/parallel/task.hpp"
#include "bough/solver/support/archive.hpp"

namespace bough {

// The base of an outcome that is cheaper to make again than to save, such as a model.
struct Unsaved {};

// `run(order, meter)` returns an outcome, and `merge(order, outcome, cost)` takes it in. A checkpoint gets
// `kind` and then the order.
template <class Kind, class Order, class Run, class Merge>
std::unique_ptr<Task> task_of(Kind kind, Order order, Run run, Merge merge, bool aside = false) {
  using Outcome = std::invoke_result_t<Run, const Order&, Meter&>;
  class Made final : public Task {
   public:
    Made(Kind its_kind, Order its_order, Run its_run, Merge its_merge, bool is_aside)
        : kind_(its_kind),
          order_(std::move(its_order)),
          run_(std::move(its_run)),
          merge_(std::move(its_merge)),
          aside_(is_aside) {}

    void run(Meter& meter) override { outcome_ = run_(order_, meter); }
    void merge(Cost cost) override { merge_(order_, outcome_, cost); }
    bool aside() const override { return aside_; }
    void save_order(Archive& archive) const override { archive(kind_, order_); }
    bool transfer_outcome(Archive& archive) override {
      if constexpr (!std::is_base_of_v<Unsaved, Outcome>) archive(outcome_);
      return !std::is_base_of_v<Unsaved, Outcome>;
    }

   private:
    const Kind kind_;
    const Order order_;
    const Run run_;
    const Merge merge_;
    const bool aside_;
    Outcome outcome_{};
  };
  return std::make_unique<Made>(kind, std::move(order), std::move(run), std::move(merge), aside);
}

// Another source's task, whose merge is left to `merge(task, cost)`. A checkpoint gets `label` before the
// task's own order.
template <class Label, class Merge>
std::unique_ptr<Task> wrapped(Label label, std::unique_ptr<Task> task, Merge merge) {
  class Wrapped final : public Task {
   public:
    Wrapped(Label its_label, std::unique_ptr<Task> inner, Merge its_merge)
        : label_(its_label), merge_(std::move(its_merge)), task_(std::move(inner)) {}

    void run(Meter& meter) override { task_->run(meter); }
    void merge(Cost cost) override { merge_(*task_, cost); }
    void save_order(Archive& archive) const override {
      archive(label_);
      task_->save_order(archive);
    }
    bool transfer_outcome(Archive& archive) override { return task_->transfer_outcome(archive); }

   private:
    const Label label_;
    const Merge merge_;
    const std::unique_ptr<Task> task_;
  };
  return std::make_unique<Wrapped>(label, std::move(task), std::move(merge));
}

// The kind, the order or the label where there is nothing to tell.
struct Nothing {};

}  // namespace bough
