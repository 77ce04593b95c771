// A search that is killed and resumed, against one that was never stopped.
#include <csignal>

#include "bough/solver/support/random.hpp"
#include "bough/tools/job/checkpoint_head.hpp"
#include "bough/tools/job/result_file.hpp"
#include "command/study_workshop.hpp"

using namespace bough;
using namespace bough::testing;

namespace {

// All of a result that must repeat.
std::string outcome_of(Json result) {
  Json counts = Json::array();
  for (const char* list : {"phases", "heuristics", "separators"}) {
    for (const Json& each : result.at("statistics").at(list).items()) {
      for (const char* key : {"calls", "pivots", "work", "yield"}) counts.push(each.at(key));
    }
  }
  for (const char* key : {"statistics", "seconds", "threads", "options", "resumed_after"}) result.erase(key);
  if (result.find("attempts") != nullptr) {
    for (Json& attempt : result["attempts"].items()) attempt.erase("seconds");
  }
  return to_text(result) + to_line(counts);
}

std::string nodes_in(const std::string& tree) {
  std::string nodes;
  for (const std::string& line : split(tree, '\n')) nodes += line.substr(0, line.find("\"thread\"")) + '\n';
  return nodes;
}

struct Resuming : StudyWorkshop {
  // Kills the solve at seeded points, on any number of threads, until one run gets to the end.
  void require_same_after_kills(const std::string& input, std::uint64_t seed) const {
    INFO(input);
    const Json whole = solve(input + " --threads 2");
    const std::string tree = nodes_in(read("tree.jsonl"));
    std::filesystem::remove(path("saved"));
    Random random(seed);
    for (double patience = whole.at("seconds").number() / 12;; patience *= 1.1) {
      lab::Launch again =
          launch(fmt::format("solve {} --threads {} --checkpoint saved --checkpoint-period {} --output -",
                             input, random.between(1, 5), patience / 10));
      again.kill_after = random.uniform(0.01, 0.02 + 2 * patience);
      const Transcript transcript = run(again);
      if (transcript.signal == SIGKILL) continue;
      REQUIRE_MESSAGE(transcript.exit == 0, transcript.err);
      CHECK(outcome_of(parse_json(transcript.out, "stdout")) == outcome_of(whole));
      break;
    }
    CHECK(nodes_in(read("tree.jsonl")) == tree);
    // The checkpoint of a finished search gives its result again.
    const Json last = solve(input + " --checkpoint saved");
    CHECK(outcome_of(last) == outcome_of(whole));
    CHECK(number_at(last, "resumed_after") > 0);
  }

  void require_refusal(const std::string& line, const std::string& message) const {
    require_refused(line + " --quiet", message);
  }

  void link_instance(const std::string& name) const { link(name + ".json", instance_path(name)); }
};

TEST_CASE_FIXTURE(Resuming, "after many kills, a plant of each family ends with the same tree and counts") {
  std::uint64_t seed = 0;
  for (const char* name : {"stn-ex3-14h", "pipeline-ex2", "blend-15-running", "energy-ex3-ct11",
                           "crude-lee-4", "lube-4", "shipping-10-rush"}) {
    link_instance(name);
    require_same_after_kills(fmt::format("{}.json --tree tree.jsonl", name), ++seed);
  }
}

TEST_CASE_FIXTURE(Resuming, "so do a model file, rising sizes, a large plant and the combined search") {
  for (const char* name : {"crude-lee-2", "stn-ex1-constant-8h", "stn-ex1-constant-24h", "stn-chu-3"}) {
    link_instance(name);
  }
  run("export crude-lee-2.json --output model.mps");
  run("generate lube --products 48 --seed 2 --output large.json");
  std::uint64_t seed = 100;
  for (const char* input :
       {"model.mps --width 3 --seed 4", "stn-ex1-constant-8h.json --formulation tight --set time_points=auto",
        "large.json --gap 0.1", "stn-chu-3.json --node-limit 300",
        "stn-ex1-constant-24h.json --node-limit 400 --tree tree.jsonl"}) {
    require_same_after_kills(input, ++seed);
  }
}

TEST_CASE_FIXTURE(Resuming, "a search is saved at each kind of stop") {
  link_instance("stn-ex3-14h");
  const std::string plain = "stn-ex3-14h.json --threads 2";
  const std::string input = plain + " --checkpoint saved";
  const Json whole = solve(plain);
  const double part = whole.at("seconds").number() / 3;
  for (const std::string& limit : {fmt::format(" --time-limit {}", part), std::string(" --time-limit 0"),
                                   std::string(" --memory-limit 1"), std::string(" --node-limit 40")}) {
    INFO(limit);
    std::filesystem::remove(path("saved"));
    solve(input + limit);
    const Json resumed = solve(input);
    CHECK(outcome_of(resumed) == outcome_of(whole));
    CHECK(resumed.find("resumed_after") != nullptr);
  }

  std::filesystem::remove(path("saved"));
  lab::Launch stopped = launch("solve " + input);
  stopped.words.insert(stopped.words.begin(), {"/usr/bin/timeout", std::to_string(0.05 + part)});
  run(stopped);
  CHECK(outcome_of(solve(input)) == outcome_of(whole));
}

TEST_CASE_FIXTURE(Resuming, "a search is saved at its time limit even while its only thread is stuck") {
  link("trial.so", TRIAL_PLUGIN);
  const Json stuck = solve(
      "knapsack.lp --plugin trial.so --branching rogue --parameter fault=5 --heuristics trial-zeros --cuts "
      "off "
      "--time-limit 0.3 --threads 1 --checkpoint saved");
  CHECK(stuck.at("statistics").is_null());
  CHECK(read_result(path("saved")).objective == stuck.at("objective").number());
  run("check knapsack.lp saved");
}

TEST_CASE_FIXTURE(Resuming, "a resumed search has all that was found, without any time of its own") {
  link_instance("stn-ex1-variable-12h-n9");
  const std::string input = "stn-ex1-variable-12h-n9.json --checkpoint saved --node-limit 600";
  const Json first = solve(input);
  const Json second = solve(input + " --time-limit 0.25");
  for (const char* key : {"nodes", "objective", "bound", "schedule"}) CHECK(second.at(key) == first.at(key));
  CHECK(second.at("statistics").at("simulated_speed_up").items().empty());
  require_refusal("solve stn-ex1-variable-12h-n9.json --checkpoint saved --node-limit 500",
                  "a higher --node-limit");
}

TEST_CASE_FIXTURE(Resuming, "another run's checkpoint is refused with the reason, and still gives a start") {
  const std::string input = "solve knapsack.lp --checkpoint saved";
  run(input);
  const std::string saved = read("saved");
  std::string other = knapsack;
  write("other.lp", other.replace(other.find("230"), 3, "231"));
  require_refusal("solve other.lp --checkpoint saved", "saved: the checkpoint is of another instance");
  require_refusal(input + " --seed 3", "seed was 0, and is now 3");
  require_refusal(input + " --width 2", "width was 1, and is now 2");
  require_refusal(input + " --branching random", "--start saved");
  require_refusal(input + " --output saved", "would overwrite");
  require_refusal("solve knapsack.lp --checkpoint other.lp", "this is no checkpoint");
  require_refusal("solve knapsack.lp --checkpoint none/saved", "create its folder");
  require_refusal("solve knapsack.lp --checkpoint-period 5", "needs --checkpoint");

  write("another-build", contents_of(BOUGH_PROGRAM) + "\n");
  std::filesystem::permissions(path("another-build"), std::filesystem::perms::owner_all);
  lab::Launch another = launch(input);
  another.words.front() = path("another-build");
  CHECK(has(run(another).err, "another build"));
  CHECK(read("saved") == saved);

  const Json started = solve("other.lp --start saved --node-limit 0");
  CHECK(started.at("start_accepted").boolean());
  CHECK(started.at("objective").number() == knapsack_optimum);
}

TEST_CASE_FIXTURE(Resuming, "a checkpoint that is cut short or damaged anywhere is refused") {
  run("solve knapsack.lp --checkpoint saved");
  const std::string saved = read("saved");
  const int head = static_cast<int>(saved.find('\n', checkpoint_mark.size()));
  Random random(1);
  for (const int round : Indices(40)) {
    const int place = round < 2 ? 0 : random.below(round % 4 < 2 ? head : count_of(saved));
    std::string damaged = saved;
    damaged[place] = static_cast<char>(damaged[place] ^ (1 << random.below(8)));
    write("damaged", round % 2 == 0 ? saved.substr(0, place) : damaged);
    require_refusal("solve knapsack.lp --checkpoint damaged", round % 2 == 0 ? "truncated" : "corrupt");
    if (place <= head) continue;
    CHECK(solve("knapsack.lp --start damaged --node-limit 0").at("objective").number() == knapsack_optimum);
  }
}

TEST_CASE_FIXTURE(Resuming, "a run goes on with its first start, even if the output has replaced that") {
  link_instance("lube-4");
  run("solve lube-4.json --node-limit 1 --output result.json");
  const Json whole = solve("lube-4.json --start result.json");
  run("solve lube-4.json --start result.json --checkpoint saved --output result.json");
  CHECK(outcome_of(solve("lube-4.json --start result.json --checkpoint saved")) == outcome_of(whole));
}

TEST_CASE_FIXTURE(Resuming,
                  "a study that is killed goes on within its run, or afresh from a bad checkpoint") {
  link_instance("stn-ex3-14h");
  write(
      "study.json",
      R"({"instances": ["stn-ex3-14h.json"], "configurations": [{"name": "bough"}], "checkpoint_period": 0.02})");
  const std::string nodes = number_text(solve("stn-ex3-14h.json").at("nodes").number());
  for (const bool damaged : {false, true}) {
    std::filesystem::remove_all(path("out"));
    const auto checkpoints = [&] {
      std::vector<std::filesystem::path> found;
      std::error_code missing;
      for (const auto& file : std::filesystem::directory_iterator(path("out/results"), missing)) {
        if (file.path().extension() == ".checkpoint") found.push_back(file.path());
      }
      return found;
    };
    lab::Launch killed = launch("study study.json --output out");
    for (killed.kill_after = 0.05; checkpoints().empty(); killed.kill_after *= 1.2)
      REQUIRE(run(killed).signal == SIGKILL);
    if (damaged) std::filesystem::resize_file(checkpoints().front(), 100);
    CHECK(has(run("study study.json --output out").err, "starts afresh") == damaged);
    CHECK(column("nodes") == nodes);
    const Json result = read_json(std::filesystem::directory_iterator(path("out/results"))->path());
    CHECK((result.find("resumed_after") == nullptr) == damaged);
    CHECK(checkpoints().empty());
  }
}

}  // namespace
