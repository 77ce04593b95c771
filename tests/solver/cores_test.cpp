#include "bough/solver/support/cores.hpp"

#include <doctest/doctest.h>
#include <sched.h>

#include <filesystem>
#include <fstream>

#include "bough/solver/search/solve.hpp"
#include "random_model.hpp"

namespace bough::testing {
namespace {

// A folder that stands for the root of a machine's files.
class Machine {
 public:
  Machine() : root_(std::filesystem::temp_directory_path() / "bough-machine-XXXXXX") {
    REQUIRE(mkdtemp(root_.data()) != nullptr);
  }
  Machine(const Machine&) = delete;
  ~Machine() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << text << '\n';
  }
  double quota() const { return quota_of_cores(root_); }

 private:
  std::string root_;
};

TEST_CASE_FIXTURE(Machine, "the quota is the least of the process's group and those above it") {
  CHECK(quota() == infinity);
  write("/proc/self/mountinfo",
        "24 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
        "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  write("/proc/self/cgroup", "0::/slurm/job_7/step_0");
  write("/sys/fs/cgroup/slurm/job_8/cpu.max", "100000 100000");
  write("/sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000");
  CHECK(quota() == infinity);
  write("/sys/fs/cgroup/slurm/job_7/cpu.max", "800000 100000");
  CHECK(quota() == 8);
  write("/sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "125000 50000");
  CHECK(quota() == 2.5);

  write("/proc/self/cgroup", "0::/");  // as a container sees it
  write("/sys/fs/cgroup/cpu.max", "300000 100000");
  CHECK(quota() == 3);
  write("/sys/fs/cgroup/cpu.max", "nonsense");
  CHECK(quota() == infinity);
}

TEST_CASE_FIXTURE(Machine, "version 1 has the quota in the CPU controller, which may be mounted in part") {
  write("/proc/self/mountinfo",
        "31 30 0:27 /docker/a1 /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 30 0:28 /docker/a1 /sys/fs/cgroup/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct");
  write("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/a1\n0::/");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  CHECK(quota() == infinity);
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "400000");
  CHECK(quota() == 4);
  write("/proc/self/cgroup", "4:cpu,cpuacct:/docker/a12");
  CHECK(quota() == infinity);
}

TEST_CASE("by default a search has no more threads than the affinity mask has cores") {
  cpu_set_t all;
  REQUIRE(sched_getaffinity(0, sizeof all, &all) == 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  const int threads = solve(Sequencing(4, 1).model).threads;
  sched_setaffinity(0, sizeof all, &all);
  CHECK(threads == 1);
}

}  // namespace
}  // namespace bough::testing
