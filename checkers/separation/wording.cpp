// Says in words why two nets never meet.
#include <algorithm>

#include "checkers/separation/separation.hpp"

namespace joinable {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string states_of(const evidence::TreeAutomaton& automaton) {
  std::uint32_t highest = automaton.accepting;
  for (const evidence::TreeTransition& transition : automaton.transitions) {
    highest = std::max(highest, transition.target);
  }
  return counted(std::size_t{highest} + 1, "state");
}

std::string free_port(std::uint32_t position) {
  return "free port number " + std::to_string(position + 1);
}

struct Wording {
  std::string reason;
  std::string argument;
};

class InvariantWording {
 public:
  explicit InvariantWording(const evidence::Separation& separation)
      : symbols_(separation.symbols), first_is_right_(separation.first_is_right) {}

  Wording operator()(const evidence::DisjointWires& wires) const {
    return {"no wiring in common", "What the reducts of left can have on " + free_port(wires.port) +
                                       ", those of right cannot."};
  }

  Wording operator()(const evidence::RigidCells& rigid) const {
    const std::string fact = "No step can ever touch " + counted(rigid.first.size(), "cell") +
                             " of " + side(false) + " and " + counted(rigid.second.size(), "cell") +
                             " of " + side(true);
    return {"cells that no step can touch",
            fact + (rigid.anchor ? ". One of those of " + side(rigid.anchor_in_second) +
                                       " has no counterpart in any reduct of " +
                                       side(!rigid.anchor_in_second) + "."
                                 : ", and the two differ there as seen from the free ports.")};
  }

  Wording operator()(const evidence::WeightedCount& count) const {
    const std::string what = "The count " + formula(count.weights);
    if (count.modulus == 0) {
      return {"a monotone count", what + " is greater in " + side(false) + " than in " +
                                      side(true) + ". No step from " + side(false) +
                                      " lowers it, and no step from " + side(true) + " raises it."};
    }
    const std::string modulo = "modulo " + count.modulus.to_string();
    return {"a count " + modulo,
            what + " of left and of right differs " + modulo + ", and no step changes that."};
  }

  Wording operator()(const evidence::DisjointLanguages& languages) const {
    return {"disjoint tree automata",
            "Read as terms from " + free_port(languages.reading.root) + ", the reducts of " +
                side(false) + " are accepted by an automaton with " + states_of(languages.first) +
                " and those of " + side(true) + " by one with " + states_of(languages.second) +
                ". No term is accepted by both."};
  }

  Wording operator()(const evidence::OrderedAlgebra& algebra) const {
    return {"a finite interpretation", "Read as terms from " + free_port(algebra.reading.root) +
                                           ", every reduct of " + side(algebra.accepts_second) +
                                           " is accepted by an automaton with " +
                                           states_of(algebra.automaton) + ", and no reduct of " +
                                           side(!algebra.accepts_second) + " is."};
  }

  Wording operator()(const evidence::WireColouring& colouring) const {
    return {"a colouring of the wires",
            "With " + counted(colouring.colours, "colour") +
                " and a table of those allowed round each symbol, the wires of every reduct of " +
                side(colouring.accepts_second) + " can be coloured, and those of no reduct of " +
                side(!colouring.accepts_second) + "."};
  }

 private:
  [[nodiscard]] std::string side(bool second) const {
    return second == first_is_right_ ? "left" : "right";
  }

  /// As in "#S - 2 * #loops".
  [[nodiscard]] std::string formula(const std::vector<Integer>& weights) const {
    std::string text;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] == 0) {
        continue;
      }
      const bool negative = weights[i] < 0;
      const Integer size = negative ? 0 - weights[i] : weights[i];
      text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
      text += size == 1 ? "#" : size.to_string() + " * #";
      text += i < symbols_.size() ? symbols_[i].name() : "loops";
    }
    return text;
  }

  const std::vector<Symbol>& symbols_;
  bool first_is_right_;
};

Wording wording(const evidence::Separation& separation) {
  const std::string own = separation.first_is_right ? "right" : "left";
  const std::string other = separation.first_is_right ? "left" : "right";
  if (separation.others.empty()) {
    return {"a net that never vanishes", "No step can make " + own + " 0, and " + other + " is 0."};
  }
  Wording first = std::visit(InvariantWording(separation), separation.others.front().invariant);
  if (separation.others.size() > 1 || separation.summand > 0) {
    first.argument = "Summand " + std::to_string(separation.summand + 1) + " of " + own +
                     " never vanishes, and meets no summand of " + other +
                     ". For the first of those: " + first.argument;
  }
  return first;
}

}  // namespace

std::string reason(const evidence::Separation& separation) { return wording(separation).reason; }

std::string explain(const evidence::Separation& separation) { return wording(separation).argument; }

}  // namespace joinable
