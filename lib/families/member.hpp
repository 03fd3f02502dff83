// A member of a family, named by its derivation.
#pragma once

#include <cstdint>
#include <vector>

#include "joinable/integer.hpp"

namespace joinable {

/// A derivation tree, written in preorder: a node, then the trees of its nonterminals in turn. The
/// member's net has the cells of the nodes in that order, the nonterminals left out.
struct Member {
  /// For each node, a position among the alternatives of its family.
  std::vector<std::uint32_t> alternatives;
  /// For each node in turn, the values of its variables 0, 1, 2...
  std::vector<Integer> values;

  /// Adds the tree of the next nonterminal.
  void append(const Member& subtree) {
    alternatives.insert(alternatives.end(), subtree.alternatives.begin(),
                        subtree.alternatives.end());
    values.insert(values.end(), subtree.values.begin(), subtree.values.end());
  }

  friend auto operator<=>(const Member&, const Member&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("alternatives", self.alternatives);
    visit("values", self.values);
  }
};

}  // namespace joinable
