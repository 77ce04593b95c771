#include "bough/solver/support/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstring>
#include <memory>

#include "bough/solver/support/error.hpp"

namespace bough {
namespace {

constexpr int most_links = 40;  // as the kernel follows
constexpr int most_temporaries = 100;

[[noreturn]] void refuse(const std::string& path, int error) {
  throw InputError(
      fmt::format("{}: cannot write the file: {}; {}", path, std::strerror(error),
                  error == ENOENT ? "create its folder or choose another path" : "choose another path"));
}

// With its final slash; empty for the working folder.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// /dev/stdout leads here. The file behind a descriptor belongs to whoever opened it, and is never replaced.
bool names_descriptor(const std::string& path) {
  return path.starts_with("/proc/self/fd/") || path.starts_with("/dev/fd/");
}

// Where the links lead, whether or not a file is there yet.
std::string follow_links(const std::string& path) {
  std::string target = path;
  for (int k = 0; k < most_links; ++k) {
    if (names_descriptor(target)) return target;
    std::string link(PATH_MAX, '\0');
    const ssize_t length = readlink(target.c_str(), link.data(), link.size());
    if (length <= 0) return target;
    link.resize(length);
    target = link.starts_with('/') ? link : folder_of(target).append(link);
  }
  refuse(path, ELOOP);
}

// Returns 0, or the error.
int append(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count >= 0) text.remove_prefix(count);
    if (count < 0 && errno != EINTR) return errno;
  }
  return 0;
}

// Writes and closes. Returns 0, or the first error.
int fill(int file, std::string_view text, bool synchronise) {
  int error = append(file, text);
  if (error == 0 && synchronise && fsync(file) != 0 && errno != EINVAL) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  return error;
}

struct Temporary {
  std::string path;
  int file;
};

// A new file beside the target, since a rename cannot cross file systems.
Temporary create_temporary(const std::string& target, const std::string& shown) {
  struct stat status {};
  if (target.empty()) refuse("\"\"", ENOENT);
  const bool exists = stat(target.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) refuse(shown, errno);
  if (exists && S_ISDIR(status.st_mode)) refuse(shown, EISDIR);
  if (exists && access(target.c_str(), W_OK) != 0) refuse(shown, errno);
  for (int k = 0; k < most_temporaries; ++k) {
    std::string path = fmt::format("{}.bough-{}-{}.tmp", folder_of(target), getpid(), k);
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (file < 0 && errno == EEXIST) continue;
    if (file < 0) break;
    if (exists) fchmod(file, status.st_mode & ACCESSPERMS);
    return {std::move(path), file};
  }
  refuse(shown, errno);
}

}  // namespace

bool is_stream(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || S_ISDIR(status.st_mode)) return false;
  return !S_ISREG(status.st_mode) || names_descriptor(follow_links(path));
}

void write_atomically(const std::string& path, std::string_view text) {
  if (is_stream(path)) {
    std::fflush(nullptr);  // what was printed earlier may be bound for the same place
    const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    const int error = file < 0 ? errno : fill(file, text, false);
    if (error != 0) refuse(path, error);
    return;
  }
  const std::string target = follow_links(path);
  const Temporary temporary = create_temporary(target, path);
  int error = fill(temporary.file, text, true);
  if (error == 0 && std::rename(temporary.path.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(temporary.path.c_str());
    refuse(path, error);
  }
}

void write_in_pieces(const std::string& path,
                     const std::function<void(const std::function<void(std::string_view)>&)>& produce) {
  const std::string target = follow_links(path);
  const std::string part = target + ".part";
  const int file = open(part.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, DEFFILEMODE);
  if (file < 0) refuse(part, errno);
  const std::unique_ptr<const int, void (*)(const int*)> closer(&file, [](const int* own) { close(*own); });
  // The lock lasts until the file has its name. One that was renamed since we opened it is no longer ours.
  struct stat opened {};
  struct stat named {};
  if ((flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) || fstat(file, &opened) != 0 ||
      stat(part.c_str(), &named) != 0 || opened.st_ino != named.st_ino) {
    throw InputError(
        fmt::format("{}: another run is writing this file; give each run a path of its own", path));
  }
  if (stat(target.c_str(), &named) == 0) fchmod(file, named.st_mode & ACCESSPERMS);
  int error = ftruncate(file, 0) == 0 ? 0 : errno;
  produce([&](std::string_view piece) { error = error != 0 ? error : append(file, piece); });
  if (error == 0 && fsync(file) != 0 && errno != EINVAL) error = errno;
  if (error == 0 && std::rename(part.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(part.c_str());
    refuse(path, error);
  }
}

void require_writable(const std::string& path) {
  if (is_stream(path)) {  // opening a pipe would wait for its reader, and closing it would end the reading
    if (access(path.c_str(), W_OK) != 0) refuse(path, errno);
    return;
  }
  const Temporary temporary = create_temporary(follow_links(path), path);
  close(temporary.file);
  unlink(temporary.path.c_str());
}

}  // namespace bough
