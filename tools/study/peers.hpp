// Other MILP solvers, as programs on PATH or as Python packages: how to call them, and how to read their
// logs.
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
  std::string name;                                        // of the program too
  std::vector<std::string> (*arguments)(const PeerCall&);  // null if there is no program
  PeerAnswer (*read_log)(std::string_view);
  std::string (*settings)(const PeerCall&) = nullptr;  // for what its command line cannot say
  std::string package;         // through which peer_driver.py runs it, with the same log; or empty
  std::string debian_package;  // of the program, where that is the only way
  bool exact = true;           // else it solves an approximation of the model, and we check its answers
};

const std::vector<Peer>& peers();

// Of peer_driver.py, after the package. `stop_after` counts from the end of the import, and ends the process
// by SIGALRM. An inexact peer writes its solution to `solution`.
std::vector<std::string> driver_arguments(const PeerCall& call, double stop_after,
                                          const std::string& solution);

// For reading and solving the model, without the start of the interpreter and the import.
struct DriverTimes {
  double seconds;
  double cpu_seconds;
};
// None unless the log is that of a driver which came to its end.
std::optional<DriverTimes> read_driver_times(std::string_view log);

}  // namespace bough::lab
