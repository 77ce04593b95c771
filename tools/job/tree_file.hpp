// Records every node of a search, for --tree.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "bough/solver/search/solve.hpp"

namespace bough {

class Archive;

// Graphviz for .dot and .gv, VBC (Leipert's VBCTOOL) for .vbc, and JSON Lines otherwise.
class TreeFile {
 public:
  // Both this and close() throw InputError if the file cannot be written.
  // One that is `resumable` holds all nodes until then, for transfer().
  TreeFile(std::string path, bool resumable);

  void add(const NodeRecord& node);
  void close();
  void transfer(Archive& archive);

 private:
  enum class Format { json_lines, graphviz, vbc };

  void write(const NodeRecord& node);
  void write(const std::string& text);
  [[noreturn]] void fail() const;

  std::string path_;
  double began_;
  bool resumable_;
  Format format_ = Format::json_lines;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  // VBC numbers nodes in the order of time, parents first, so there `seconds` is the time of arrival.
  std::vector<NodeRecord> held_;
};

}  // namespace bough
