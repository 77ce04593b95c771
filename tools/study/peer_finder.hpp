// Finds the peers on this machine: as programs on PATH, or else as Python packages.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// What the interpreter may take to start and to import a package, also from a cluster's file server.
inline constexpr double longest_python_start = 60;

struct FoundPeer {
  std::vector<std::string> words;  // that start it in the folder models/; none if it is not here
  bool through_python = false;     // by peer_driver.py
  std::string remedy;              // why it is not here, and how to get it
};

class PeerFinder {
 public:
  explicit PeerFinder(const StudyFolder& folder) : folder_(folder) {}

  // The first call for a peer may write the driver and start Python, so make it before any run is timed.
  const FoundPeer& find(const Peer& peer);

 private:
  FoundPeer search(const Peer& peer) const;

  const StudyFolder& folder_;
  std::map<const Peer*, FoundPeer> found_;
};

// peer_driver.py, which the build embeds.
const char* peer_driver_text();

}  // namespace bough::lab
