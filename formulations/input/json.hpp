// A JSON value that remembers its line. It keeps nlohmann-json, which parses and prints it, out of every
// header.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bough {

class Archive;

class Json {
 public:
  enum class Type { null, boolean, number, text, array, object };
  struct Member;

  // Copies, moves and destruction are defined out of line, which keeps the users of this header quick to
  // compile.
  Json();
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  Json(bool value);
  Json(int value);
  Json(std::int64_t value);
  Json(double value);  // null unless finite
  Json(std::optional<double> value);
  Json(const char* value);
  Json(std::string_view value);
  Json(std::string value);

  // Json::object({{"name", "R1"}, {"size", 40}}); keys keep their order.
  static Json object(std::initializer_list<Member> members);
  static Json object();
  static Json array(std::vector<Json> items = {});

  Type type() const { return type_; }
  bool is_null() const { return type_ == Type::null; }
  int line() const { return line_; }  // 0 if it was not read from a file
  void set_line(int line) { line_ = line; }

  // For values that we made ourselves: these throw std::logic_error on a wrong type. Read input through
  // Field.
  bool boolean() const;
  double number() const;
  const std::string& text() const;
  const std::vector<Json>& items() const;
  std::vector<Json>& items();
  const std::vector<Member>& members() const;
  const Json& at(std::string_view key) const;
  const Json* find(std::string_view key) const;

  // The member, added as null if absent. A null value becomes an object.
  Json& operator[](std::string_view key);
  // Adds a member without searching for its key, which suits objects with thousands of them.
  void append(std::string key, Json value);
  void erase(std::string_view key);
  // A null value becomes an array.
  void push(Json item);

  bool operator==(const Json& other) const;
  void transfer(Archive& archive);

 private:
  Type type_ = Type::null;
  int line_ = 0;
  double number_ = 0;
  std::string text_;
  std::vector<Json> items_;
  std::vector<Member> members_;
};

struct Json::Member {
  std::string key;
  Json value;
};

// A key given twice is refused at once, or kept for a Document to report with the other faults.
enum class RepeatedKeys { refuse, keep };

// Both allow comments, and throw InputError naming `source` or the path, and the line.
Json parse_json(std::string_view text, const std::string& source,
                RepeatedKeys repeats = RepeatedKeys::refuse);
Json read_json(const std::string& path, RepeatedKeys repeats = RepeatedKeys::refuse);

// A message for each key that an object at or below `value` has twice.
std::vector<std::string> repeated_keys(const Json& value, const std::string& source);

// Indented text that ends with a newline, or a single line without one.
std::string to_text(const Json& value);
std::string to_line(const Json& value);

}  // namespace bough
