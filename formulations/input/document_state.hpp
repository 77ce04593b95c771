// What a Document remembers: each place that was asked for, what was wanted there, and the faults.
// Private to this folder.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "bough/formulations/input/field.hpp"

namespace bough {

struct Document::State {
  struct Place {
    const Json* value = nullptr;  // null if the key is not there
    int parent = -1;
    std::string key;                               // in an object
    int index = -1;                                // in an array
    std::map<std::string, int, std::less<>> keys;  // the members asked for, and their places
    int first_item = -1;                           // the places of an array's items are consecutive
    bool faulty = false;                           // its reader was given a harmless value instead
    bool taken = false;                            // by raw()
    bool keyed_by_names = false;                   // by entries()

    // What was wanted, for the schema.
    unsigned types = 0;  // a bit for each Json::Type
    bool required = false;
    bool tested = false;  // by present() or is(), so that it is required only if it is there
    bool whole = false;
    Range range{-infinity, infinity};
    std::vector<std::string> words;

    bool present() const { return value != nullptr && !value->is_null(); }
    bool holds(Json::Type type) const { return value != nullptr && value->type() == type; }
  };

  struct Fault {
    int line;
    std::string message;
  };

  int member(int place, std::string_view key, const Json* value);
  // The value if it has this type. Otherwise null, after a fault unless it is absent and not required.
  const Json* expect(int place, Json::Type type, std::string_view wanted, bool required);
  double number(int place, Sign sign, bool required, double fallback);
  int whole(int place, int least, int most, bool required, int fallback);
  int one_of(int place, const std::vector<std::string>& words, bool required, int fallback);

  // Records that the value is of no use, which silences what follows from it.
  void reject(int place, std::string_view message);
  void record(int place, int line, std::string_view message);
  bool silenced(int place) const;
  int line(int place) const;
  std::string path(int place) const;
  void report_unknown_keys(int place);
  void describe(int place, Json& schema) const;

  Json root;
  std::string source;
  std::vector<Place> places;
  std::vector<Fault> faults;
  std::vector<std::string> warnings;
  std::set<double> long_numbers;  // those read that have more than twelve digits
  int unlisted_faults = 0;
  bool cut_short = false;  // a reader has learnt of a fault, and may have left valid keys unread
};

}  // namespace bough
