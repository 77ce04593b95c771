// Builds a model as a list of named blocks, each with its rows and what it knows about them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

// The name of a row or column: {"eq4_one_start", "Reactor1", 3} reads eq4_one_start(Reactor1,3).
class Label {
 public:
  template <class... Index>
  Label(std::string_view name, const Index&... index) : text_(name) {
    (append(index), ...);
    if (sizeof...(index) > 0) text_ += ')';
  }
  std::string take() && { return std::move(text_); }

 private:
  void append(int index);
  void append(std::string_view index);

  std::string text_;
  bool open_ = false;
};

class ModelBuilder {
 public:
  explicit ModelBuilder(std::string name = "");
  // Goes on from a copy of a model, as a heuristic does to restrict it.
  explicit ModelBuilder(Model model);

  // Declares a kind of decision, or finds it again, for use in a Tag.
  int role(std::string_view name, int priority = 0);

  Var continuous(Label label, double lower = 0, double upper = infinity, Tag tag = {});
  Var integer(Label label, double lower, double upper, Tag tag = {});
  Var binary(Label label, Tag tag = {});
  // Narrows the bounds of a column; a Var that does not exist is ignored.
  void bound(Var var, double lower, double upper);

  // The rows that follow belong to this block.
  void block(std::string_view name);
  // The same for rows that break symmetry or remove dominated solutions.
  void dominance_block(std::string_view name);

  // Rows that hold for every value of their columns (no terms, or no finite side) are left out.
  void add(Label label, const Constraint& constraint, RowUse use = RowUse::always);
  // Orders interchangeable resources by falling load.
  void order_interchangeable(std::string_view name, const std::vector<LinearSum>& loads);

  // Declarations add no rows: the blocks must enforce what they state. Vars that do not exist are skipped.
  void declare_choice(Label label, const std::vector<Var>& binaries, Tag tag = {});
  void declare_sum(Label label, const std::vector<Var>& integers, Tag tag = {});
  void declare_link(Var on, Var amount);

  // Each replaces the objective.
  void minimise(const LinearSum& objective);
  void maximise(const LinearSum& objective);

  const Model& model() const { return model_; }
  Model build() &&;

 private:
  Var add_column(Label label, Column column, Tag tag);
  void set_objective(Sense sense, const LinearSum& objective);
  void close_block();

  Model model_;
  int block_ = -1;
  double block_opened_ = 0;
  std::vector<Term> terms_;
};

}  // namespace bough
