// Reads CPLEX's LP format, with what Gurobi, Pyomo, PuLP and JuMP add to it.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "bough/solver/files/draft.hpp"
#include "bough/solver/files/lp_tokens.hpp"
#include "bough/solver/files/model_file.hpp"
#include "bough/solver/support/text_file.hpp"

namespace bough {
namespace {

using Kind = LpToken::Kind;

enum class Section { rows, lazy_rows, bounds, generals, binaries, end, unsupported };

struct Heading {
  std::string_view first;
  std::string_view second;  // empty for a heading of one word
  Section section;
  std::string_view features = {};  // what an unsupported section holds
};

// The first match counts.
constexpr Heading headings[] = {
    {"subject", "to", Section::rows},
    {"such", "that", Section::rows},
    {"st", "", Section::rows},
    {"st.", "", Section::rows},
    {"s.t.", "", Section::rows},
    {"lazy", "constraints", Section::lazy_rows},
    {"user", "cuts", Section::lazy_rows},
    {"bounds", "", Section::bounds},
    {"bound", "", Section::bounds},
    {"general", "constraints", Section::unsupported, "general constraints"},
    {"generals", "", Section::generals},
    {"general", "", Section::generals},
    {"gen", "", Section::generals},
    {"integers", "", Section::generals},
    {"integer", "", Section::generals},
    {"binaries", "", Section::binaries},
    {"binary", "", Section::binaries},
    {"bin", "", Section::binaries},
    {"end", "", Section::end},
    {"semi", "-", Section::unsupported, "semi-continuous columns"},
    {"semis", "", Section::unsupported, "semi-continuous columns"},
    {"semi", "", Section::unsupported, "semi-continuous columns"},
    {"sos", "", Section::unsupported, "SOS constraints"},
    {"pwlobj", "", Section::unsupported, "piecewise-linear objectives"},
    {"pwl", "", Section::unsupported, "piecewise-linear constraints"},
    {"gencons", "", Section::unsupported, "general constraints"},
    {"scenario", "", Section::unsupported, "scenarios"},
};

enum class Relation { at_most, at_least, equal };

Relation reversed(Relation relation) {
  return relation == Relation::equal     ? relation
         : relation == Relation::at_most ? Relation::at_least
                                         : Relation::at_most;
}

// For a Row or a Column.
template <class Limited>
void impose(Limited& limited, Relation relation, double value) {
  if (relation != Relation::at_most) limited.lower = value;
  if (relation != Relation::at_least) limited.upper = value;
}

bool is_infinity(const LpToken& token) {
  return is_word(token.text, "inf") || is_word(token.text, "infinity");
}

void fold_constant(Model& model) {
  if (model.columns.empty() || model.column_names.back() != constant_column) return;
  const Column& column = model.columns.back();
  if (column.lower != 1 || column.upper != 1 || column.whole()) return;
  for (const int i : indices_of(model.rows)) {
    if (!model.matrix[i].empty() && model.matrix[i].back().column == model.column_count() - 1) return;
  }
  model.offset += column.cost;
  model.columns.pop_back();
  model.column_names.pop_back();
}

class LpReader {
 public:
  LpReader(std::string_view text, const std::string& source) : tokens_(text), draft_(source) {}

  Model read() && {
    read_objective();
    if (heading() == nullptr && !at(Kind::end)) unexpected("+, - or a line that starts with \"Subject To\"");
    for (const Heading* section = take_heading(); section->section != Section::end;
         section = take_heading()) {
      while (heading() == nullptr && !at(Kind::end)) read_statement(*section);
    }
    if (!at(Kind::end)) unexpected("nothing after \"End\"");
    for (const int j : binaries_) {  // bounds that fix a binary still hold
      Column& column = draft_.model.columns[j];
      column.lower = std::max(column.lower, 0.0);
      column.upper = std::min(column.upper, 1.0);
    }
    fold_constant(draft_.model);
    return std::move(draft_).finish();
  }

 private:
  bool at(Kind kind) const { return tokens_.now().kind == kind; }
  bool at_label() const { return at(Kind::word) && tokens_.next().kind == Kind::colon; }

  LpToken take() {
    draft_.line = tokens_.now().line;
    return tokens_.take();
  }

  [[noreturn]] void unexpected(std::string_view wanted) {
    const LpToken token = take();
    if (token.kind == Kind::quadratic || token.kind == Kind::times) draft_.refuse_feature("quadratic terms");
    if (token.kind == Kind::arrow) draft_.refuse_feature("indicator constraints");
    draft_.fail(fmt::format("expected {}, but found {}", wanted,
                            token.kind == Kind::end ? "the end of the file" : in_quotes(token.text)));
  }

  // The heading that starts here, if any. A column may be called "gen" or "end", so the layout decides.
  const Heading* heading() const {
    const LpToken& now = tokens_.now();
    const LpToken& next = tokens_.next();
    if (now.kind != Kind::word || !now.starts_line) return nullptr;
    const Heading* found = std::ranges::find_if(headings, [&](const Heading& h) {
      return is_word(now.text, h.first) &&
             (h.second.empty() || (!next.starts_line && is_word(next.text, h.second)));
    });
    if (found == std::end(headings)) return nullptr;
    const bool is_column = draft_.find_column(now.text) >= 0;
    if (!found->second.empty()) return is_column && found->second == "-" && now.indented ? nullptr : found;
    if (found->section == Section::end)
      return next.kind == Kind::end || (!is_column && next.starts_line) ? found : nullptr;
    if (next.starts_line) return is_column && now.indented ? nullptr : found;
    const bool in_statement = next.kind == Kind::colon || next.kind == Kind::relation ||
                              (next.kind == Kind::sign && now.indented) || is_word(next.text, "free");
    return is_column || in_statement ? nullptr : found;
  }

  const Heading* take_heading() {
    const Heading* found = heading();
    if (found == nullptr) unexpected("\"End\" (is the file cut short?)");
    const LpToken first = take();
    if (in_list_ && found->section != Section::end && draft_.find_column(first.text) >= 0) {
      draft_.fail(fmt::format("{} may be a column or a heading; indent the column or rename it",
                              in_quotes(first.text)));
    }
    in_list_ = found->section == Section::generals || found->section == Section::binaries;
    if (!found->second.empty()) take();
    if (found->second == "-") take();  // "continuous"
    const bool level = found->section == Section::lazy_rows && at(Kind::number) && !tokens_.now().starts_line;
    if (level || at(Kind::colon)) take();
    return found;
  }

  void read_statement(const Heading& section) {
    if (section.section == Section::rows) return read_row(RowUse::always);
    if (section.section == Section::lazy_rows) return read_row(RowUse::lazy);
    if (section.section == Section::bounds) return read_bound();
    if (section.section == Section::unsupported) draft_.refuse_feature(section.features);
    if (!at(Kind::word)) unexpected("the name of a column");
    const int j = draft_.column(take().text);
    draft_.model.columns[j].kind = ColumnKind::integer;
    if (section.section == Section::binaries) binaries_.insert(j);
  }

  void read_objective() {
    const std::optional<Sense> sense = to_sense(tokens_.now().text);
    if (!sense) unexpected("\"Minimize\" or \"Maximize\" at the start of an LP file");
    draft_.model.sense = *sense;
    take();
    if (is_word(tokens_.now().text, "multi") && tokens_.next().text == "-")
      draft_.refuse_feature("multiple objectives");
    if (at(Kind::colon)) take();
    take_label();
    draft_.model.offset = read_sum();
    require_finite(draft_.model.offset);
    for (const Term& term : terms_) draft_.model.columns[term.column].cost = term.coefficient;
  }

  std::string_view take_label() {
    if (!at_label()) return {};
    const std::string_view name = take().text;
    take();
    if (at(Kind::colon) ||
        (at_label() && (is_word(tokens_.now().text, "s1") || is_word(tokens_.now().text, "s2")))) {
      draft_.refuse_feature("SOS constraints");
    }
    return name;
  }

  double take_signs() {
    double sign = 1;
    while (at(Kind::sign)) sign *= take().text == "-" ? -1 : 1;
    return sign;
  }

  double take_number() {
    const double sign = take_signs();
    const std::optional<double> value = to_number(tokens_.now().text);
    if (!value) unexpected("a number (columns belong on the left side)");
    take();
    return sign * *value;
  }

  Relation take_relation() {
    if (!at(Kind::relation)) unexpected("+, -, <=, >= or =");
    const std::string_view text = take().text;
    return text.find('<') != text.npos   ? Relation::at_most
           : text.find('>') != text.npos ? Relation::at_least
                                         : Relation::equal;
  }

  bool at_column() const { return at(Kind::word) && !at_label() && heading() == nullptr; }

  void require_finite(double constant) {
    if (!std::isfinite(constant)) draft_.coefficient(constant);
  }

  // Reads terms into terms_, and returns the sum of the constants among them.
  double read_sum() {
    terms_.clear();
    double constant = 0;
    for (bool first = true; at(Kind::sign) || (first && (at(Kind::number) || at_column())); first = false) {
      double value = take_signs();
      if (at(Kind::number) || (is_infinity(tokens_.now()) && draft_.find_column(tokens_.now().text) < 0)) {
        value *= take_number();
        if (at(Kind::times)) {
          take();
        } else if (!at_column()) {
          constant += value;
          continue;
        }
      }
      if (!at(Kind::word)) unexpected("a number or a column");
      // A decimal comma would otherwise make a column of ",5".
      if (tokens_.now().text.starts_with(',')) unexpected("a number written as in 1234.5");
      const int column = draft_.column(take().text);
      terms_.push_back({column, draft_.coefficient(value)});
    }
    normalise(terms_);
    return constant;
  }

  // Whether a range begins here: a number, a relation, and then more than the number that would end a row.
  bool at_range() const {
    LpTokens ahead = tokens_;
    const auto skip_number = [&] {
      while (ahead.now().kind == Kind::sign) ahead.take();
      const LpToken token = ahead.take();
      return token.kind == Kind::number || is_infinity(token);
    };
    if (!skip_number() || ahead.take().kind != Kind::relation) return false;
    return !skip_number() || !ahead.now().starts_line;
  }

  // "sum <= 5", or "2 <= sum <= 5". The sum may be empty, or hold constants.
  void read_row(RowUse use) {
    const std::string_view name = take_label();
    Row row{.use = use};
    std::optional<Relation> outer;
    if (at_range()) {
      const double side = take_number();
      outer = take_relation();
      impose(row, reversed(*outer), side);
    }
    const double constant = read_sum();
    require_finite(constant);
    if (outer && !at(Kind::relation))
      unexpected("the other side of a range (or put the columns on the left)");
    const Relation relation = take_relation();
    require_range(outer, relation);
    impose(row, relation, take_number());
    if (!tokens_.now().starts_line && !at_label())
      unexpected("the row to end (columns belong on the left side)");
    draft_.require_reachable(row.lower, row.upper);
    row.lower -= constant;
    row.upper -= constant;
    const int i = draft_.add_row(name, use);
    draft_.model.rows[i] = row;
    draft_.model.matrix.append(terms_);
  }

  void require_range(std::optional<Relation> outer, Relation inner) const {
    if (outer && (*outer != inner || inner == Relation::equal))
      draft_.fail("a range needs <= twice or >= twice");
  }

  // "x free", "x <= 5", "2 <= x" or "2 <= x <= 5".
  void read_bound() {
    std::optional<Relation> outer;
    double side = 0;
    if (!at(Kind::word) || (is_infinity(tokens_.now()) && draft_.find_column(tokens_.now().text) < 0)) {
      side = take_number();
      outer = take_relation();
    }
    if (!at(Kind::word)) unexpected("the name of a column, without a coefficient");
    const int j = draft_.column(take().text);
    Column& column = draft_.model.columns[j];
    if (outer) impose(column, reversed(*outer), side);
    if (at(Kind::relation)) {
      const Relation relation = take_relation();
      require_range(outer, relation);
      impose(column, relation, take_number());
    } else if (!outer) {
      if (!is_word(tokens_.now().text, "free")) {
        draft_.fail(
            fmt::format("{} is neither a heading nor the start of a bound such as \"x <= 5\" or \"x free\"",
                        in_quotes(draft_.model.column_names[j])));
      }
      take();
      column.lower = -infinity;
      column.upper = infinity;
    }
    draft_.require_reachable(column.lower, column.upper);
  }

  LpTokens tokens_;
  Draft draft_;
  std::vector<Term> terms_;
  std::unordered_set<int> binaries_;
  bool in_list_ = false;  // of general or binary columns
};

}  // namespace

Model parse_lp(std::string_view text, const std::string& source) { return LpReader(text, source).read(); }

}  // namespace bough
