// Keeps the statistics of a search, and tells the observer of its progress. Only merges touch it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bough/solver/parallel/scheduler.hpp"
#include "bough/solver/search/search_setup.hpp"
#include "bough/solver/tree/tree.hpp"

namespace bough {

class Reporter {
 public:
  Reporter(const SearchSetup& setup, const Tree& tree, const Spent& spent);

  void add_root(const Root& root);
  void add_task(const TaskResult& result);
  void set_separators(std::vector<Effort> separators) { statistics_.separators = std::move(separators); }
  // `source` says who has found a new incumbent, and is empty if there is none.
  void report_progress(std::string_view source);
  void report_node(const Visit& visit) const;

  // All of the result but its status and its relaxation.
  Result close(std::vector<Effort> heuristics);
  void transfer(Archive& archive);

 private:
  std::string describe(const Node& node) const;

  const SearchSetup& setup_;
  const Tree& tree_;
  const Spent& spent_;
  const double started_;
  bool has_bound_ = false;
  double last_report_ = 0;
  Statistics statistics_;
};

}  // namespace bough
