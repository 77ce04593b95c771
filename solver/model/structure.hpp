// What a formulation knows about its columns, as data. Presolve carries it over to the reduced model, so
// rules and heuristics read it and never parse a name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bough {

// A decision's place in the plant. -1 means that it has none.
struct Tag {
  int role = -1;      // the kind of decision: an index into Structure::roles
  int resource = -1;  // the unit, tank or depot; a neighbourhood frees one at a time
  int time = -1;      // the point, slot, event or slug, in time order; a neighbourhood frees a window
  int item = -1;      // the task, product or order
};

struct Role {
  std::string name;
  int priority = 0;  // higher classes are decided first by the `priority` rule and by dives
};

// Binaries of which at most one is 1, in the order in which a branching splits them.
struct ChoiceSet {
  std::string name;
  std::vector<int> columns;
  Tag tag;
};

// A sum of integer columns that is worth branching on. For a rule that asks for sums, the search gives each
// one a column of kind `sum`, with this name and tag.
struct BranchingSum {
  std::string name;
  std::vector<int> columns;
  Tag tag;
};

// The column `amount` is 0 unless the binary `on` is 1.
struct Link {
  int on;
  int amount;
};

struct Structure {
  std::vector<Role> roles;
  std::vector<Tag> tags;  // one for each column
  std::vector<ChoiceSet> choices;
  std::vector<BranchingSum> sums;
  std::vector<Link> links;

  // The index of a role, or -1.
  int role(std::string_view name) const;
  int priority(const Tag& tag) const { return tag.role < 0 ? 0 : roles[tag.role].priority; }
};

}  // namespace bough
