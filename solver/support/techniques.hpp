#pragma once

namespace bough {

// Switches for measuring what each technique of the tree is worth. None changes an optimum.
struct Techniques {
  bool small_lps = true;      // a node's LP leaves out fixed columns and redundant rows
  bool shrink_big_ms = true;  // has no effect, and is kept for programs that set it
  bool lazy_rows = true;      // else they are in every LP
  bool keep_weights = true;   // pricing weights pass from a node to its children
  bool early_cutoff = true;   // an LP stops at the pivot that passes the cutoff
  bool reduced_cost_fixing = true;
  bool nogoods = true;        // failed nodes are analysed, and what is learnt is propagated
  bool free_rounding = true;  // fractional columns that no row needs are rounded, not branched on
};

}  // namespace bough
