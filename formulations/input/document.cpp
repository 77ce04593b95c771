#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/formulations/input/document_state.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/solver/support/spelling.hpp"
#include "bough/solver/support/text_file.hpp"

namespace bough {
namespace {

constexpr int most_faults_listed = 100;
// Beyond these, a model's rows lose the digits that the solver's tolerances rely on.
constexpr double largest_number = 1e12;
constexpr double smallest_positive = 1e-9;

// A number that a script has computed stands for the short one next to it, as 24.000000000000004 does. Where
// there is none, as for 7 hours in days, it stands for an earlier number that differs only in its last bits.
// So limits that are meant to coincide do, and leave no sliver between them.
double without_rounding(double value, std::set<double>& earlier) {
  constexpr double twelve_digits = 1e11;
  constexpr double last_bits = 1e-15;
  if (std::abs(value) < smallest_positive || value == std::round(value)) return value;
  const double margin = last_bits * std::abs(value);
  double scale = 1;
  while (std::abs(value) * scale < twelve_digits) scale *= 10;
  const double nearest = std::round(value * scale) / scale;
  if (std::abs(nearest - value) <= margin) return nearest;
  const auto twin = earlier.lower_bound(value - margin);
  if (twin != earlier.end() && *twin <= value + margin) return *twin;
  earlier.insert(twin, value);
  return value;
}

std::string shown(const Json& value) {
  if (value.type() == Json::Type::text) return "the text " + in_quotes(value.text());
  if (value.type() == Json::Type::array) return "a list";
  return value.type() == Json::Type::object ? "an object" : to_line(value);
}

}  // namespace

Document::Document(Json root, std::string source) : state_(std::make_unique<State>()) {
  state_->root = std::move(root);
  state_->source = std::move(source);
  state_->places.push_back({&state_->root});
}

Document::~Document() = default;

Field Document::root() { return {this, 0}; }

const std::vector<std::string>& Document::warnings() const { return state_->warnings; }

void Document::finish() {
  for (int place = 0; place < count_of(state_->places); ++place) state_->report_unknown_keys(place);
  std::ranges::stable_sort(state_->faults, {}, &State::Fault::line);
  std::string text;
  for (const std::string& message : repeated_keys(state_->root, state_->source)) text += message + '\n';
  for (const State::Fault& fault : state_->faults) text += fault.message + '\n';
  if (state_->unlisted_faults > 0) text += fmt::format("{}: and further faults\n", state_->source);
  if (text.empty()) return;
  text.pop_back();
  throw InputError(text);
}

int Document::State::member(int place, std::string_view key, const Json* value) {
  const auto [entry, fresh] = places[place].keys.emplace(key, count_of(places));
  const int child = entry->second;
  if (fresh) places.push_back({value, place, std::string(key)});
  return child;
}

const Json* Document::State::expect(int place, Json::Type type, std::string_view wanted, bool required) {
  places[place].types |= 1U << static_cast<int>(type);
  if (required) places[place].required = true;
  if (places[place].holds(type)) return places[place].value;
  if (places[place].present()) {
    reject(place, fmt::format("is {}; give {}", shown(*places[place].value), wanted));
  } else if (required) {
    int outermost = place;
    while (outermost > 0 && !places[places[outermost].parent].present()) outermost = places[outermost].parent;
    const std::string remedy =
        outermost == place ? std::string(wanted) : "an object that holds " + path(place);
    reject(outermost, fmt::format("is {}; give {}", places[outermost].value ? "null" : "missing", remedy));
  }
  return nullptr;
}

double Document::State::number(int place, Sign sign, bool required, double fallback) {
  const double least = sign == Sign::any ? -largest_number : sign == Sign::positive ? smallest_positive : 0;
  const char* wanted = sign == Sign::any        ? "a number"
                       : sign == Sign::positive ? "a positive number"
                                                : "a number that is not negative";
  places[place].range = {least, largest_number};
  // A null in a file may mean "no limit". Anywhere else it is likely a gap in the data, not the default.
  const bool written_null = places[place].holds(Json::Type::null) && line(place) > 0;
  required = required || (written_null && std::isfinite(fallback));
  const Json* value = expect(place, Json::Type::number, wanted, required);
  if (value == nullptr) return fallback;
  const double given = value->number();
  if (given >= least && given <= largest_number) return without_rounding(given, long_numbers);
  if (given > largest_number || sign == Sign::any) {
    reject(place, fmt::format("{} is beyond the limit of {:g}; use a larger unit{}", given, largest_number,
                              required ? "" : ", or leave the key out"));
  } else if (given > 0) {
    reject(place, fmt::format("{} is below the limit of {:g}; use a smaller unit", given, smallest_positive));
  } else {
    reject(place, fmt::format("is {}; give {}", given, wanted));
  }
  return fallback;
}

int Document::State::whole(int place, int least, int most, bool required, int fallback) {
  places[place].whole = true;
  places[place].range = {static_cast<double>(least), static_cast<double>(most)};
  const std::string wanted =
      least == most ? std::to_string(least) : fmt::format("a whole number from {} to {}", least, most);
  const Json* value = expect(place, Json::Type::number, wanted, required);
  if (value == nullptr) return fallback;
  const double given = value->number();
  if (given >= least && given <= most && given == std::round(given)) return static_cast<int>(given);
  reject(place, fmt::format("is {}; give {}", given, wanted));
  return fallback;
}

int Document::State::one_of(int place, const std::vector<std::string>& words, bool required, int fallback) {
  places[place].words = words;
  std::string wanted;
  for (const std::string& word : words) wanted += (wanted.empty() ? "one of " : ", ") + in_quotes(word);
  const Json* value = expect(place, Json::Type::text, wanted, required);
  if (value == nullptr) return fallback;
  const auto known = std::ranges::find(words, value->text());
  if (known != words.end()) return static_cast<int>(known - words.begin());
  reject(place,
         fmt::format("unknown value {}; {}", in_quotes(value->text()), suggestion(value->text(), words)));
  return fallback;
}

void Document::State::reject(int place, std::string_view message) {
  if (!silenced(place)) record(place, line(place), message);
  places[place].faulty = true;
}

void Document::State::record(int place, int at_line, std::string_view message) {
  if (count_of(faults) == most_faults_listed) {
    ++unlisted_faults;
    return;
  }
  std::string text = at_line > 0 ? fmt::format("{}:{}: ", source, at_line) : source + ": ";
  if (place > 0) text += path(place) + ": ";
  text += message;
  if (std::ranges::count(faults, text, &Fault::message) == 0) faults.push_back({at_line, std::move(text)});
}

bool Document::State::silenced(int place) const {
  return place >= 0 && (places[place].faulty || silenced(places[place].parent));
}

// An absent key has the line of the object that lacks it.
int Document::State::line(int place) const {
  return places[place].value != nullptr ? places[place].value->line() : line(places[place].parent);
}

// Such as tasks[2] ("Heating").outputs.HotA.
std::string Document::State::path(int place) const {
  if (place == 0) return "";
  const Place& here = places[place];
  const std::string above = path(here.parent);
  if (here.index < 0) {
    const std::string quoted = in_quotes(here.key);
    const bool plain = !here.key.empty() && quoted == '"' + here.key + '"';
    return above + (above.empty() ? "" : ".") + (plain ? here.key : quoted);
  }
  const Json* name = here.value->find("name");
  const bool named = name != nullptr && name->type() == Json::Type::text;
  return fmt::format("{}[{}]{}", above, here.index, named ? " (" + in_quotes(name->text()) + ")" : "");
}

void Document::State::report_unknown_keys(int place) {
  const Place& here = places[place];
  if (!here.holds(Json::Type::object) || here.keyed_by_names || silenced(place)) return;
  for (int above = place; above >= 0; above = places[above].parent) {
    if (places[above].taken) return;
  }
  if (here.keys.empty() && cut_short) return;
  std::vector<std::string> valid;
  for (const auto& asked : here.keys) valid.push_back(asked.first);
  for (const Json::Member& given : here.value->members()) {
    if (here.keys.contains(given.key)) continue;
    if (unlisted_faults > 0) return;
    const std::string remedy = suggestion(given.key, valid);
    // A reader that gives up skips whole lists and objects, which are not to be called unknown for that.
    const bool nested = given.value.type() == Json::Type::array || given.value.type() == Json::Type::object;
    if (cut_short && nested && !remedy.ends_with('?')) continue;
    record(place, given.value.line(), fmt::format("unknown key {}; {}", in_quotes(given.key), remedy));
  }
}

}  // namespace bough
