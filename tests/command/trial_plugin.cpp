// A node selector, a heuristic, and a rule that sends its process a signal in the middle of a search, or
// misbehaves.
#include <unistd.h>

#include <csignal>
#include <stdexcept>

#include "bough/tools/plugin.hpp"

namespace {

using namespace bough;

class BreadthFirst final : public NodeSelector {
 public:
  double rank(const NodeSummary& node) const override { return node.depth; }
  bool plunge(const NodeSummary& /*child*/, const SearchSummary& /*search*/) const override { return false; }
};

class Signaller final : public Rule {
 public:
  explicit Signaller(const Parameters& parameters)
      : signal_(parameters.whole("signal")), awaits_result_(parameters.whole("after_result") == 1) {}

  std::optional<Decision> choose(NodeView& node) const override {
    if (awaits_result_ && node.cutoff() == infinity) return std::nullopt;
    for (int tries = 0; awaits_result_ && tries < 5000 && access("result.json", F_OK) != 0; ++tries) {
      usleep(1000);
    }
    std::raise(signal_);
    return std::nullopt;
  }

 private:
  int signal_;
  bool awaits_result_;
};

class Rogue final : public Rule {
 public:
  enum Fault { gap, both_halves, no_column, exception, foreign_exception, stuck, invented_gain };

  explicit Rogue(const Parameters& parameters) : fault_(parameters.whole("fault")) {}

  std::optional<Decision> choose(NodeView& node) const override {
    Decision decision = node.split(node.candidates().front());
    std::vector<BoundChange>& up = decision.children[Decision::up].changes;
    for (int j = 0; fault_ == gap && j < node.model().column_count(); ++j) {
      up.push_back(BoundChange::at_least(j, node.upper()[j]));
    }
    if (fault_ == both_halves) up = decision.children[Decision::down].changes;
    if (fault_ == no_column) up.push_back(BoundChange::at_most(1'000'000, 0));
    if (fault_ == exception) throw std::out_of_range("no such item");
    if (fault_ == foreign_exception) throw fault_;
    while (fault_ == stuck && node.cutoff() < infinity) pause();
    if (fault_ == invented_gain && node.probe(decision, 100).gain[0] > 1000) {
      throw std::logic_error("invented");
    }
    return decision;
  }

 private:
  int fault_;
};

Again propose_zeros(HeuristicContext& context) {
  context.propose(std::vector<double>(context.model().columns.size()));
  return Again::never;
}

}  // namespace

BOUGH_PLUGIN(plugin) {
  plugin.selectors.push_back({"trial-breadth", "the shallowest node", std::make_shared<BreadthFirst>()});
  plugin.heuristics.push_back({"trial-zeros", "does nothing at all", Needs::nothing, propose_zeros});
  // The first release left these two names free.
  plugin.heuristics.push_back({"feasibility-jump", "the plugin's own", Needs::nothing, propose_zeros});
  plugin.rules.push_back(
      describe<Rogue>("wide-strong", "the plugin's own", {{"fault", Rogue::invented_gain, ""}}));
  plugin.rules.push_back(
      describe<Rogue>("rogue", "misbehaves if asked", {{"fault", Rogue::invented_gain, "which way"}}));
  plugin.rules.push_back(describe<Signaller>(
      "signaller", "raises a signal",
      {{"signal", SIGKILL, "its number"}, {"after_result", 0, "first wait until result.json is there"}}));
}
