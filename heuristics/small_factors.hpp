// The LU factors of a small LP's basis, with updates in product form, which suit the few pivots of such an
// LP.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/lp/elimination.hpp"

namespace bough {

// A variable is a column or, counted after the columns, the slack of a row, whose column is a unit vector.
// Each basic variable has a row for its place. One thread owns it.
class SmallFactors {
 public:
  // Makes a basis of as many of the `wanted` variables as are independent, and fills it up with slacks.
  void factorize(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted);

  int basic_at(int place) const { return basic_[place]; }
  // From a vector by row to one by place, and the other way.
  void solve(std::span<double> x) const;
  void solve_transposed(std::span<double> y) const;
  // `solved` is the entering variable's column after solve().
  void replace(int place, int variable, std::span<const double> solved);

  int entries() const { return lower_.entries() + upper_.entries() + updates_.entries(); }
  bool is_worn() const;

 private:
  // Matrices that differ from the identity in one column each.
  class Etas {
   public:
    int size() const { return count_of(etas_); }
    int entries() const { return count_of(terms_) + size(); }
    void clear();
    // Entries go to the next eta, which close() ends.
    void add(int row, double value) { terms_.push_back({row, value}); }
    void close(int row, double pivot);
    // Both apply the inverse of one eta.
    void solve(int k, std::span<double> x) const;
    void solve_transposed(int k, std::span<double> y) const;

   private:
    struct Eta {
      int row;
      int first;
      int end;
      double inverse;
    };
    std::vector<Eta> etas_;
    std::vector<Term> terms_;
  };

  Elimination elimination_;
  Triangles triangles_;
  Etas lower_;
  Etas upper_;
  Etas updates_;
  std::vector<int> basic_;  // by place
};

}  // namespace bough
