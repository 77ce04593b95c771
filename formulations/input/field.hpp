// Reads a user's JSON. A fault is recorded with its file, line and path, and reading goes on with a harmless
// value, so that one run reports them all. A key that nothing asked for is a fault too.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "bough/formulations/input/json.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

class Document;

struct Range {
  double min = 0;
  double max = infinity;
};

// Whether one of a plant's numbers is above another by more than rounding explains: 16.8 / 0.7 is not
// above 24.
inline bool above(double value, double limit) {
  constexpr double rounding = 1e-12;
  return value > limit && (value == infinity || value - limit > rounding * (limit < 0 ? -limit : limit));
}

enum class Sign { any, non_negative, positive };

// The names of one kind of entity, in file order.
class Names {
 public:
  explicit Names(std::string kind) : kind_(std::move(kind)) {}  // "product", "state", ...
  Names(std::string kind, std::vector<std::string> names)
      : kind_(std::move(kind)), names_(std::move(names)) {}
  const std::string& kind() const { return kind_; }
  const std::vector<std::string>& list() const { return names_; }
  int size() const { return count_of(names_); }
  const std::string& operator[](int index) const { return names_[index]; }
  int find(std::string_view name) const;  // -1 if unknown
  void add(std::string name) { names_.push_back(std::move(name)); }

 private:
  std::string kind_;
  std::vector<std::string> names_;
};

// A place in a document, which may be absent. Forms without a fallback require it to be there.
// A null counts as absent. If a required place lies in an absent object, that object is reported as missing.
// Within a place that is missing or of the wrong type, no further fault is recorded.
class Field {
 public:
  struct Entry;

  Field operator[](std::string_view key) const;
  bool present() const;
  bool is(Json::Type type) const;
  // Takes the value unread: nothing below it is reported as unknown.
  const Json& raw() const;

  double number(Sign sign = Sign::non_negative) const;
  double number_or(double fallback, Sign sign = Sign::non_negative) const;
  int whole(int least, int most) const;
  int whole_or(int fallback, int least, int most) const;
  bool boolean_or(bool fallback) const;
  std::string text() const;
  std::string text_or(std::string fallback) const;
  // The position of the text among `words`.
  int one_of(const std::vector<std::string>& words) const;
  int one_of_or(int fallback, const std::vector<std::string>& words) const;
  // {"min": ..., "max": ...} with min <= max. Missing parts come from `fallback`.
  Range range_or(Range fallback = {}, Sign sign = Sign::non_negative) const;
  // The same with a required, positive `max`; `min` is 0 unless given.
  Range range_with_max() const;

  // The items of an array. `items` requires at least one; `optional_items` takes an absent or empty array.
  std::vector<Field> items() const;
  std::vector<Field> optional_items() const;

  // Adds this text to `names`, where it must be new, and returns it. It is added even when faulty.
  std::string define(Names& names) const;
  // The index of this text in `names`, or -1 after a fault.
  int refer(const Names& names) const;
  // The members of an object whose keys are in `names`; none if it is absent. Unknown keys are faults and are
  // skipped.
  std::vector<Entry> entries(const Names& names) const;

  // Records a fault here. Give the cause and the remedy: "min 5 is above max 3; swap them".
  void fail(std::string_view message) const;
  // Records what is legal but likely a slip.
  void warn(std::string_view message) const;
  // True while the whole document has no fault. Test it before a check that indexes by what refer() returned.
  bool sound() const;

 private:
  friend class Document;
  Field(Document* document, int place) : document_(document), place_(place) {}

  Document* document_;
  int place_;
};

struct Field::Entry {
  int index;
  Field value;
};

// One thread reads a document. It must outlive its fields.
class Document {
 public:
  Document(Json root, std::string source);
  ~Document();

  Field root();
  // Throws one InputError that lists every fault and unknown key, a line each.
  void finish();
  const std::vector<std::string>& warnings() const;
  // Widens a JSON Schema, null at first, by all that has been asked of this document.
  void describe(Json& schema) const;

 private:
  friend class Field;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bough
