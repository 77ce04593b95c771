// The columns that both forms have, under the paper's names, and the blocks that they share.
// Points count from 0 in the code and from 1 in labels, as in the paper.
#pragma once

#include <vector>

#include "bough/formulations/stn/plant.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::stn {

// The roles of the decisions, by which the branching rule knows them.
namespace role {
inline constexpr const char* count = "batch count";
inline constexpr const char* start = "task start";
inline constexpr const char* release = "task release";
inline constexpr const char* tank = "tank content";
// No column has this one. It marks a model on a grid.
inline constexpr const char* grid = "time grid";
}  // namespace role

int count_role(ModelBuilder& model);
int start_role(ModelBuilder& model);
int release_role(ModelBuilder& model);
int tank_role(ModelBuilder& model);

// Declares the batch counts of each task, recipe and unit, given the starts of each task.
void declare_batch_counts(ModelBuilder& model, const Plant& plant,
                          const std::vector<std::vector<Var>>& starts);

struct Variables {
  // Adds the times of the points, with eq. 1 and 2.
  Variables(ModelBuilder& model, const Plant& plant, int point_count);

  Indices points() const { return Indices(N); }
  // Interval n lies between the points n and n + 1.
  Indices intervals() const { return Indices(N - 1); }
  int last() const { return N - 1; }

  int N;
  std::vector<Var> T;           // the time of a point
  Grid<2> Ws;                   // (task, point): a batch starts
  Grid<2> Wf;                   // (task, point): a batch is released
  Grid<2, LinearSum> Bs;        // (task, point): the size of the batch that starts
  Grid<2, LinearSum> Bf;        // (task, point): the size of the batch that is released
  Grid<2, LinearSum> SS;        // (state, point): sales
  std::vector<LinearSum> left;  // for each state, its stock at the last point
  std::vector<Grid<2>> V;       // for each tank, (place in its list of states, point): it holds that state
};

struct BuiltModel {
  Model model;
  Variables variables;
};

BuiltModel build_paper(const Plant& plant, int points);
BuiltModel build_tight(const Plant& plant, int points);

// Create Ws(i, n) and Wf(i, n), with their tags.
void add_start(ModelBuilder& model, const Plant& plant, Variables& v, int i, int n);
void add_release(ModelBuilder& model, const Plant& plant, Variables& v, int i, int n);

LinearSum starts_on(const Unit& unit, const Variables& v, int n);
LinearSum releases_on(const Unit& unit, const Variables& v, int n);
LinearSum produced(const State& state, const Variables& v, int n);
LinearSum consumed(const State& state, const Variables& v, int n);

// Eq. 3.
void add_time_order(ModelBuilder& model, const Variables& v, RowUse use);
// Creates V, with the second eq. 38.
void add_tanks(ModelBuilder& model, const Plant& plant, Variables& v);
// The stock and sales of one state, of which its own storage holds `capacity`: eq. 7, 8, 39 and 40. An
// unlimited state has neither.
void add_stock(ModelBuilder& model, const Plant& plant, Variables& v, int s, double capacity);
// Eq. 41, and the objective 11* or 11'. The paper has no costs but changeovers, and no end values.
void add_demands_and_objective(ModelBuilder& model, const Plant& plant, const Variables& v,
                               const LinearSum& changeover_cost);
// Declares the batch counts and each unit's choice of a task at a point.
void declare_structure(ModelBuilder& model, const Plant& plant, const Variables& v);

}  // namespace bough::stn
