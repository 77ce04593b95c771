// A method that runs branch and bound on one model after another.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "bough/formulations/stn/combined/method.hpp"
#include "bough/formulations/stn/family_formulations.hpp"

namespace bough::stn {

class TreeMethod : public Method {
 public:
  explicit TreeMethod(SharedState& state);
  ~TreeMethod() override;

  void refresh() final;
  TaskPointer next() final;
  void close() final;
  bool feels_node_limit() final;
  void transfer(Archive& archive) final;
  TaskPointer revive(Archive& archive) final;

 protected:
  struct Subproblem {
    std::string title;                                  // for the log
    std::shared_ptr<const StnFormulation> formulation;  // null for a model without schedules
    std::shared_ptr<const Model> model;                 // the formulation's, if that is set
  };
  // What tells a method's models apart.
  struct Recipe {
    int size = 0;
    TimeGrid grid;
  };

  // The next model. None if there is none for now.
  virtual std::optional<Recipe> choose() = 0;
  // Runs in a task.
  virtual Subproblem build(const Recipe& recipe) const = 0;
  // Of the method's own members.
  virtual void transfer_own(Archive& archive) = 0;
  // Whether only solutions that beat the best schedule are of use.
  virtual bool prunes_by_best() const { return true; }
  // Whether the search is unlikely to find anything, so that its own heuristics would be wasted.
  virtual bool only_proves() const { return false; }
  virtual void take_solution(const Subproblem& problem, const Solution& solution,
                             std::string_view source) = 0;
  // No solution of the model in hand costs less.
  virtual void take_bound(double /*bound*/) {}
  // Whether to leave the model in hand.
  virtual bool outdated() const { return false; }
  virtual void take_result(const Result& /*result*/) {}
  // The model is too large, or does not suit the user's rule. The method then ends.
  virtual void take_refusal(const std::string& reason);

  // On the model in hand.
  Work tree_work() const { return tree_work_; }
  bool retired() const { return retired_; }
  // Keeps a schedule if it is the best, and has it re-timed in any case.
  void offer(const Schedule& schedule, const Solution& solution, std::string_view source);
  // Enters a search in the plan's attempts.
  void record(Form form, int size, const Result& result);

  SharedState& state_;

 private:
  struct Tree;

  enum class Kind { build, search };

  TaskPointer building_task(const Recipe& recipe);
  TaskPointer held(TaskPointer task);
  std::shared_ptr<Tree> prepare(const Recipe& recipe) const;
  Options options_for(const Subproblem& problem) const;
  void plant(std::shared_ptr<Tree> tree);
  void open_search(Tree& tree);
  void count_nodes(bool open);
  void finish();

  std::shared_ptr<Tree> tree_;
  std::shared_ptr<Tree> latest_;  // that one, or else a finished one with tasks in flight
  Work tree_work_ = 0;
  double beaten_ = infinity;  // the cost that the model in hand must beat
  int in_flight_ = 0;
  bool retired_ = false;
};

}  // namespace bough::stn
