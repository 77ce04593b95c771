// Reads MPS, free or fixed. Where solvers differ it follows CPLEX.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "bough/solver/files/draft.hpp"
#include "bough/solver/files/model_file.hpp"
#include "bough/solver/model/limits.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/solver/support/spelling.hpp"
#include "bough/solver/support/text_file.hpp"

namespace bough {
namespace {

enum class MpsSection {
  name,
  sense,
  objective,
  rows,
  lazy_rows,
  columns,
  sides,
  ranges,
  bounds,
  hints,
  end,
  unsupported
};

struct MpsHeading {
  std::string_view word;
  MpsSection section;
  std::string_view features = {};  // what an unsupported section holds
};

constexpr MpsHeading mps_headings[] = {
    {"name", MpsSection::name},
    {"objsense", MpsSection::sense},
    {"objsens", MpsSection::sense},
    {"objname", MpsSection::objective},
    {"rows", MpsSection::rows},
    {"lazycons", MpsSection::lazy_rows},
    {"usercuts", MpsSection::lazy_rows},
    {"columns", MpsSection::columns},
    {"rhs", MpsSection::sides},
    {"ranges", MpsSection::ranges},
    {"bounds", MpsSection::bounds},
    {"importances", MpsSection::hints},  // OSL's branching priorities, as in MIPLIB 3
    {"endata", MpsSection::end},
    {"quadobj", MpsSection::unsupported, "quadratic objectives"},
    {"qmatrix", MpsSection::unsupported, "quadratic objectives"},
    {"qsection", MpsSection::unsupported, "quadratic terms"},
    {"qcmatrix", MpsSection::unsupported, "quadratic constraints"},
    {"csection", MpsSection::unsupported, "conic constraints"},
    {"sos", MpsSection::unsupported, "SOS constraints"},
    {"sets", MpsSection::unsupported, "SOS constraints"},
    {"indicators", MpsSection::unsupported, "indicator constraints"},
    {"gencons", MpsSection::unsupported, "general constraints"},
    {"pwlobj", MpsSection::unsupported, "piecewise-linear objectives"},
    {"scenarios", MpsSection::unsupported, "scenarios"},
};

using Words = std::vector<std::string_view>;

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

void split_free(std::string_view line, Words& words) {
  constexpr std::size_t enough = 8;  // more than any line may have
  words.clear();
  for (line = trimmed(line); !line.empty() && words.size() < enough;) {
    words.push_back(line.substr(0, std::ranges::find_if(line, is_blank) - line.begin()));
    line = trimmed(line.substr(words.back().size()));
  }
}

// The fields of fixed MPS that are not blank. False if there is text between the fields.
bool split_fixed(std::string_view line, Words& words) {
  constexpr std::array<std::array<std::size_t, 2>, 6> fields{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [&](std::size_t from, std::size_t to) {
    return trimmed(line.substr(std::min(from, line.size()), to - from));
  };
  words.clear();
  std::size_t done = 0;
  for (const auto& field : fields) {
    if (!part(done, field[0]).empty()) return false;
    if (part(field[0], field[0] + 2) == "$") return true;  // a comment
    if (!part(field[0], field[1]).empty()) words.push_back(part(field[0], field[1]));
    done = field[1];
  }
  constexpr std::size_t card_number = 72;  // what follows is ignored
  return part(done, card_number).empty();
}

class MpsReader {
 public:
  MpsReader(const std::string& source, bool fixed) : draft_(source), fixed_(fixed) {}

  Model read(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      ++draft_.line;
      read_line(line);
    }
    if (!ended_) draft_.fail("the file ends without ENDATA; it is cut short, or not MPS");
    return finish();
  }

  int line() const { return draft_.line; }

 private:
  static constexpr int objective_row = -1;
  static constexpr int free_row = -2;

  struct RowData {
    char kind;  // 'l', 'g' or 'e'
    std::optional<double> side;
    std::optional<double> range;
    std::vector<Term> terms;
  };

  struct ColumnData {
    bool has_cost = false;
    bool has_bound = false;
    bool has_lower = false;
  };

  void read_line(std::string_view line) {
    split_free(line, words_);
    if (words_.empty()) return;
    if (words_[0].starts_with('*') && (line[0] == '*' || !fixed_)) return read_comment(trimmed(line));
    if (read_heading(line)) return;
    if (fixed_ && !split_fixed(line, words_))
      draft_.fail("the line is outside the fields of fixed MPS; align it");
    if (words_.empty()) return;
    switch (heading_->section) {
      case MpsSection::sense:
        return read_sense(words_[0]);
      case MpsSection::objective:
        objective_name_ = words_[0];
        return;
      case MpsSection::rows:
      case MpsSection::lazy_rows:
        return read_row();
      case MpsSection::columns:
        return read_column();
      case MpsSection::sides:
      case MpsSection::ranges:
        return read_sides();
      case MpsSection::bounds:
        return read_bound();
      case MpsSection::hints:
        return;
      case MpsSection::unsupported:
        draft_.refuse_feature(heading_->features);
      case MpsSection::name:
        draft_.fail(
            fmt::format("{} stands where ROWS is expected; is this an MPS file?", in_quotes(words_[0])));
      case MpsSection::end:  // some writers put a quadratic part after it, so the rest is still read
        draft_.fail("there is text after ENDATA; remove it");
    }
  }

  void read_comment(std::string_view comment) {
    negated_ = negated_ || comment == negated_objective_comment;
    // PuLP states the sense in this way only.
    if (is_word(comment, "*sense:maximize") && !has_sense_) draft_.model.sense = Sense::maximise;
  }

  // Headings start in the first position, but so may the data of a free file, such as "RHS row 5".
  bool read_heading(std::string_view line) {
    const bool alone = words_.size() == 1;
    if (is_blank(line[0]) && !alone && heading_->section != MpsSection::name) return false;
    const MpsHeading* found =
        std::ranges::find_if(mps_headings, [&](const MpsHeading& h) { return is_word(words_[0], h.word); });
    if (found == std::end(mps_headings)) {
      if (!alone || is_blank(line[0]) || heading_->section <= MpsSection::objective) return false;
      draft_.fail(
          fmt::format("unknown section {}; {}", in_quotes(words_[0]),
                      suggestion(words_[0], {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"})));
    }
    const bool among_data = heading_->section >= MpsSection::rows && heading_->section <= MpsSection::bounds;
    if (!alone && words_.size() % 2 == 1 && among_data) return false;
    if (found->section >= MpsSection::rows && found->section <= MpsSection::bounds && !alone) return false;
    heading_ = found;
    set_name_ = {};
    ended_ = ended_ || found->section == MpsSection::end;
    if (alone) return true;
    if (found->section == MpsSection::name && words_[1] != "FREE") draft_.model.name = words_[1];
    if (found->section == MpsSection::sense) read_sense(words_[1]);
    if (found->section == MpsSection::objective) objective_name_ = words_[1];
    return true;
  }

  void read_sense(std::string_view word) {
    const std::optional<Sense> sense = to_sense(word);
    if (!sense) draft_.fail(fmt::format("unknown objective sense {}; write MAX or MIN", in_quotes(word)));
    draft_.model.sense = *sense;
    has_sense_ = true;
  }

  void read_row() {
    const bool is_free = is_word(words_[0], "n");
    constexpr std::size_t with_priority_and_weights = 6;
    if (is_free && words_.size() == with_priority_and_weights) draft_.refuse_feature("multiple objectives");
    if (words_.size() != 2) draft_.fail("a row takes a kind and a name, as in \"L capacity\"");
    const char kind = is_word(words_[0], "l") ? 'l' : is_word(words_[0], "g") ? 'g' : 'e';
    if (!is_free && !is_word(words_[0], {&kind, 1})) {
      draft_.fail(fmt::format("unknown kind of row {}; write N, L, G or E", in_quotes(words_[0])));
    }
    int row = free_row;
    if (!is_free) {
      row = draft_.add_row(words_[1], heading_->section == MpsSection::rows ? RowUse::always : RowUse::lazy);
      rows_.push_back({kind});
    } else if (!has_objective_ && (objective_name_.empty() || objective_name_ == words_[1])) {
      has_objective_ = true;
      row = objective_row;
    } else if (count_of(row_index_) > limit::rows) {
      draft_.fail(fmt::format("the model has more than the limit of {} rows; reduce it", limit::rows));
    }
    if (!row_index_.emplace(words_[1], row).second) {
      draft_.fail(fmt::format("the row {} is declared twice; rename one", in_quotes(words_[1])));
    }
  }

  bool read_marker() {
    const auto is = [](std::string_view word, std::string_view plain) {
      return word.size() > 2 && (word[0] == '\'' || word[0] == '"') &&
             is_word(word.substr(1, word.size() - 2), plain);
    };
    if (words_.size() < 2 || !is(words_[words_.size() - 2], "marker")) return false;
    if (is(words_.back(), "sosorg")) draft_.refuse_feature("SOS constraints");
    integers_ = is(words_.back(), "intorg");
    if (!integers_ && !is(words_.back(), "intend")) {
      draft_.fail(fmt::format("unknown marker {}; write 'INTORG' or 'INTEND'", in_quotes(words_.back())));
    }
    return true;
  }

  // Cuts off a comment, and tells whether the line has a name before its one or two pairs of row and value.
  bool starts_with_name() {
    const auto comment = [&](std::string_view word) {
      return word.starts_with('$') && !row_index_.contains(word);
    };
    words_.erase(std::find_if(words_.begin() + 1, words_.end(), comment), words_.end());
    if (words_.size() < 2 || words_.size() > 5) {
      draft_.fail(
          "expected a name and then one or two pairs of a row and a value; check for spaces in names");
    }
    return words_.size() % 2 == 1;
  }

  void read_column() {
    if (read_marker()) return;
    Model& model = draft_.model;
    const bool named = starts_with_name();
    if (!named && (!fixed_ || model.columns.empty())) {
      draft_.fail(
          "expected a column and then one or two pairs of a row and a value; check for spaces in names");
    }
    if (named && (model.columns.empty() || model.column_names.back() != words_[0])) {
      if (draft_.column(words_[0]) < count_of(columns_)) {
        draft_.fail(
            fmt::format("the column {} appears again; keep its entries together", in_quotes(words_[0])));
      }
      columns_.emplace_back();
      if (integers_) model.columns.back().kind = ColumnKind::integer;
    }
    const int column = model.column_count() - 1;
    for (std::size_t k = named ? 1 : 0; k < words_.size(); k += 2) {
      const int row = find_row(words_[k]);
      const double value = draft_.coefficient(number(words_[k + 1]));
      if (row == objective_row) {
        require_first(std::exchange(columns_.back().has_cost, true), words_[k]);
        model.columns.back().cost = value;
      } else if (row != free_row) {
        std::vector<Term>& terms = rows_[row].terms;
        require_first(!terms.empty() && terms.back().column == column, words_[k]);
        terms.push_back({column, value});
      }
    }
  }

  void read_sides() {
    const bool named = starts_with_name();
    if (named) require_one_set(words_[0]);
    const bool ranges = heading_->section == MpsSection::ranges;
    for (std::size_t k = named ? 1 : 0; k < words_.size(); k += 2) {
      const int row = find_row(words_[k]);
      const double value = number(words_[k + 1]);
      if (row == objective_row && !ranges) draft_.model.offset = -draft_.coefficient(value);
      if (row < 0) continue;
      RowData& data = rows_[row];
      require_first(std::exchange(ranges ? data.range : data.side, value).has_value(), words_[k]);
      if (!ranges) draft_.require_reachable(data.kind == 'l' ? 0 : value, data.kind == 'g' ? 0 : value);
      if (data.range && data.side && std::isinf(*data.side)) {
        draft_.fail(
            fmt::format("the row {} has a range from an infinite side; remove one", in_quotes(words_[k])));
      }
    }
  }

  void read_bound() {
    const auto is = [&](auto... kinds) { return (is_word(words_[0], kinds) || ...); };
    if (is("sc")) draft_.refuse_feature("semi-continuous columns");
    if (is("si")) draft_.refuse_feature("semi-integer columns");
    const bool valued = is("up", "lo", "fx", "ui", "li");
    if (!valued && !is("fr", "mi", "pl", "bv")) {
      draft_.fail(fmt::format("unknown kind of bound {}; write UP, LO, FX, FR, MI, PL, BV, LI or UI",
                              in_quotes(words_[0])));
    }
    if (words_.size() > 4 || words_.size() < (valued ? 3 : 2)) {
      draft_.fail("a bound takes a kind, a set, a column and a value, as in \"UP BND x 40\"");
    }
    // The set's name may be left out, and a kind that needs no value may still have one.
    const bool named = words_.size() == 4 || (words_.size() == 3 && !valued &&
                                              (draft_.find_column(words_[2]) >= 0 || !to_number(words_[2])));
    if (named) require_one_set(words_[1]);
    const double value = valued ? number(words_.back()) : 0;
    const std::string_view name = words_[named ? 2 : 1];
    const int j = draft_.find_column(name);
    if (j < 0) refuse_name("column", name, draft_.model.column_names);

    Column& column = draft_.model.columns[j];
    if (is("ui", "li", "bv")) column.kind = ColumnKind::integer;
    if (is("up", "ui") && value < 0 && !columns_[j].has_lower) column.lower = -infinity;
    if (is("lo", "li", "fx", "bv")) column.lower = value;
    if (is("up", "ui", "fx")) column.upper = value;
    if (is("bv")) column.upper = 1;
    if (is("mi", "fr")) column.lower = -infinity;
    if (is("pl", "fr")) column.upper = infinity;
    draft_.require_reachable(column.lower, column.upper);
    columns_[j].has_bound = true;
    if (!is("up", "ui", "pl")) columns_[j].has_lower = true;
  }

  void require_one_set(std::string_view name) {
    if (set_name_.empty()) set_name_ = name;
    if (set_name_ == name) return;
    draft_.fail(fmt::format("the section has a second set {} after {}; keep one", in_quotes(name),
                            in_quotes(set_name_)));
  }

  // Solvers differ on a repeated entry: they add, keep the first or keep the last.
  void require_first(bool repeated, std::string_view row) const {
    if (repeated) draft_.fail(fmt::format("a second value for the row {}; keep one", in_quotes(row)));
  }

  double number(std::string_view word) const {
    const std::optional<double> value = to_number(word);
    if (!value)
      draft_.fail(fmt::format("{} is not a number; write it as in -1234.5 or 1e3", in_quotes(word)));
    return *value;
  }

  int find_row(std::string_view name) const {
    const auto known = row_index_.find(name);
    if (known == row_index_.end()) refuse_name("row", name, draft_.model.row_names);
    return known->second;
  }

  [[noreturn]] void refuse_name(std::string_view kind, std::string_view name,
                                const std::vector<std::string>& names) const {
    constexpr int most_compared = 10'000;  // comparing more would take seconds
    const std::string remedy =
        count_of(names) <= most_compared ? suggestion(name, names) : "check its spelling";
    draft_.fail(fmt::format("the {} {} is not declared; {}", kind, in_quotes(name), remedy));
  }

  Model finish() {
    if (!objective_name_.empty() && !has_objective_) {
      draft_.fail(fmt::format("OBJNAME gives {}, which is no N row after it; correct it",
                              in_quotes(objective_name_)));
    }
    Model& model = draft_.model;
    for (const int i : indices_of(rows_)) {
      RowData& data = rows_[i];
      const double side = data.side.value_or(0);
      const double width = data.range ? std::abs(*data.range) : data.kind == 'e' ? 0 : infinity;
      const bool upwards = data.kind == 'g' || (data.kind == 'e' && data.range > 0.0);
      model.rows[i].lower = upwards ? side : width == infinity ? -infinity : side - width;
      model.rows[i].upper = !upwards ? side : width == infinity ? infinity : side + width;
      normalise(data.terms);
      model.matrix.append(std::exchange(data.terms, {}));
    }
    const bool restore = negated_ && !has_sense_;
    for (const int j : indices_of(columns_)) {
      Column& column = model.columns[j];
      if (column.whole() && !columns_[j].has_bound) column.upper = 1;
      if (restore) column.cost = 0 - column.cost;
    }
    if (restore) {
      model.sense = Sense::maximise;
      model.offset = 0 - model.offset;
    }
    return std::move(draft_).finish();
  }

  Draft draft_;
  bool fixed_;
  Words words_;
  const MpsHeading* heading_ = mps_headings;
  std::string_view set_name_;
  std::string_view objective_name_;
  std::unordered_map<std::string_view, int> row_index_;
  std::vector<RowData> rows_;
  std::vector<ColumnData> columns_;
  bool has_objective_ = false;
  bool has_sense_ = false;
  bool negated_ = false;
  bool integers_ = false;
  bool ended_ = false;
};

}  // namespace

// A fixed file is also a free one unless it has names with spaces or blank fields, which fail as free.
// If both readings fail, the one that got further tells the cause.
Model parse_mps(std::string_view text, const std::string& source) {
  std::string cause;
  int furthest = -1;
  for (const bool fixed : {false, true}) {
    MpsReader reader(source, fixed);
    try {
      return reader.read(text);
    } catch (const InputError& error) {
      if (reader.line() > furthest) cause = error.what();
      furthest = reader.line();
    }
  }
  throw InputError(cause);
}

}  // namespace bough
