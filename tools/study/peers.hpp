// Other MILP solvers, as programs on PATH: how to call them, and how to read their logs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bough/formulations/common/level_curve.hpp"

namespace bough::lab {

struct PeerCall {
  std::string model;     // an MPS file in the working folder, named without spaces
  std::string settings;  // a file there that holds what Peer::settings returned
  int threads;
  int seed;
  double time_limit;
  double gap;
};

// The values are those of the minimisation in the MPS file.
struct PeerAnswer {
  std::string status;  // as in a result file; empty if the log tells none that we know
  std::string version;
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> nodes;
  std::vector<Point> incumbents;  // its best objective at each time that the log gives one
};

struct Peer {
  std::string name;  // of the program too
  std::vector<std::string> (*arguments)(const PeerCall&);
  PeerAnswer (*read_log)(std::string_view);
  std::string (*settings)(const PeerCall&) = nullptr;  // for what its command line cannot say
};

const std::vector<Peer>& peers();

}  // namespace bough::lab
