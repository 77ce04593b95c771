// From bytes to fields: encodings, JSON, faults, and output files.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

#include "bough/formulations/input/field.hpp"
#include "bough/solver/files/model_file.hpp"
#include "bough/solver/support/output_file.hpp"
#include "bough/solver/support/text_file.hpp"
#include "files/helpers.hpp"

namespace bough::testing {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) { return decode_text(bytes, "f"); }

std::string bytes_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string faults_in(const std::string& text, const std::function<void(const Field&)>& read) {
  return fault_of([&] {
    Document document(parse_json(text, "f", RepeatedKeys::keep), "f");
    read(document.root());
    document.finish();
  });
}

void require_bad_json(const std::string& text, const std::string& cause) {
  require_fault(cause, [&] { parse_json(text, "f"); });
}

TEST_CASE("text is the same however it was saved") {
  const std::string clean = "{é€\n}";
  CHECK(decoded(clean) == clean);
  CHECK(decoded("\xef\xbb\xbf{é€\r\n}") == clean);
  CHECK(decoded("{\xe9\x80\r}\x1a") == clean);
  CHECK(decoded("\xff\xfe{\0\xe9\0\xac\x20\r\0\n\0}\0"s) == clean);
  CHECK(decoded("\0{\0\xe9\x20\xac\0\n\0}"s) == clean);
  CHECK(decoded("\xfe\xff\xd8\x3d\xde\x00"s) == "\U0001f600");
}

TEST_CASE("bytes that are no text, or could be several, are refused with their line") {
  require_fault("f:2: the file mixes UTF-8", [] { decoded("é\n\xe9"); });
  require_fault("f:1: the encoding is neither", [] { decoded("a\x81"); });
  require_fault("f:2: a zero byte", [] { decoded("ab\n\0"s); });
  require_fault("UTF-32", [] { decoded("\xff\xfe\0\0{\0\0\0"s); });
  require_fault("half a character", [] { decoded("\xff\xfe{"); });
  require_fault("UTF-16 text is damaged", [] { decoded("\xff\xfe\x3d\xd8"); });
  CHECK(in_quotes("a\x1b[2J\xff") == "\"a?[2J?\"");
}

TEST_CASE("files beyond the size limit are refused, gzipped or not") {
  const Scratch folder;
  write_atomically(folder / "big.json", "");
  std::filesystem::resize_file(folder / "big.json", std::size_t{1} << 33);
  require_fault("larger than the limit of 32 MB", [&] { read_json(folder / "big.json"); });

  Model model;
  model.columns.resize(1000);
  write_model(model, folder / "m.lp.gz");
  const std::string packed = bytes_of(folder / "m.lp.gz");
  std::string many;
  for (int k = 0; k < 200; ++k) many += packed;
  REQUIRE(many.size() < (1U << 20));
  write_atomically(folder / "many.gz", many);
  require_fault("limit of 1 MB once gunzipped", [&] { read_text(folder / "many.gz", 1); });
  CHECK(read_text(folder / "many.gz", 8).size() == 200 * to_lp(model).size());
  write_atomically(folder / "cut.gz", packed.substr(0, packed.size() - 3));
  require_fault("damaged or cut short", [&] { read_text(folder / "cut.gz", 1); });
  require_fault("Is a directory", [&] { read_text(folder / "", 1); });
}

TEST_CASE("JSON keeps its order, its digits and its lines") {
  const Json value =
      parse_json("{ // note\n\"z\": 0.1\n,\n\"a\":\n[1e-7, /* x */\n-0, \"\\u00e9\\n\", true, null]}", "f");
  CHECK(to_line(value) == R"({"z": 0.1, "a": [1e-07, 0, "é\n", true, null]})");
  CHECK(value.at("z").line() == 2);
  CHECK(value.at("a").line() == 4);
  CHECK(value.at("a").items()[1].line() == 6);
  Json wide = Json::object({{"unknown", infinity}});
  for (int k = 1; k < 50; ++k) wide["thirds"].push(k / 3.0);
  CHECK(parse_json(to_text(wide), "f") == wide);
  wide = wide.at("thirds");
  CHECK(wide.items().size() == 49);
}

TEST_CASE("malformed JSON is refused with its line and a remedy") {
  require_bad_json(" \n", "the file is empty");
  require_bad_json("{\"a\": 1\n\"b\": 2}", "f:2: not valid JSON");
  require_bad_json("{\"a\": [1,\n]}", "remove the comma");
  require_bad_json("{'a': 1}", "straight double quotes");
  require_bad_json("{\"a\": NaN}", "give a finite number");
  require_bad_json("{\"a\": True}", "write true, false or null");
  require_bad_json("{\"a\": 1e999}", "a number is too large");
  require_bad_json("{\"a\": 1} x", "not valid JSON");
  require_bad_json("{\"a\": {\"b\": 1,\n\"b\": 1}}", "f:2: the key \"b\" is repeated from line 1");
  require_bad_json(std::string(100'000, '['), "nested deeper than the limit of 64");
  require_bad_json('[' + std::string(1'000'001, ','), "limit of 1000000 values");
}

TEST_CASE("all faults of a document come in one message, each once") {
  const std::string text = R"({"horizon": -1,
    "tanks": [{"name": "T 1", "size": "big", "level": {"min": 5, "max": 3}},
              {"name": "T 1", "sise": 4, "size": 1e30},
              7],
    "feeds": {"T1": 2}, "mode": "fast", "slots": 2.5,
    "horizon": 3})";
  const auto read = [](const Field& root) {
    if (root["horizon"].number(Sign::positive) < 2) root["horizon"].fail("follows from the first fault");
    Names tanks("tank");
    for (const Field& tank : root["tanks"].items()) {
      tank["name"].define(tanks);
      tank["size"].number();
      tank["level"].range_or();
    }
    CHECK(root["feeds"].entries(tanks).empty());
    root["mode"].one_of({"batch", "continuous"});
    root["slots"].whole(1, 9);
    root["costs"]["fixed"].number();
    root["costs"]["variable"].number();
  };
  CHECK(faults_in(text, read) == R"(f:6: the key "horizon" is repeated from line 1; keep one of them
f:1: horizon: is -1; give a positive number
f:1: costs: is missing; give an object that holds costs.fixed
f:2: tanks[0] ("T 1").size: is the text "big"; give a number that is not negative
f:2: tanks[0] ("T 1").level: min 5 is above max 3; lower the one or raise the other
f:3: tanks[1] ("T 1").name: the tank "T 1" is defined twice; rename or remove one
f:3: tanks[1] ("T 1").size: 1e+30 is beyond the limit of 1e+12; use a larger unit
f:3: tanks[1] ("T 1"): unknown key "sise"; did you mean "size"?
f:4: tanks[2]: is 7; give an object in braces
f:5: feeds: unknown tank "T1"; did you mean "T 1"?
f:5: mode: unknown value "fast"; choose from batch, continuous
f:5: slots: is 2.5; give a whole number from 1 to 9)");
}

TEST_CASE("fields give fallbacks for what is absent or null, and entries in the order of the names") {
  const auto read = [](const Field& root) {
    CHECK(root["limit"].number_or(infinity) == infinity);
    CHECK(root["absent"]["deep"].whole_or(4, 0, 9) == 4);
    const std::vector<Field::Entry> entries = root["by"].entries(Names("product", {"a", "b"}));
    REQUIRE(entries.size() == 2);
    CHECK(entries[0].value.number() == 1);
    CHECK(entries[1].index == 1);
    CHECK(root["own"].raw().at("any").number() == 3);
  };
  CHECK(faults_in(R"({"limit": null, "by": {"b": 2, "a": 1}, "own": {"any": 3}})", read).empty());
  CHECK(faults_in(R"({"cost": null})", [](const Field& root) { root["cost"].number_or(0); }) ==
        "f:1: cost: is null; give a number that is not negative");
}

TEST_CASE("an output file is replaced whole, through links, with its permissions") {
  namespace fs = std::filesystem;
  const Scratch folder;
  fs::create_symlink("result", folder / "link");
  require_writable(folder / "link");
  CHECK(!fs::exists(folder / "result"));
  write_atomically(folder / "link", "old text");
  fs::permissions(folder / "result", fs::perms::owner_all);
  std::ifstream earlier_reader(folder / "result");
  write_atomically(folder / "link", "new");
  CHECK(earlier_reader.get() == 'o');
  CHECK(bytes_of(folder / "result") == "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(fs::status(folder / "result").permissions() == fs::perms::owner_all);
  CHECK(std::distance(fs::directory_iterator(folder / ""), {}) == 2);
}

TEST_CASE("a pipe or an open descriptor is written to, and an impossible path is refused") {
  const Scratch folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), S_IRWXU) == 0);
  require_writable(folder / "pipe");
  const int reader = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_atomically(folder / "pipe", "x");
  char letter = 0;
  CHECK(read(reader, &letter, 1) == 1);
  CHECK(letter == 'x');
  close(reader);

  write_atomically(folder / "log", "first ");
  const int log = open((folder / "log").c_str(), O_WRONLY | O_APPEND);
  write_atomically("/dev/fd/" + std::to_string(log), "second");
  close(log);
  CHECK(bytes_of(folder / "log") == "first second");

  std::filesystem::create_symlink("loop", folder / "loop");
  require_fault("create its folder", [&] { require_writable(folder / "absent/result"); });
  require_fault("Is a directory", [&] { require_writable(folder / ""); });
  require_fault("Not a directory", [&] { write_atomically(folder / "log/result", ""); });
  require_fault("symbolic links", [&] { require_writable(folder / "loop"); });
}

}  // namespace
}  // namespace bough::testing
