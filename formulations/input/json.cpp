#include "bough/formulations/input/json.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "bough/solver/support/archive.hpp"

namespace bough {
namespace {

void expect(bool right_type, const char* wanted) {
  if (!right_type) throw std::logic_error(std::string("a JSON value is not ") + wanted);
}

}  // namespace

Json::Json() = default;
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

// Both assignments allow `value = value.at("part")`.
Json& Json::operator=(const Json& other) { return *this = Json(other); }

Json& Json::operator=(Json&& other) noexcept {
  Json taken(std::move(other));
  type_ = taken.type_;
  line_ = taken.line_;
  number_ = taken.number_;
  text_.swap(taken.text_);
  items_.swap(taken.items_);
  members_.swap(taken.members_);
  return *this;
}

Json::Json(bool value) : type_(Type::boolean), number_(value ? 1 : 0) {}
Json::Json(int value) : Json(static_cast<double>(value)) {}
Json::Json(std::int64_t value) : Json(static_cast<double>(value)) {}
Json::Json(double value)
    : type_(std::isfinite(value) ? Type::number : Type::null), number_(std::isfinite(value) ? value : 0) {}
Json::Json(std::optional<double> value) : Json(value.value_or(NAN)) {}
Json::Json(const char* value) : Json(std::string(value)) {}
Json::Json(std::string_view value) : Json(std::string(value)) {}
Json::Json(std::string value) : type_(Type::text), text_(std::move(value)) {}

Json Json::object(std::initializer_list<Member> members) {
  Json result = object();
  result.members_ = members;
  return result;
}

Json Json::object() {
  Json result;
  result.type_ = Type::object;
  return result;
}

Json Json::array(std::vector<Json> items) {
  Json result;
  result.type_ = Type::array;
  result.items_ = std::move(items);
  return result;
}

bool Json::boolean() const {
  expect(type_ == Type::boolean, "a boolean");
  return number_ != 0;
}

double Json::number() const {
  expect(type_ == Type::number, "a number");
  return number_;
}

const std::string& Json::text() const {
  expect(type_ == Type::text, "a text");
  return text_;
}

const std::vector<Json>& Json::items() const {
  expect(type_ == Type::array, "an array");
  return items_;
}

std::vector<Json>& Json::items() {
  expect(type_ == Type::array, "an array");
  return items_;
}

const std::vector<Json::Member>& Json::members() const {
  expect(type_ == Type::object, "an object");
  return members_;
}

const Json& Json::at(std::string_view key) const {
  const Json* member = find(key);
  if (member == nullptr) throw std::logic_error("a JSON value has no member " + std::string(key));
  return *member;
}

const Json* Json::find(std::string_view key) const {
  const auto member = std::ranges::find(members_, key, &Member::key);
  return member == members_.end() ? nullptr : &member->value;
}

Json& Json::operator[](std::string_view key) {
  const auto member = std::ranges::find(members_, key, &Member::key);
  if (member != members_.end()) return member->value;
  append(std::string(key), {});
  return members_.back().value;
}

void Json::append(std::string key, Json value) {
  if (is_null()) type_ = Type::object;
  expect(type_ == Type::object, "an object");
  members_.push_back({std::move(key), std::move(value)});
}

void Json::erase(std::string_view key) {
  std::erase_if(members_, [gone = std::string(key)](const Member& member) { return member.key == gone; });
}

void Json::push(Json item) {
  if (is_null()) type_ = Type::array;
  items().push_back(std::move(item));
}

// Lines and the order of keys do not count.
bool Json::operator==(const Json& other) const {
  const auto shared = [&](const Member& member) {
    const Json* twin = other.find(member.key);
    return twin != nullptr && *twin == member.value;
  };
  return type_ == other.type_ && number_ == other.number_ && text_ == other.text_ && items_ == other.items_ &&
         members_.size() == other.members_.size() && std::ranges::all_of(members_, shared);
}

void Json::transfer(Archive& archive) {
  if (archive.loading()) *this = Json();
  archive(type_);
  if (type_ == Type::boolean || type_ == Type::number) archive(number_);
  if (type_ == Type::text) archive(text_);
  if (type_ == Type::array) archive(items_);
  if (type_ == Type::object) archive(members_);
}

}  // namespace bough
