// Evidence that speaks of all members of a family, by an invariant of their reducts.
// docs/invariants.md says why it is enough.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "checkers/evidence/termination.hpp"

namespace joinable::evidence {

/// A class of cells of one symbol, or of nonterminals of one family.
struct CellColour {
  /// Means nothing if there is a family.
  Symbol symbol;
  std::optional<std::uint32_t> family;
  /// What the parameters of its cells meet. Variable `i` is the parameter `i`.
  Expr condition = Expr::constant(1);

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("symbol", self.symbol);
    visit("family", self.family);
    visit("condition", self.condition);
  }
};

/// The colours that a branch gives to the cells of its summands in turn, for one colouring of the
/// left side.
struct ColouredStep {
  std::uint32_t rule = 0;
  std::uint32_t branch = 0;
  std::vector<std::uint32_t> left;
  std::vector<std::uint32_t> right;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("rule", self.rule);
    visit("branch", self.branch);
    visit("left", self.left);
    visit("right", self.right);
  }
};

/// The colours that an alternative gives to its cells, in place of a nonterminal of one colour.
struct ColouredAlternative {
  std::uint32_t nonterminal = 0;
  std::uint32_t alternative = 0;
  std::vector<std::uint32_t> cells;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("nonterminal", self.nonterminal);
    visit("alternative", self.alternative);
    visit("cells", self.cells);
  }
};

/// The nets whose cells can be coloured so that each wire between two cells is listed.
struct WireInvariant {
  std::vector<CellColour> colours;
  /// Ports are numbered through the slots of each colour in turn. For each port, those that it may
  /// be wired to; a wire need be listed at only one of its ends.
  std::vector<std::vector<std::uint32_t>> wires;
  /// The colour of the nonterminal from which the members derive.
  std::uint32_t start = 0;
  std::vector<ColouredAlternative> alternatives;
  std::vector<ColouredStep> steps;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("colours", self.colours);
    visit("wires", self.wires);
    visit("start", self.start);
    visit("alternatives", self.alternatives);
    visit("steps", self.steps);
  }
};

/// The invariant alone settles `stuck` and `reachable`. The other claims are proved of the rules
/// that `kernel::restrict_rules` leaves.
struct OnInvariant {
  static constexpr const char* kind = "invariant";
  WireInvariant invariant;
  /// The ports that are outputs, if the proof needs directions under which members are acyclic.
  std::optional<std::vector<std::uint32_t>> outputs;
  std::vector<Round> termination;
  std::optional<ConfluenceProof> confluence;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("invariant", self.invariant);
    visit("outputs", self.outputs);
    visit("termination", self.termination);
    visit("confluence", self.confluence);
  }
};

}  // namespace joinable::evidence
