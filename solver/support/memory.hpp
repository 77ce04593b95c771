#pragma once

namespace bough {

// Of the whole process; 0 where the system does not tell.
double resident_megabytes();

// Compares the process with a limit in megabytes, and looks only so often that it costs nothing.
class MemoryWatch {
 public:
  explicit MemoryWatch(double limit) : limit_(limit) {}
  bool finds_little_left() { return resident() > near_share * limit_; }
  bool finds_too_much() { return resident() > limit_; }

 private:
  static constexpr double near_share = 0.8;

  double resident();

  double limit_;
  double next_look_ = 0;
  double resident_ = 0;
};

}  // namespace bough
