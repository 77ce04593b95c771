#include "bough/tools/study/peer_finder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "bough/solver/support/output_file.hpp"
#include "bough/tools/study/process.hpp"
#include "bough/tools/support/text.hpp"

namespace bough::lab {
namespace {

constexpr const char* driver_name = "peer_driver.py";

std::string python_name() {
  const char* chosen = std::getenv("BOUGH_PYTHON");
  return chosen != nullptr && *chosen != '\0' ? chosen : "python3";
}

// A link is not followed: a virtual environment's interpreter is one, and finds its packages by its own path.
std::optional<std::string> find_python(const std::string& name) {
  if (name.find('/') == std::string::npos) return find_program(name);
  if (access(name.c_str(), X_OK) != 0) return std::nullopt;
  return std::filesystem::absolute(name).string();
}

}  // namespace

const FoundPeer& PeerFinder::find(const Peer& peer) {
  if (!found_.contains(&peer)) found_[&peer] = search(peer);
  return found_.at(&peer);
}

FoundPeer PeerFinder::search(const Peer& peer) const {
  const bool has_program = peer.arguments != nullptr;
  if (const std::optional<std::string> program = find_program(peer.name); has_program && program) {
    return {.words = {*program}};
  }
  if (peer.package.empty()) {
    return {.remedy = fmt::format("{} is not on PATH; install it (on Debian: apt-get install {})", peer.name,
                                  peer.debian_package)};
  }
  const std::string lack =
      has_program ? peer.name + " is not on PATH, and" : peer.name + " needs Python, but";
  const std::string name = python_name();
  const std::optional<std::string> python = find_python(name);
  if (!python) {
    return {.remedy = fmt::format("{} there is no {}; set BOUGH_PYTHON to a Python that has the package {} "
                                  "(pip install {})",
                                  lack, printable(name), peer.package, peer.package)};
  }
  write_atomically(folder_.file(fmt::format("models/{}", driver_name)), peer_driver_text());
  const std::string log = fmt::format("logs/import-{}.log", peer.package);
  const Launch trial{.words = {*python, driver_name, peer.package},
                     .output = folder_.file(log),
                     .folder = folder_.file("models"),
                     .kill_after = longest_python_start};
  Processes processes;
  processes.start(trial);
  if (const std::optional<Ending> ending = processes.wait(); ending && ending->exit_status == 0) {
    return {.words = trial.words, .through_python = true};
  }
  return {.remedy = fmt::format("{0} {1} cannot import {2} (see {3}); run `{1} -m pip install {2}`, or set "
                                "BOUGH_PYTHON to a Python that has it",
                                lack, printable(name), peer.package, log)};
}

}  // namespace bough::lab
