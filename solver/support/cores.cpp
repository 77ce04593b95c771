#include "bough/solver/support/cores.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>

#include "bough/solver/support/numbers.hpp"

namespace bough {
namespace {

bool lists_cpu(const std::string& names) { return (',' + names + ',').find(",cpu,") != std::string::npos; }

// The process's group in version 2 of the interface, or in the CPU controller of version 1. The lines read
// "0::/path" and "4:cpu,cpuacct:/path".
std::optional<std::string> own_group(const std::string& root, bool version_2) {
  std::ifstream file(root + "/proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string path;
  while (std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, path)) {
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return path;
  }
  return std::nullopt;
}

// No limit is written "max" in version 2, and -1 in version 1.
double quota_in(const std::string& folder, bool version_2) {
  double time = 0;
  double period = 0;
  if (version_2) {
    std::ifstream(folder + "/cpu.max") >> time >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> time;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : infinity;
}

// A line of mountinfo reads "ID PARENT DEVICE GROUP FOLDER OPTIONS... - TYPE SOURCE OPTIONS". In a container,
// the group that is mounted at the folder need not be the topmost.
double quota_of_mount(const std::string& root, const std::string& line) {
  std::istringstream words(line);
  std::string word;
  std::string top;
  std::string folder;
  std::string type;
  std::string options;
  words >> word >> word >> word >> top >> folder;
  while (words && word != "-") words >> word;
  words >> type >> word >> options;
  const bool version_2 = type == "cgroup2";
  if (!version_2 && !(type == "cgroup" && lists_cpu(options))) return infinity;

  if (top == "/") top.clear();
  const std::optional<std::string> group = own_group(root, version_2);
  if (!group || !(*group + '/').starts_with(top + '/')) return infinity;
  folder.insert(0, root);
  double quota = quota_in(folder, version_2);
  for (std::string below = group->substr(top.size()); below.starts_with('/'); below.erase(below.rfind('/'))) {
    quota = std::min(quota, quota_in(folder + below, version_2));
  }
  return quota;
}

}  // namespace

int available_cores() {
  static const double quota = std::ceil(quota_of_cores());
  cpu_set_t allowed;
  const bool has_mask = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const double cores = has_mask ? CPU_COUNT(&allowed) : static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
  return std::max(1, static_cast<int>(std::min(cores, quota)));
}

double quota_of_cores(const std::string& root) {
  double quota = infinity;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) quota = std::min(quota, quota_of_mount(root, line));
  return quota;
}

}  // namespace bough
