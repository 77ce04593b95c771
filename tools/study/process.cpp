#include "bough/tools/study/process.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "bough/solver/support/clock.hpp"
#include "bough/tools/support/machine.hpp"
#include "bough/tools/support/text.hpp"

namespace bough::lab {
namespace {

constexpr int cannot_start = 127;  // as a shell says it
// A child's end wakes the wait at once. This bounds the delay when another thread has taken that signal.
constexpr double longest_sleep = 0.05;

bool redirect(int descriptor, const char* path, int flags) {
  const int file = open(path, flags | O_CLOEXEC, DEFFILEMODE);
  return file >= 0 && dup2(file, descriptor) >= 0;
}

// Between fork and exec, where nothing may allocate.
[[noreturn]] void become(const Launch& launch, char* const* words, pid_t parent) {
  setpgid(0, 0);  // Ctrl-C reaches the parent alone, which then knows that the run did not finish
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGPIPE, SIG_DFL);
  const int create = O_WRONLY | O_CREAT | O_TRUNC;
  if (getppid() == parent && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
      redirect(STDOUT_FILENO, launch.output.c_str(), create) &&
      (launch.errors.empty() ? dup2(STDOUT_FILENO, STDERR_FILENO) >= 0
                             : redirect(STDERR_FILENO, launch.errors.c_str(), create)) &&
      (launch.folder.empty() || chdir(launch.folder.c_str()) == 0)) {
    execv(words[0], words);
  }
  _exit(cannot_start);
}

// With whatever it has started.
void kill_child(int id) {
  kill(-id, SIGKILL);
  kill(id, SIGKILL);
}

// Holds SIGCHLD back, so that none slips between a look at the children and the sleep after it.
class ChildSignal {
 public:
  ChildSignal() {
    sigemptyset(&signal_);
    sigaddset(&signal_, SIGCHLD);
    pthread_sigmask(SIG_BLOCK, &signal_, &before_);
  }
  ~ChildSignal() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

  void await(double seconds) const {
    const timespec most{0, static_cast<long>(std::clamp(seconds, 0.0, longest_sleep) * 1e9)};
    sigtimedwait(&signal_, nullptr, &most);
  }

 private:
  sigset_t signal_;
  sigset_t before_;
};

double seconds_of(timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

}  // namespace

Processes::~Processes() {
  for (const Child& child : children_) {
    kill_child(child.id);
    waitpid(child.id, nullptr, 0);
  }
}

int Processes::start(const Launch& launch) {
  std::vector<char*> words;
  words.reserve(launch.words.size() + 1);
  for (const std::string& word : launch.words) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  std::signal(SIGCHLD, SIG_DFL);  // if it were ignored, the kernel would discard the children's figures
  malloc_trim(0);                 // the pages that a child inherits count towards its peak memory
  const pid_t parent = getpid();
  const double began = wall_seconds();
  const pid_t id = fork();
  if (id < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (id == 0) become(launch, words.data(), parent);
  children_.push_back({id, began, began + launch.kill_after});
  return id;
}

void Processes::interrupt(int id, double seconds) {
  const auto child = std::ranges::find(children_, id, &Child::id);
  if (child == children_.end()) return;
  kill(id, SIGTERM);
  child->deadline = std::min(child->deadline, wall_seconds() + seconds);
}

std::optional<Ending> Processes::collect() {
  for (auto child = children_.begin(); child != children_.end(); ++child) {
    int status = 0;
    rusage usage{};
    if (wait4(child->id, &status, WNOHANG, &usage) != child->id) continue;
    const Ending ending{child->id,
                        WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                        WIFSIGNALED(status) ? WTERMSIG(status) : 0,
                        child->overran && WIFSIGNALED(status),
                        wall_seconds() - child->began,
                        seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                        usage.ru_maxrss / 1024.0};
    children_.erase(child);
    return ending;
  }
  return std::nullopt;
}

std::optional<Ending> Processes::wait(const std::atomic<bool>* interrupt) {
  const ChildSignal child_signal;
  while (!children_.empty() && (interrupt == nullptr || !*interrupt)) {
    if (const std::optional<Ending> ending = collect()) return ending;
    double next_deadline = infinity;
    for (Child& child : children_) {
      if (!child.overran && wall_seconds() >= child.deadline) {
        kill_child(child.id);
        child.overran = true;
      }
      if (!child.overran) next_deadline = std::min(next_deadline, child.deadline);
    }
    child_signal.await(next_deadline - wall_seconds());
  }
  return std::nullopt;
}

std::optional<std::string> find_program(const std::string& name) {
  const char* folders = std::getenv("PATH");
  for (const std::string& folder : split(folders != nullptr ? folders : "", ':')) {
    const std::string path = absolute_path(folder) + '/' += name;
    struct stat file {};
    if (stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) && access(path.c_str(), X_OK) == 0) {
      return path;
    }
  }
  return std::nullopt;
}

}  // namespace bough::lab
