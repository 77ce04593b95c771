// Turns values into bytes and back, with one function for both directions. The bytes are for the build that
// wrote them alone, so they have no names, versions or byte order, and the caller checks them for damage.
//
// An aggregate needs no code: all its members are taken, so none can be forgotten. Any other class has a
// member `void transfer(Archive&)`, or a function `transfer(Archive&, T&)` beside it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "bough/solver/support/members.hpp"

namespace bough {

class Archive {
 public:
  using Sink = std::function<void(std::string_view)>;

  // Saves, and hands the bytes on in pieces. flush() hands on the last one.
  explicit Archive(Sink sink) : sink_(std::move(sink)) {}
  // Loads. Throws std::logic_error if the bytes run out.
  explicit Archive(std::string_view bytes) : rest_(bytes) {}
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  bool loading() const { return !sink_; }
  void flush();
  // The bytes that are not yet loaded.
  std::string_view rest() const { return rest_; }

  template <class... Values>
  void operator()(Values&... values) {
    // Saving changes nothing, and a constant is only ever saved.
    (pass(const_cast<std::remove_const_t<Values>&>(values)), ...);
  }
  // Saves the value, or loads one in its place, and returns that.
  template <class T>
  T value(T given = {}) {
    pass(given);
    return given;
  }
  void bytes(void* data, std::size_t size);

  // An object with several owners is stored once, and after that by its number. Numbers count from 1.
  std::size_t number_of(const void* object) const;  // 0 if it is not yet saved
  void count_saved(const void* object) { numbers_.emplace(object, numbers_.size() + 1); }
  void count_loaded(std::shared_ptr<void> object) { loaded_.push_back(std::move(object)); }
  const std::shared_ptr<void>& loaded(std::size_t number) const { return loaded_.at(number - 1); }

 private:
  template <class T>
  void pass(T& item) {
    if constexpr (requires { item.transfer(*this); }) {
      item.transfer(*this);
    } else if constexpr (requires { transfer(*this, item); }) {
      transfer(*this, item);
    } else if constexpr (requires { item.resize(0); }) {
      pass_sequence(item);
    } else if constexpr (requires { std::tuple_size<T>::value; }) {
      std::apply([this](auto&... parts) { (*this)(parts...); }, item);
    } else if constexpr (std::is_aggregate_v<T>) {
      visit_members(item, *this);
    } else {
      static_assert(
          std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> && !requires { item.data(); },
          "this type needs a function transfer()");
      bytes(&item, sizeof item);
    }
  }

  template <class Sequence>
  void pass_sequence(Sequence& items) {
    const std::size_t size = value(items.size());
    if (loading()) items.resize(size);
    using Item = typename Sequence::value_type;
    if constexpr (std::is_scalar_v<Item> && !std::is_pointer_v<Item>) {
      bytes(items.data(), size * sizeof(Item));
    } else {
      for (Item& item : items) pass(item);
    }
  }

  template <class T>
  void pass(std::optional<T>& item) {
    const bool is_set = value(item.has_value());
    if (loading()) item = is_set ? std::optional<T>(T{}) : std::nullopt;
    if (item) pass(*item);
  }

  template <class T>
  void pass(std::shared_ptr<T>& item) {
    if (!value(item != nullptr)) {
      if (loading()) item = nullptr;
    } else if (const std::size_t number = value(number_of(item.get())); number > 0) {
      if (loading()) item = std::static_pointer_cast<T>(loaded(number));
    } else if (loading()) {
      const auto made = std::make_shared<std::remove_const_t<T>>();
      count_loaded(made);
      pass(*made);
      item = made;
    } else {
      count_saved(item.get());
      (*this)(*item);
    }
  }

  Sink sink_;
  std::string piece_;
  std::unordered_map<const void*, std::size_t> numbers_;
  std::string_view rest_;
  std::vector<std::shared_ptr<void>> loaded_;
};

// Of a set or a map, by way of a list of `Item`.
template <class Item, class Container>
void transfer_keyed(Archive& archive, Container& items) {
  const auto list = archive.value(std::vector<Item>(items.begin(), items.end()));
  if (archive.loading()) items = Container(list.begin(), list.end());
}

}  // namespace bough
