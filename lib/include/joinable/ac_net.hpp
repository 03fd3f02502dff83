// Axiom/Cut nets and their Ex-collapse: section 6 of the paper.
#pragma once

#include <vector>

#include "joinable/net.hpp"

namespace joinable {

/// A net whose wires, here called axioms, may be joined end to end by cuts (6.1).
class AcNet {
 public:
  AcNet() = default;
  /// Throws Error unless each cut joins two ends of axioms that are in no cell.
  AcNet(WPermutation axioms, WPermutation cuts, LabelledPermutation cells);

  [[nodiscard]] const WPermutation& axioms() const { return uncut_.wiring(); }
  [[nodiscard]] const WPermutation& cuts() const { return cuts_; }
  [[nodiscard]] const LabelledPermutation& cells() const { return uncut_.cell_permutation(); }
  /// The ends of axioms that are in no cell and no cut.
  [[nodiscard]] std::vector<Port> free_ports() const;

  friend bool operator==(const AcNet&, const AcNet&) = default;

 private:
  Net uncut_;
  WPermutation cuts_;
};

/// Two AC nets with disjoint carriers side by side, with a cut for each pair of interface ports.
AcNet juxtapose(const AcNet& a, const Interface& a_ports, const AcNet& b, const Interface& b_ports);
/// The net in which each chain of axioms and cuts is one wire or one loop (6.2).
Net ex_collapse(const AcNet& net);
/// The one AC net without cuts that collapses to `net`.
AcNet cut_free(const Net& net);
bool ex_equivalent(const AcNet& a, const AcNet& b);

}  // namespace joinable
