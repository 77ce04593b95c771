// A sparse matrix that is written line by line, and keeps its memory from one use to the next.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/model/linear.hpp"

namespace bough {

class Lines {
 public:
  int lines() const { return count_of(starts_) - 1; }
  int entries() const { return count_of(terms_); }
  int start(int line) const { return starts_[line]; }
  std::span<const Term> operator[](int line) const {
    return {terms_.data() + starts_[line], terms_.data() + starts_[line + 1]};
  }

  // Entries go to the next line, which close() ends.
  void add(int index, double value) { terms_.push_back({index, value}); }
  void close() { starts_.push_back(count_of(terms_)); }
  void keep_first(int count) {
    starts_.resize(count + 1);
    terms_.resize(starts_.back());
  }
  void renumber(std::span<const int> numbers) {
    for (Term& term : terms_) term.column = numbers[term.column];
  }

  template <class Matrix>
  void transpose(const Matrix& source, int width) {
    starts_.assign(width + 2, 0);
    for (const int i : Indices(source.lines())) {
      for (const Term& term : source[i]) ++starts_[term.column + 2];
    }
    for (const int j : Indices(width)) starts_[j + 2] += starts_[j + 1];
    terms_.resize(source.entries());
    for (const int i : Indices(source.lines())) {
      for (const Term& term : source[i]) terms_[starts_[term.column + 1]++] = {i, term.coefficient};
    }
    starts_.pop_back();
  }

 private:
  std::vector<int> starts_{0};
  std::vector<Term> terms_;
};

}  // namespace bough
