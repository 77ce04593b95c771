// A mixed-integer linear model: a plain value, never changed while a search reads it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "bough/solver/model/linear.hpp"
#include "bough/solver/model/structure.hpp"

namespace bough {

enum class Sense { minimise, maximise };

enum class ColumnKind : std::uint8_t {
  continuous,
  integer,
  sum,  // a declared sum: whole whenever the integer columns are
};

enum class RowUse : std::uint8_t {
  always,       // in every LP
  lazy,         // enters an LP when violated and leaves when slack; every solution satisfies it
  propagation,  // implied by the other rows and integrality; only tightens bounds
};

struct Column {
  double lower = 0;
  double upper = infinity;
  double cost = 0;  // in the model's own sense
  ColumnKind kind = ColumnKind::continuous;

  bool whole() const { return kind != ColumnKind::continuous; }
  bool binary() const { return whole() && lower >= 0 && upper <= 1; }
};

struct Row {
  double lower = -infinity;
  double upper = infinity;
  int block = 0;
  RowUse use = RowUse::always;
};

struct Block {
  std::string name;
  bool drops_optima = false;  // symmetry or dominance: keeps an optimum, but not each one
  double build_seconds = 0;
};

// Compressed lines of (index, coefficient). In a transpose, Term::column is the row.
class SparseMatrix {
 public:
  int lines() const { return count_of(starts_) - 1; }
  int entries() const { return count_of(terms_); }
  std::span<const Term> operator[](int line) const {
    return {terms_.data() + starts_[line], terms_.data() + starts_[line + 1]};
  }
  void append(std::span<const Term> line);
  void clear();
  SparseMatrix transposed(int width) const;

 private:
  std::vector<int> starts_{0};
  std::vector<Term> terms_;
};

// While the binary `when` has this value, the column `zero` is 0. It stands in for a big-M row where the
// column has no bound to make one from.
struct Switch {
  int when;
  bool value;
  int zero;
};

struct Model {
  std::string name;
  Sense sense = Sense::minimise;
  double offset = 0;  // the objective's constant
  std::vector<Column> columns;
  std::vector<Row> rows;
  SparseMatrix matrix;  // by rows; no zeros, no column twice in a row
  std::vector<Block> blocks;
  Structure structure;
  // A presolved model has no names: its columns and rows are known by those they came from.
  std::vector<std::string> column_names;
  std::vector<std::string> row_names;
  std::vector<Switch> switches;
  // The last so many columns were added to state a file's SOS, semi-continuous columns and indicator rows.
  int helper_columns = 0;

  int column_count() const { return count_of(columns); }
  int row_count() const { return count_of(rows); }
  // The name, or the number if there is none.
  std::string column_name(int column) const;
  std::string row_name(int row) const;
  // 1 to minimise and -1 to maximise: the factor that makes smaller values better.
  double direction() const { return sense == Sense::minimise ? 1 : -1; }
  double objective(std::span<const double> values) const;
  // Sets both bounds of a column; a Var that does not exist is ignored.
  void fix(Var var, double value);
};

// A value for one column. A list of them is a partial solution.
struct Fixing {
  Var var;
  double value;
};

struct Solution {
  std::vector<double> values;
  double objective = 0;  // in the model's own sense
};

double activity(std::span<const Term> row, std::span<const double> values);

// Sorts by column, adds up repeats and drops zeros.
void normalise(std::vector<Term>& terms);

// Describes the first bound, integrality, row or switch that the values break; empty when there is none.
std::string first_violation(const Model& model, std::span<const double> values);

}  // namespace bough
