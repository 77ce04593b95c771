// The command from end to end: options, files, signals and exit statuses.
#include <algorithm>
#include <csignal>
#include <set>

#include "bough/tools/job/measures.hpp"
#include "command/workshop.hpp"

using namespace bough;
using namespace bough::testing;

namespace {

const std::string small_plant = "stn-ex1-variable-8h";
constexpr double small_optimum = 1498.5691;
constexpr double small_relaxation = 1730.8688;
// Without these the knapsack may need no tree.
const std::string bare = " --cuts off --presolve off --heuristics off";

struct PlantWorkshop : Workshop {
  PlantWorkshop() {
    link("plant.json", instance_path(small_plant));
    link("trial.so", TRIAL_PLUGIN);
  }
};

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines = split(text, '\n');
  lines.pop_back();
  return lines;
}

int lines_with(const std::string& text, const std::string& part) {
  return static_cast<int>(std::ranges::count_if(lines_of(text), [&](auto& line) { return has(line, part); }));
}

}  // namespace

TEST_CASE_FIXTURE(PlantWorkshop,
                  "solve prints a checked schedule and writes the result that scripts rely on") {
  const Transcript solved = run("solve plant.json --output result.json --threads 2 --statistics");
  for (const char* part :
       {"Objective", "Reactor1", "Checked: valid", "simulated speed-up", "optimal: objective 1498."}) {
    CHECK_MESSAGE(has(solved.out, part), part);
  }
  CHECK(!has(solved.out, "\033"));
  Json result = json("result.json");
  for (const char* key : {"bound", "gap", "relaxation", "nodes", "lp_iterations", "seconds", "seed",
                          "options", "version", "schedule", "statistics"}) {
    CHECK_MESSAGE(!result[key].is_null(), key);
  }
  CHECK(result["format"] == Json(1));
  CHECK(result["instance"].text() == small_plant);
  CHECK(result["family"].text() == "stn");
  CHECK(result["sense"].text() == "max");
  CHECK(result["status"].text() == "optimal");
  CHECK(result["threads"] == Json(2));
  CHECK(result["objective"].number() == doctest::Approx(small_optimum).epsilon(1e-4));
  CHECK(result["bound"].number() >= result["objective"].number());

  Json serial = solve("plant.json --threads 1");
  for (const char* key : {"nodes", "lp_iterations", "schedule"}) {
    CHECK_MESSAGE(serial[key] == result[key], key);
  }

  CHECK(has(run("check plant.json result.json").out, "Checked: valid"));
  CHECK(solve("plant.json --start result.json --node-limit 1")["start_accepted"].boolean());
  CHECK(solve("plant.json --start result.json --time-limit 0")["objective"].number() ==
        doctest::Approx(result["objective"].number()));

  Json shorter = instance_json(small_plant);
  shorter["horizon"] = 6;
  write("shorter.json", to_text(shorter));
  CHECK(has(run("check shorter.json result.json", 1).out, "violation"));
  CHECK(has(run("solve shorter.json --start result.json --node-limit 1 --quiet").err, "was rejected"));

  result["objective"] = 1600;
  write("boast.json", to_text(result));
  CHECK(has(run("check plant.json boast.json", 1).out, "claims 1600"));
}

TEST_CASE_FIXTURE(PlantWorkshop, "an open size is searched, and the limits span all sizes") {
  link("serial.json", instance_path("stn-serial-8h"));
  Json result = solve("serial.json --set time_points=auto --tree tree.jsonl");
  CHECK(result["status"].text() == "optimal");
  CHECK(result["objective"].number() == doctest::Approx(1840.1728).epsilon(1e-4));
  const std::vector<Json>& attempts = result["attempts"].items();
  REQUIRE(attempts.size() > 2);
  double nodes = 0;
  for (const Json& attempt : attempts) nodes += attempt.at("nodes").number();
  CHECK(nodes == result["nodes"].number());
  std::set<double> ids;
  for (const std::string& line : lines_of(read("tree.jsonl"))) {
    CHECK(ids.insert(parse_json(line, "tree").at("id").number()).second);
  }

  const auto last_tree = std::find_if(attempts.rbegin(), attempts.rend(),
                                      [](const Json& attempt) { return attempt.at("nodes").number() > 0; });
  REQUIRE(last_tree != attempts.rend());
  const double limit = nodes - last_tree->at("nodes").number();
  Json stopped = solve(fmt::format("serial.json --set time_points=auto --node-limit {}", limit));
  CHECK(stopped["status"].text() == "node_limit");
  CHECK(stopped["objective"].number() == doctest::Approx(result["objective"].number()).epsilon(1e-4));
}

TEST_CASE_FIXTURE(PlantWorkshop, "a model file is solved, checked, resumed and cut off") {
  CHECK(lines_of(run("solve knapsack.lp --quiet --output result.json").out).size() == 1);
  Json result = json("result.json");
  CHECK(result["objective"].number() == doctest::Approx(knapsack_optimum));
  CHECK(result["family"].is_null());
  CHECK(result["values"].members().size() == 12);
  run("check knapsack.lp result.json");
  CHECK(solve("knapsack.lp --start result.json --node-limit 1" + bare)["objective"] == result["objective"]);
  CHECK(solve("knapsack.lp --start result.json --time-limit 0")["objective"] == result["objective"]);

  for (const char* item : {"a", "b", "c", "d", "e", "f", "g"}) result["values"][item] = 1;
  write("greedy.json", to_text(result));
  CHECK(has(run("check knapsack.lp greedy.json", 1).out, "weight"));
  CHECK(has(run("solve knapsack.lp --start greedy.json").err, "was rejected"));

  Json none = solve(fmt::format("knapsack.lp --cutoff {}", knapsack_optimum + 1));
  CHECK(none["status"].text() == "infeasible");
  CHECK(none.at("objective").is_null());
  CHECK(none.at("values").is_null());
  CHECK(solve("plant.json --time-limit 0")["status"].text() == "time_limit");
}

TEST_CASE_FIXTURE(PlantWorkshop, "an exported model has the instance's relaxation") {
  for (const std::string file : {"model.mps", "model.lp"}) {
    run("export plant.json --formulation paper --output " + file);
    CHECK(solve(file + " --node-limit 0")["relaxation"].number() == doctest::Approx(small_relaxation));
  }
}

TEST_CASE_FIXTURE(PlantWorkshop, "generate repeats with its seed, for every listed family") {
  const std::vector<std::string> listed = lines_of(run("list families").out);
  REQUIRE(listed.size() == families().size());
  for (const std::string& line : listed) {
    const std::string family = split(line, ' ').front();
    const std::string text = run("generate " + family + " --seed 3").out;
    CHECK(make_instance(parse_json(text, family), family).family->name == family);
    CHECK(run("generate " + family + " --seed 3").out == text);
    CHECK(run("generate " + family + " --seed 4").out != text);
    const Parameter size = find_family(family).generator.sizes.list().front();
    CHECK(run(fmt::format("generate {} --seed 3 --{} {}", family, size.name, size.value + 1)).out != text);
  }
}

TEST_CASE_FIXTURE(PlantWorkshop, "a family's rule is the default except where reliability is faster") {
  link("crude.json", instance_path("crude-lee-2"));
  const auto rule = [&](const std::string& options) {
    return solve("crude.json --node-limit 1 " + options)["options"]["branching"].text();
  };
  CHECK(rule("--parameter lookahead=2") == "reliability");
  CHECK(rule("--formulation paper") == "crude-charges");
  CHECK(rule("--branching crude-charges") == "crude-charges");
}

TEST_CASE_FIXTURE(PlantWorkshop, "every listed generic rule and selector reaches the optimum") {
  for (const std::string kind : {"branching", "node-selection"}) {
    for (const std::string& line : lines_of(run("list " + kind + " --plugin trial.so").out)) {
      const std::string name = split(line, ' ').front();
      // These two need the structure that a model file lacks.
      if (has(line, " only)") || name == "signaller" || name == "priority" || name == "chronological") {
        continue;
      }
      Json result = solve(
          fmt::format("knapsack.lp --plugin trial.so --probe-side-effects off --{} {}{}", kind, name, bare));
      CHECK_MESSAGE(result["objective"].number() == doctest::Approx(knapsack_optimum), name);
    }
  }
  Json result = solve("knapsack.lp --plugin trial.so --heuristics trial-zeros --cuts off --presolve off");
  CHECK(at(result, "statistics/heuristics/0/name").text() == "trial-zeros");
  CHECK(at(result, "statistics/heuristics/0/calls") == Json(1));
  // A name that bough has taken since its first release is still the plugin's.
  Json shadowed = solve(
      "knapsack.lp --plugin trial.so --heuristics feasibility-jump --branching wide-strong --parameter "
      "fault=6");
  CHECK(at(shadowed, "statistics/heuristics").items().size() == 1);
  CHECK(at(shadowed, "statistics/heuristics/0/work").number() < 100);
}

TEST_CASE_FIXTURE(PlantWorkshop, "the three tree formats hold the same nodes") {
  const double solved =
      solve("knapsack.lp --branching most-fractional --tree tree.jsonl" + bare)["nodes"].number();
  std::set<double> branched;
  std::vector<Json> nodes;
  for (const std::string& line : lines_of(read("tree.jsonl"))) nodes.push_back(parse_json(line, "tree"));
  for (const Json& node : nodes) {
    if (node.at("fate").text() == "branched") branched.insert(node.at("id").number());
  }
  REQUIRE(solved > 2);
  CHECK(nodes.size() >= solved);
  for (const Json& node : nodes) {
    if (node.at("id") == Json(0)) continue;
    CHECK(branched.contains(node.at("parent").number()));
    CHECK(!node.at("decision").text().empty());
  }
  solve("knapsack.lp --branching most-fractional --tree tree.dot" + bare);
  CHECK(lines_with(read("tree.dot"), " -> ") == count_of(nodes) - 1);
  solve("knapsack.lp --branching most-fractional --tree tree.vbc" + bare);
  CHECK(lines_with(read("tree.vbc"), " N ") == count_of(nodes));
  CHECK(lines_with(read("tree.vbc"), " N 0 ") == 1);
}

TEST_CASE_FIXTURE(PlantWorkshop, "a signal leaves the best schedule in the output file") {
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    std::filesystem::remove(path("result.json"));
    const Transcript ended = run(launch(
        fmt::format("solve plant.json --formulation paper --threads 1 --output result.json --plugin trial.so "
                    "--branching signaller --parameter after_result=1 --parameter signal={}",
                    signal)));
    CHECK((signal == SIGKILL ? ended.signal == SIGKILL : ended.exit == 130));
    CHECK(json("result.json")["status"].text() == "interrupted");
    run("check plant.json result.json");
  }
}

TEST_CASE_FIXTURE(PlantWorkshop, "bad usage is refused before any search, with a remedy") {
  link("stale.so", STALE_PLUGIN);
  write("empty.json", R"({"status": "infeasible", "schedule": null})");
  write("copy.json", read("plant.json"));
  const std::vector<std::pair<std::string, std::string>> cases{
      {"slove plant.json", "did you mean \"solve\""},
      {"solve", "FILE is missing"},
      {"solve plant.json other.json", "unexpected \"other.json\""},
      {"solve missing.json", "missing.json"},
      {"solve plant.json --thread 2", "did you mean \"--threads\""},
      {"solve plant.json -q", "no option -q"},
      {"solve plant.json --threads 0", "from 1 to"},
      {"solve plant.json --threads 1.5", "whole number"},
      {"solve plant.json --time-limit -1", "at least 0"},
      {"solve plant.json --gap nan", "give a number"},
      {"solve plant.json --seed 1 --seed 2", "twice"},
      {"solve plant.json --output", "--output"},
      {"solve plant.json --output --quiet", "needs a value"},
      {"solve plant.json --cuts maybe", "choose from on, off"},
      {"solve plant.json --branching pseudocots", "did you mean \"pseudocost\""},
      {"solve plant.json --branching slug-product", "for the pipeline family"},
      {"solve knapsack.lp --branching task-start", "not for a model file"},
      {"solve plant.json --parameter depth=1", "unknown parameter"},
      {"solve plant.json --tuning cut_round=1", "did you mean \"cut_rounds\""},
      {"solve plant.json --heuristics magic", "no heuristic \"magic\""},
      {"solve plant.json --set time_pints=5", "time_points"},
      {"solve plant.json --output nowhere/result.json", "cannot write"},
      {"solve plant.json --tree nowhere/tree.dot", "cannot write"},
      {"solve copy.json --output ./copy.json", "would overwrite"},
      {"solve plant.json --start plant.json", "no result"},
      {"solve plant.json --plugin knapsack.lp", "cannot be loaded"},
      {"solve plant.json --plugin stale.so", "another version"},
      {"solve plant.json --plugin trial.so --plugin trial.so", "is taken"},
      {"check plant.json empty.json", "holds no schedule"},
      {"export plant.json", "--output is required"},
      {"generate snt", "stn"},
      {"list rules", "branching"}};
  for (const auto& [line, message] : cases) require_refused(line, message);
}

TEST_CASE_FIXTURE(Workshop, "each command has help with examples") {
  const std::string overview = run("--help").out;
  for (const std::string name : {"solve", "check", "export", "generate", "study", "list"}) {
    CHECK(has(overview, "  " + name + " "));
    CHECK(has(run(name + " --help").out, "Examples:\n  bough " + name));
  }
  CHECK(run("--version").out == "bough " + solve("knapsack.lp")["version"].text() + "\n");
}

TEST_CASE("the primal-dual integral is the area under the gap") {
  // No solution for 1 s, unlike signs for 1 s, half for 2 s, a fifth for 5 s, and then closed.
  const std::vector<BoundsAt> history{
      {0.5, 0, infinity, -5}, {1, 0, 100, -5}, {2, 0, 100, 50}, {4, 0, 100, 80}, {9, 0, 90, 90}};
  CHECK(primal_dual_integral(history, 20) == doctest::Approx(4));
  CHECK(primal_dual_integral({}, 3) == 3);
}
