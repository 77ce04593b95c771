// An instance file, read and validated.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "bough/formulations/family.hpp"

namespace bough {

struct Instance {
  std::string name;
  const Family* family = nullptr;
  Json settings;  // the "model" object, with the overrides applied
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const Json> source;  // the whole file, with the overrides applied
  std::string file;                    // where it came from, for messages
  std::vector<std::string> warnings;
};

// `overrides` are KEY=VALUE settings for the instance's "model"; the value `auto` removes the key.
// Both throw InputError with every fault.
Instance read_instance(const std::string& path, const std::vector<std::string>& overrides = {});
Instance make_instance(Json json, const std::string& source, const std::vector<std::string>& overrides = {});

// Throws InputError for an unknown name.
const Family& find_family(std::string_view name);

// A whole synthetic instance file.
Json generate_instance(const Family& family, std::uint64_t seed, const Parameters& sizes);

// The JSON Schema of a family's files, from what its reader asks of these valid samples.
Json instance_schema(const Family& family, const std::vector<Json>& samples);

// Replays a schedule. Throws InputError, naming `source`, if it is malformed.
Verdict check_schedule(const Instance& instance, const Json& schedule,
                       const std::string& source = "schedule");

}  // namespace bough
