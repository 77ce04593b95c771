// An instance file, read and validated.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bough/formulations/common/family.hpp"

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

// As Problem::formulate(), but its error names the file.
std::unique_ptr<Formulation> formulate(const Instance& instance, Form form, int size);

// Replays a schedule. Throws InputError, naming `source`, if it is malformed.
Verdict check_schedule(const Instance& instance, const Json& schedule,
                       const std::string& source = "schedule");

}  // namespace bough
