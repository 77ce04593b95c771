// Peers that run through Python, with a script in the interpreter's place. python_peers.sh runs the real
// ones.
#include "command/study_workshop.hpp"

using namespace bough;
using namespace bough::lab;
using namespace bough::testing;

namespace {

constexpr const char* cp_sat_then_bough = R"({"name": "P", "peer": "cp-sat"}, {"name": "bough"})";
constexpr const char* cp_sat_then_cbc = R"({"name": "P", "peer": "cpsat"}, {"name": "C", "peer": "cbc"})";

struct PythonWorkshop : StudyWorkshop {
  // The optimum is 21, at x = 1 and y = 3.5.
  PythonWorkshop() {
    write("knapsack.lp",
          "Maximize\n gain: 4 x + 2 y + 10\nSubject To\n room: x + y <= 4.5\nBinaries\n x\nEnd\n");
  }
  // It is called as: python3 DRIVER PACKAGE [MODEL OPTION...], and has every package.
  void write_python(const std::string& script) const {
    write_program("python3", "[ -s \"$1\" ] || exit 1\n[ $# = 2 ] && exit 0\n" + script);
  }
  // `objective` is that of the exported minimisation.
  void write_cp_sat(const std::string& status, const std::string& objective,
                    const std::string& solution) const {
    write_python(fmt::format(R"(for last; do :; done; printf '{}' >"${{last#--solution=}}"
      printf '#1 0.01s best:-10 next:[-30,-10] main\nDriver version: 9.15\nDriver status: {}\n'
      printf 'Driver objective: {}\nDriver seconds: 0.02\nDriver processor seconds: 0.03\n')",
                             solution, status, objective));
  }
  void write_optimum(double optimum, const std::string& configurations) const {
    write("study.json", fmt::format(R"({{"instances": [{{"file": "knapsack.lp", "optimum": {}}}],
      "configurations": [{}], "race": true}})",
                                    optimum, configurations));
  }
  // The stored row of a configuration.
  Json row_of(const std::string& configuration) const {
    for (const auto& file : std::filesystem::directory_iterator(path("out/rows"))) {
      if (file.path().extension() != ".json") continue;
      Json row = read_json(file.path());
      if (row.at("configuration").text() == configuration) return row;
    }
    return {};
  }
  void require_marked(const Transcript& study, const std::string& status, const std::string& message) const {
    INFO(study.out, study.err);
    CHECK(study.exit == 0);
    CHECK(row_of("P").at("status").text() == status);
    CHECK(column("status").starts_with(status));
    for (const std::string& text : {study.out, read("out/runs.csv"), read("out/report.html")}) {
      CHECK(has(text, message));
      CHECK(!has(text, "disagree"));
    }
    CHECK(has(study.out, "count as unsolved"));
    CHECK(has(study.out, "0/1"));
  }
};

}  // namespace

TEST_CASE_FIXTURE(PythonWorkshop, "a right answer of CP-SAT counts, with the driver's times") {
  write_study(cp_sat_then_bough);
  write_cp_sat("OPTIMAL", "-21", "x 1\\ny 3.5\\n");
  CHECK(!has(run_with_stand_ins().out, "Warning"));
  CHECK(column("status") == "optimal optimal");
  const Json row = row_of("P");
  CHECK(row.at("version").text() == "cp-sat 9.15");
  CHECK(row.at("seconds").number() == 0.02);
  CHECK(row.at("cpu_seconds").number() == 0.03);
  CHECK(row.at("process_seconds").number() > 0);
  CHECK(row.at("incumbents") ==
        parse_json(R"([{"seconds": 0.01, "objective": 10}, {"seconds": 0.02, "objective": 21}])", ""));
}

TEST_CASE_FIXTURE(PythonWorkshop, "an answer of CP-SAT that fails the check is invalid") {
  write_study(cp_sat_then_bough);
  for (const auto& [solution, message] : {std::pair{"x 1\\ny 4\\n", "row room is 5"},
                                          {"x 1\\ny 3\\n", "its objective is 20"},
                                          {"z 1\\n", "no column z"},
                                          {"", "holds no solution"}}) {
    write_cp_sat("OPTIMAL", "-22", solution);
    require_marked(run_with_stand_ins(" --repeat P"), "invalid", message);
    CHECK(column("objective") == " 21");
    CHECK(row_of("P").at("claimed_objective").number() == 22);
    CHECK(row_of("P").at("incumbents").items().empty());
  }
  write_cp_sat("MODEL_INVALID", "", "");
  require_marked(run_with_stand_ins(" --repeat P"), "invalid", "cannot state the model");
}

TEST_CASE_FIXTURE(PythonWorkshop, "a false proof of CP-SAT is marked once a later run shows it") {
  write_study(cp_sat_then_bough);
  write_cp_sat("OPTIMAL", "-20", "x 1\\ny 3\\n");
  require_marked(run_with_stand_ins(), "differs", "optimal 20, but bough found 21");
  CHECK(row_of("P").at("claimed_status").text() == "optimal");
  require_marked(run_with_stand_ins(" --merge --configuration P"), "differs", "bough found 21");
  write_cp_sat("INFEASIBLE", "", "");
  require_marked(run_with_stand_ins(" --repeat P"), "differs", "infeasible, but bough found 21");
}

TEST_CASE_FIXTURE(PythonWorkshop, "a mark goes when the known optimum is corrected") {
  write_cp_sat("OPTIMAL", "-21", "x 1\\ny 3.5\\n");
  write_optimum(25, R"({"name": "P", "peer": "cp-sat"})");
  require_marked(run_with_stand_ins(), "differs", "the known optimum is 25");
  write_optimum(21, R"({"name": "P", "peer": "cp-sat"})");
  CHECK(!has(run_with_stand_ins(" --merge").out, "Warning"));
  CHECK(row_of("P").at("status").text() == "optimal");
}

TEST_CASE_FIXTURE(PythonWorkshop, "only a confirmed answer of CP-SAT stops the other peers of a race") {
  write_program("cbc", "/bin/sleep 0.3; echo 'Result - Optimal solution found'; echo 'Objective value: -21'");
  write_cp_sat("OPTIMAL", "-20", "x 1\\ny 3\\n");
  write_study(cp_sat_then_cbc, R"(, "race": true)");
  const std::string summary = run_with_stand_ins().out;
  CHECK(column("status") == "differs optimal");
  CHECK(has(summary.substr(summary.find("best peer")), "1/1"));
  write_cp_sat("OPTIMAL", "-21", "x 1\\ny 3.5\\n");
  write_optimum(21, cp_sat_then_cbc);
  run_with_stand_ins(" --repeat P --repeat C");
  CHECK(column("status") == "optimal outrun");
}

TEST_CASE_FIXTURE(PythonWorkshop, "a slow import loses no race, and the driver's alarm does") {
  write_study(
      R"({"name": "C", "peer": "cbc"}, {"name": "H", "peer": "highs"}, {"name": "S", "peer": "scip"})",
      R"(, "race": true)");
  write_program("cbc", "echo 'Result - Optimal solution found'; echo 'Objective value: -21'");
  write_python(R"(case "$*" in *pyscipopt*--stop-after=0.0001*) kill -ALRM $$;; esac; /bin/sleep 0.3
    printf '  Status  Optimal\n  Primal bound  -21\nDriver seconds: 0.0001\nDriver processor seconds: 0\n')");
  run_with_stand_ins();
  CHECK(column("status") == "optimal optimal outrun");
  CHECK(column("seconds").ends_with(" 0.0001 0.0001"));
}

TEST_CASE_FIXTURE(PythonWorkshop, "a program comes before a package, and a missing peer has a remedy") {
  write_study(
      R"({"name": "H", "peer": "highs"}, {"name": "P", "peer": "cp-sat"}, {"name": "C", "peer": "cbc"})");
  const std::string without_python = run_with_stand_ins().err;
  CHECK(has(without_python, "there is no python3; set BOUGH_PYTHON"));
  CHECK(has(without_python, "apt-get install coinor-cbc"));
  write_program("bare", "exit 1");
  CHECK(has(run_with_stand_ins("", "./bare").err, "./bare -m pip install highspy"));
  write_cp_sat("NOT_SOLVED", "", "");
  write_program("highs", "echo '  Status  Time limit reached'");
  run_with_stand_ins();
  CHECK(column("status") == "time_limit time_limit");
  CHECK(row_of("H").find("process_seconds") == nullptr);
}
