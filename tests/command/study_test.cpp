// Studies: the statistics against known values, names as text, and whole runs.
#include <algorithm>
#include <cmath>

#include "bough/tools/render/chart.hpp"
#include "bough/tools/render/latex.hpp"
#include "bough/tools/study/agreement.hpp"
#include "bough/tools/study/primal_gaps.hpp"
#include "bough/tools/study/profiles.hpp"
#include "bough/tools/study/sections.hpp"
#include "bough/tools/study/statistics.hpp"
#include "command/study_workshop.hpp"

using namespace bough;
using namespace bough::lab;
using namespace bough::testing;
using doctest::Approx;
using Numbers = std::vector<double>;

TEST_CASE("shifted geometric means and profiles, worked by hand") {
  CHECK(shifted_geometric_mean(Numbers{1, 7}, 1) == Approx(3));
  CHECK(shifted_geometric_mean(Numbers{1, 10, 100}, 0) == Approx(10));
  std::string steps;
  for (const Point each : performance_profile({4, 1, infinity, 1}, 8)) {
    steps += fmt::format("{},{} ", each.time, each.value);
  }
  CHECK(steps == "1,0.5 4,0.5 4,0.75 8,0.75 ");
}

TEST_CASE("the signed-rank test gives known p-values") {
  // Darwin's fifteen pairs of maize plants: a rank sum of 24, which 676 of the 2^15 signings do not exceed.
  CHECK(signed_rank_p(Numbers{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75}) ==
        Approx(0.041259765625));
  CHECK(signed_rank_p(Numbers{1, 2, 3, 4, 5, 6, 0}) == Approx(2.0 / 64));
  // Ranks 1.5, 1.5, 3 and 4: three of the sixteen signings give at most 1.5.
  CHECK(signed_rank_p(Numbers{-1, 1, 2, 3}) == Approx(6.0 / 16));
  CHECK(signed_rank_p(Numbers{0, 0}) == 1);
  // All tied, it is the sign test: 80 or fewer heads in 200 tosses have a two-sided chance of 0.0057.
  Numbers tosses(200, 1);
  std::fill_n(tosses.begin(), 80, -1);
  CHECK(std::abs(signed_rank_p(tosses) - 0.0057) < 0.0012);
}

TEST_CASE("the interval of a ratio is that of the normal theory for a large sample") {
  Numbers above;
  for (const int k : Indices(100)) above.push_back(2 * std::exp(k % 2 == 0 ? 0.5 : -0.5));
  const Ratio ratio = paired_ratio(above, Numbers(100, 1), 0);
  CHECK(ratio.value == Approx(2));
  CHECK(ratio.low == Approx(2 * std::exp(-1.96 * 0.05)).epsilon(0.01));
  CHECK(ratio.high == Approx(2 * std::exp(1.96 * 0.05)).epsilon(0.01));
}

TEST_CASE("the best peer is chosen instance by instance, and an unsolved run counts as the limit") {
  const Study study{.instances = {{"p", "", "stn"}, {"q", "", "lube"}},
                    .configurations = {{"ours"}, {"one", &peers()[0]}, {"two", &peers()[1]}},
                    .threads = {1},
                    .seeds = {0},
                    .time_limit = 63};
  const Numbers seconds{1, 7, 0.1, 1, 40, 31};
  std::vector<RunRow> rows;
  for (const Run& run : runs_of(study)) {
    rows.push_back({run, Json::object({{"seconds", seconds[rows.size()]},
                                       {"status", rows.size() == 2 ? "crashed" : "optimal"}})});
  }
  const std::vector<Section> sections = sections_of(study, contenders_of(study, rows));
  CHECK(sections[0].table.rows[2][4] == "44.25");  // sqrt(64 * 32) - 1
  REQUIRE(sections[1].title == "Against best peer");
  std::string ratios;
  for (const auto& row : sections[1].table.rows) ratios += fmt::format("{} {}, ", row[2], row[6]);
  CHECK(ratios == "all 15.00, stn 7.00, lube 31.00, ");
}

TEST_CASE("profiles by time and by nodes, with a peer whose one run stands for both seeds") {
  const Study study{.instances = {{"p", "", "stn"}},
                    .configurations = {{"ours"}, {"peer", &peers()[0]}},
                    .threads = {1},
                    .seeds = {0, 1},
                    .repeat_peers = false};
  const char* outcomes[] = {R"({"status": "optimal", "seconds": 2, "nodes": 0})",
                            R"({"status": "optimal", "seconds": 1, "nodes": 6})",
                            R"({"status": "optimal", "seconds": 3, "nodes": 12})"};
  std::vector<RunRow> rows;
  for (const Run& run : runs_of(study)) rows.push_back({run, parse_json(outcomes[rows.size()], "row")});
  const auto steps = [&](int figure, int curve) {
    const Section section = performance_profiles(study, contenders_of(study, rows));
    std::string text;
    for (const Point each : section.figures.at(figure).chart.series.at(curve).points) {
      text += fmt::format("{},{} ", each.time, each.value);
    }
    return text;
  };
  CHECK(steps(0, 0) == "1,0 2,0 2,0.5 3,0.5 3,1 4,1 ");
  CHECK(steps(1, 0) == "1,0.5 2,0.5 2,1 8,1 ");
  CHECK(steps(1, 1) == "1,0.5 6,0.5 6,1 8,1 ");
  rows[2].json["status"] = "time_limit";
  CHECK(steps(1, 0) == "1,0.5 8,0.5 ");
  rows[1].json.erase("nodes");
  CHECK(performance_profiles(study, contenders_of(study, rows)).figures.size() == 1);
}

TEST_CASE("proofs for the plant are counted, and bind runs on any model") {
  const Study study{.instances = {{"p", "", "stn"}},
                    .configurations = {{"ours"}, {"grid", nullptr, {"--formulation=discrete"}}},
                    .threads = {1},
                    .seeds = {0}};
  const auto rows_with = [&](const char* ours, const char* grid) {
    std::vector<RunRow> rows;
    for (const Run& run : runs_of(study)) {
      rows.push_back({run, parse_json(run.configuration->name == "ours" ? ours : grid, "row")});
      rows.back().json["seconds"] = 1;
    }
    return rows;
  };
  const char* open = R"({"status": "time_limit", "objective": 10, "plant_bound": 9, "plant_gap": 0.1})";
  const std::vector<RunRow> rows =
      rows_with(open, R"({"status": "optimal", "objective": 12, "proven_for": "size"})");
  CHECK(disagreements(study, rows).empty());
  std::map<std::string, std::string> first_rows;
  for (const Section& section : sections_of(study, contenders_of(study, rows))) {
    if (!section.table.rows.empty()) first_rows[section.title] = join(section.table.rows.front(), " ");
  }
  CHECK(first_rows["Proofs for the plant"] == "ours 1 1 0 0 1 10.00% 10.00%");
  CHECK(first_rows["Objective by instance"] == "p 10 12");
  CHECK(first_rows["Plant gap by instance"] == "p 10.00% -");

  const auto complaints = [&](const char* grid) {
    return join(disagreements(study, rows_with(open, grid)), "\n");
  };
  CHECK(has(complaints(R"({"status": "optimal", "objective": 12, "proven_for": "plant"})"),
            "but ours found 10"));
  CHECK(has(complaints(R"({"status": "time_limit", "objective": 8})"), "plant bound 9, but grid found 8"));
}

TEST_CASE("names stay text in every format") {
  const Table table{{"name", "value"}, {{"=SUM(A1)", "-2.5"}, {"a,\"b\"\n", "-x"}, {"[<b>&_%\\", "1"}}};
  CHECK(to_csv(table) == "name,value\n'=SUM(A1),-2.5\n\"a,\"\"b\"\"\n\",'-x\n[<b>&_%\\,1\n");
  CHECK(has(to_html(table), "[&#60;b&#62;&#38;_%\\"));
  CHECK(has(to_latex(table, "#1"), R"({[}\ensuremath{<}b\ensuremath{>}\&\_\%\textbackslash{} & 1)"));
  CHECK(quote_for_shell("it's $HOME") == R"('it'\''s $HOME')");
  const std::string svg = to_svg({"", "<b>", "<b>", "<b>", {{"<b>", {{0, 1}, {1, infinity}, {2, 1}}}}});
  for (const char* stray : {"<b>", "inf", "nan"}) CHECK(!has(svg, stray));
}

TEST_CASE("LaTeX gets commands for letters and signs, and codes for the rest") {
  CHECK(escape_latex("β ≤ 1") == R"(\ensuremath{\beta} \ensuremath{\leq} 1)");
  CHECK(escape_latex("Dvořák, Muñoz, naïve") == R"(Dvo\v{r}\'{a}k, Mu\~{n}oz, na\"{\i}ve)");
  CHECK(escape_latex("e\u0301") == escape_latex("é"));
  CHECK(escape_latex("--cuts") == "-{}-cuts");
  CHECK(escape_latex("中😀\xE2!\x80") == "{[U+4E2D]}{[U+1F600]}{[U+FFFD]}!{[U+FFFD]}");
}

TEST_CASE_FIXTURE(StudyWorkshop, "pdflatex compiles a study's tables, and every character") {
  const auto pdflatex = find_program("pdflatex");
  if (!pdflatex) {
    MESSAGE("skipped: there is no pdflatex on the PATH");
    return;
  }
  write_study(R"({"name": "β ≤ 1"}, {"name": "[Müller] 中 $_", "options": {"cuts": "off"}})");
  run("study study.json --output out");
  // In captions too, which LaTeX writes to a file and reads again.
  std::string characters;
  for (unsigned first = ' '; first < 0x2B00; first += 32) {
    std::string codes;
    for (unsigned code = first; code < first + 32; ++code) codes += fmt::format("\\u{:04x}", code);
    const std::string text = parse_json('"' + codes + '"', "codes").text();
    characters += to_latex({{"name"}, {{text}}}, text) + "\\clearpage\n";
  }
  write("paper.tex", R"(\documentclass{article}\usepackage{booktabs,graphicx}\begin{document})"
                     "\\input{out/tables}\n" +
                         characters + "\\end{document}\n");
  const Transcript latex = run(Launch{{*pdflatex, "-interaction=nonstopmode", "-halt-on-error", "paper.tex"},
                                      path("stdout"),
                                      path("stderr"),
                                      path("")});
  INFO(latex.out);
  CHECK(latex.exit == 0);
  CHECK(!has(read("paper.log"), "Missing character"));
}

TEST_CASE("the peers' logs are understood") {
  const auto summary = [](int peer, const char* log) {
    const PeerAnswer answer = peers()[peer].read_log(log);
    return join({answer.status, answer.version, number_text(answer.objective), number_text(answer.bound),
                 number_text(answer.nodes)},
                " ");
  };
  CHECK(summary(0,
                "Running HiGHS 1.15.1 (git\n        Nodes      |\n  Status            Time limit reached\n"
                "  Primal bound      inf\n  Dual bound        -17.5\n  Nodes             12\n") ==
        "time_limit 1.15.1 - -17.5 12");
  CHECK(summary(1,
                "SCIP version 11.0.0 [p\nSCIP Status        : solving was interrupted [gap limit reached]\n"
                "Solving Nodes      : 1 (total of 35 nodes in 3 runs)\nPrimal Bound       : +3.089e+03 (11 "
                "solutions)\n"
                "Dual Bound         : -1.0e+20\n") == "optimal 11.0.0 3089 - 35");
  CHECK(
      summary(2, "Welcome\nVersion: 2.10.8 \nResult - Problem proven infeasible\nEnumerated nodes:    7\n") ==
      "infeasible 2.10.8 - - 7");
  CHECK(summary(2, "Segmentation fault\n") == "  - - -");
}

TEST_CASE("the peers' logs give the times of their solutions") {
  const auto incumbents = [](int peer, const char* log) {
    std::string text;
    for (const auto [seconds, objective] : peers()[peer].read_log(log).incumbents) {
      text += fmt::format("{}:{} ", seconds, objective);
    }
    return text;
  };
  CHECK(incumbents(0,
                   "   0   0   0   0.00%   5   inf   inf   0  0  0   12   0.1s\n"
                   " T 9   2   1  12.50%   5   -7.5  33%   4  3  2  640   1.5s\n") == "1.5:-7.5 ");
  CHECK(incumbents(1,
                   " time | node | dualbound | primalbound | gap\n  0.2s| 1 | 5 | -- | Inf\n"
                   "r 0.4s| 1 | 5 | 9.000e+00 | 80%\n2 1.5m| 7 | 5 | 8.000e+00*| 60%\n") == "0.4:9 90:8 ");
  CHECK(incumbents(2,
                   "Cbc0012I Integer solution of 9 found by rounding after 3 iterations and 0 nodes (0.12 "
                   "seconds)\n") == "0.12:9 ");
}

TEST_CASE("primal integrals, worked by hand") {
  const Study study{.instances = {{.name = "a"}},
                    .configurations = {{"ours"}, {"one", &peers()[0]}, {"two", &peers()[1]}},
                    .threads = {1},
                    .seeds = {0},
                    .time_limit = 10};
  const char* texts[] = {
      R"({"objective": 50, "incumbents": [{"seconds": 1, "objective": 100}, {"seconds": 3, "objective": 50}]})",
      R"({"objective": 200, "incumbents": [{"seconds": 6, "objective": 200}]})", R"({"incumbents": []})"};
  std::vector<RunRow> rows;
  for (const int k : Indices(3)) rows.push_back({runs_of(study)[k], parse_json(texts[k], "")});
  add_primal_integrals(study, rows);
  CHECK(rows[0].number("primal_integral") == 1 + 2 * 0.5);
  CHECK(rows[1].number("primal_integral") == 6 + 4 * 0.75);
  CHECK(rows[2].number("primal_integral") == 10);
  const Section section = solutions_over_time(study, contenders_of(study, rows));
  CHECK(section.table.rows.at(0).back() == "4.50");
  CHECK(section.figures.size() == 1);
}

TEST_CASE_FIXTURE(StudyWorkshop, "a crash is a row, and a study resumes with only what is missing") {
  link("trial.so", TRIAL_PLUGIN);
  write_study(
      R"({"name": "<i>plain"}, {"name": "=crash", "options": {"plugin": "trial.so", "branching": "signaller",
                  "cuts": false, "presolve": "off", "heuristics": "off"}})",
      R"(, "seeds": [0, 1])");
  run("study study.json --output out --seed 0");
  const std::string first_seconds = column("seconds");
  CHECK(has(run("study study.json --output out --merge").out, "Runs are missing"));
  const Transcript resumed = run("study study.json --output out --jobs 2");
  CHECK(has(resumed.out, "4 runs, 2 finished before"));
  CHECK(column("seconds").starts_with(first_seconds));
  CHECK(column("status") == "optimal crashed optimal crashed");
  CHECK(column("configuration") == "<i>plain '=crash <i>plain '=crash");
  CHECK(has(read("out/report.html"), "Runs failed"));
  CHECK(has(read("out/report.html"), "<svg"));
  CHECK(!has(read("out/report.html"), "<i>"));
  CHECK(has(read("out/tables.tex"), "\\toprule"));

  CHECK(has(run("study study.json --output out --repeat =crash").out, "2 finished before"));
  write("knapsack.lp", std::string("\\ edited\n") + knapsack);
  CHECK(has(run("study study.json --output out").out, "0 finished before"));
}

TEST_CASE_FIXTURE(StudyWorkshop, "a peer that is not repeated runs once, and is compared with every seed") {
  write_study(R"({"name": "bough"}, {"name": "C", "peer": "cbc"})",
              R"(, "seeds": [1, 2, 3], "repeat_peers": false)");
  write_program("cbc", "echo 'Result - Stopped on time limit'");
  CHECK(has(run_with_stand_ins().out, "0/3"));
  CHECK(column("seed") == "1 1 2 3");
}

TEST_CASE_FIXTURE(StudyWorkshop, "the real peers on PATH agree with us on a maximum with a constant") {
  write_study(
      R"({"name": "bough"}, {"name": "H", "peer": "highs"}, {"name": "S", "peer": "scip"}, {"name": "C", "peer": "cbc"})",
      R"(, "seeds": [1])");
  Launch study = launch("study study.json --output out");
  study.words.insert(study.words.begin(), {"/usr/bin/env", "BOUGH_PYTHON=./none"});
  CHECK(!has(run(study).out, "disagree"));
  const std::vector<std::string> objectives = split(column("objective"), ' ');
  CHECK(count_of(objectives) == 1 + std::ranges::count_if(peers(), [](const Peer& peer) {
                                  return peer.arguments != nullptr && find_program(peer.name).has_value();
                                }));
  for (const std::string& objective : objectives) CHECK(std::stod(objective) == Approx(knapsack_optimum));
}

TEST_CASE_FIXTURE(StudyWorkshop, "a race stops the slower peer, and a wrong optimum is flagged first") {
  write_program("cbc", "echo 'Result - Optimal solution found'; echo 'Objective value: -300'");
  write_program("scip", "exec /bin/sleep 500");
  write_study(
      R"({"name": "bough"}, {"name": "C", "peer": "cbc"}, {"name": "S", "peer": "scip"}, {"name": "H", "peer": "highs"})",
      R"(, "race": true)");
  const Transcript study = run_with_stand_ins();
  CHECK(has(study.err, "highs is not on PATH"));
  CHECK(column("status") == "optimal optimal outrun");
  const std::string page = read("out/report.html");
  CHECK(page.find(fmt::format("optimal 300, but bough found {}", knapsack_optimum)) < page.find("<h2>"));
  CHECK(has(page, "lower bounds"));
}

TEST_CASE_FIXTURE(StudyWorkshop, "peers solve an instance's peer_model, whose proof binds no run of ours") {
  const auto write_entry = [&](const std::string& file, const std::string& model) {
    write("study.json", fmt::format(R"({{"instances": [{{"file": "{}", "peer_model": "{}"}}],
      "configurations": [{{"name": "bough"}}, {{"name": "C", "peer": "cbc"}}]}})",
                                    file, model));
  };
  link("plant.json", instance_path("stn-ex1-variable-8h"));
  write("grid.lp", "Minimize\n loss: - coarse\nSubject To\n most: coarse <= 1400\nEnd\n");
  write_entry("plant.json", "grid.lp");
  write_program(
      "cbc",
      "/bin/grep -q coarse $1 && echo 'Result - Optimal solution found'; echo 'Objective value: -1400'");
  CHECK(!has(run_with_stand_ins().out, "disagree"));
  CHECK(column("status") == "optimal optimal");
  CHECK(column("objective").ends_with(" 1400"));
  CHECK(has(read("out/runs.csv"), "proven_for,plant_bound,plant_gap"));
  write("grid.lp", "\\ edited\n" + read("grid.lp"));
  CHECK(has(run_with_stand_ins().out, "1 finished before"));

  link("shortest.json", instance_path("stn-motivating"));
  for (const auto& [file, model, message] : {std::tuple{"plant.json", "none.lp", "there is no file"},
                                             {"plant.json", "plant.json", "is no model file"},
                                             {"*t.json", "grid.lp", "matches 2 files"},
                                             {"shortest.json", "knapsack.lp", "maximises"}}) {
    write_entry(file, model);
    require_refused("study study.json --output out", message);
  }
}

TEST_CASE_FIXTURE(StudyWorkshop, "a study that is stopped keeps its finished runs") {
  write_study(R"({"name": "bough"}, {"name": "C", "peer": "cbc"})");
  write_program("cbc", "kill -TERM $PPID; exec /bin/sleep 500");
  CHECK(run_with_stand_ins().exit == 130);
  CHECK(column("configuration") == "bough");
  write_program("cbc", "kill -KILL $PPID");
  CHECK(run_with_stand_ins().signal == 9);
  write_program("cbc", "echo 'Result - Stopped on time limit'");
  CHECK(has(run_with_stand_ins().out, "1 finished before"));
  CHECK(column("status") == "optimal time_limit");
}

TEST_CASE_FIXTURE(StudyWorkshop, "a bad study is refused before any run") {
  const auto refused = [&](const std::string& configurations, const std::string& more,
                           const std::string& message) {
    write_study(configurations, more);
    require_refused("study study.json --output out", message);
    CHECK(!exists("out"));
  };
  refused(R"({"name": "a"})", R"(, "seed": [1])", "seeds");
  refused(R"({"name": "a"}, {"name": "a"})", "", "\"a\"");
  refused(R"({"name": "a"})", R"(, "baseline": "b")", "baseline");
  refused(R"({"name": "a"})", R"(, "threads": [1024])", "more threads than");
  refused(R"({"name": "a", "peer": "glpk"})", "", "highs");
  refused(R"({"name": "a", "peer": "cbc", "options": {"cuts": "off"}})", "", "option of a peer");
  refused(R"({"name": "a", "options": {"brunching": "random"}})", "", "did you mean \"branching\"");
  refused(R"({"name": "a"}, {"name": "b", "options": {"branching": "task-start"}})", "",
          "configuration \"b\"");
  refused(R"({"name": "a", "options": {"plugin": "none.so"}})", "", "cannot be loaded");
  refused(R"({"name": "a", "cutoff_at_optimum": true})", "", "needs the optimum");
  refused(R"({"name": "a", "families": ["stn"]})", "", "no configuration covers");
  require_refused("study study.json --output out --only crude", "matches no instance");
  write("study.json", R"({"instances": ["none/*.json"], "configurations": [{"name": "a"}]})");
  require_refused("study study.json --output out", "no file matches");
}

TEST_CASE("the ready studies are valid") {
  for (const auto& file : std::filesystem::directory_iterator(BOUGH_SOURCE_DIR "/tools/studies")) {
    INFO(file.path().string());
    CHECK_NOTHROW(rehearse(read_study(file.path())));
  }
}
