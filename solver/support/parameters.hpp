#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bough {

// A named number of a rule or a generator, which a user can set from the command line.
struct Parameter {
  std::string name;
  double value;
  std::string description;
  double least = 0;
  double most = 1e9;
  bool whole = true;
};

class Parameters {
 public:
  Parameters() = default;
  Parameters(std::initializer_list<Parameter> list) : list_(list) {}

  // Adds a parameter, or replaces the one of the same name.
  Parameters& add(Parameter parameter);
  // Throws InputError for an unknown name or a value out of range.
  void set(std::string_view name, double value);
  double number(std::string_view name) const;
  int whole(std::string_view name) const { return static_cast<int>(number(name)); }
  const std::vector<Parameter>& list() const { return list_; }

 private:
  std::vector<Parameter> list_;
};

}  // namespace bough
