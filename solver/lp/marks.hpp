// A set of indices as bits. A walk over it costs little more than its members, and may add to them.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "bough/solver/support/numbers.hpp"

namespace bough {

class Marks {
 public:
  void reset(int size) { words_.assign(size / bits + 1, 0); }
  void set(unsigned index, bool wanted = true) { words_[index / bits] |= Word{wanted} << (index % bits); }
  void unset(unsigned index) { words_[index / bits] &= ~(Word{1} << (index % bits)); }

  // Visits the members in rising order, with those that the visits add further up.
  template <class Visit>
  void rising(Visit visit) {
    for (int w = 0; w < count_of(words_); ++w) {
      for (Word rest = words_[w]; rest != 0;) {
        const int bit = std::countr_zero(rest);
        visit(w * bits + bit);
        rest = words_[w] & (~Word{1} << bit);
      }
    }
  }
  // Takes out and visits the members in falling order, with those that the visits add further down.
  template <class Visit>
  void drain(Visit visit) {
    for (int w = count_of(words_) - 1; w >= 0; --w) {
      while (words_[w] != 0) {
        const int bit = bits - 1 - std::countl_zero(words_[w]);
        words_[w] ^= Word{1} << bit;
        visit(w * bits + bit);
      }
    }
  }

 private:
  using Word = std::uint64_t;
  static constexpr int bits = 64;

  std::vector<Word> words_;
};

}  // namespace bough
