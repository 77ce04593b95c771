// The first encoding of a local search, and the random steps from one encoding to the next. No encoding has a
// forbidden pair of products.
#pragma once

#include <vector>

#include "bough/formulations/pipeline/heuristic_encoding.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::pipeline {

// One thread owns it.
class Moves {
 public:
  Moves(const Plant& plant, Random& random);

  // The products that the depots lack and the refinery must be rid of, in runs of even size.
  Encoding first();
  static constexpr int kinds = 20;
  // False if the move does not apply; the encoding is then spoilt.
  bool apply(int kind, Encoding& encoding);
  // Of a usual run.
  double volume() const { return volume_; }

 private:
  int product_of(const Encoding& encoding, int slug) const;
  int any_run(const Encoding& encoding) { return random_.below(count_of(encoding.runs)); }
  int near(int place, int count);
  int any_slug_of(const Encoding& encoding, int product);
  int any_giver(const Encoding& encoding, int& depot);
  double any_amount();
  double any_part(double whole);
  bool allowed(const Encoding& encoding) const;
  void swap_runs(Encoding& encoding, int a, int b) const;
  void rotate(Encoding& encoding, int first, int middle, int end) const;
  bool insert(Encoding& encoding, int place, Encoding::Injection run) const;
  void pour(Encoding& encoding, int from, int to, double share) const;

  bool resize_run(Encoding& encoding);
  bool shift_volume(Encoding& encoding);
  bool change_take(Encoding& encoding);
  bool redirect(Encoding& encoding);
  bool change_giver(Encoding& encoding);
  bool mend_tank(Encoding& encoding);
  bool retime(Encoding& encoding);
  bool move_runs(Encoding& encoding);
  bool trade_runs(Encoding& encoding);
  bool change_product(Encoding& encoding);
  bool add_run(Encoding& encoding);
  bool remove_run(Encoding& encoding);
  bool replace_run(Encoding& encoding);

  const Plant& plant_;
  Random& random_;
  std::vector<double> wanted_;  // by product: about what must be injected
  double volume_;
};

}  // namespace bough::pipeline
