// Says in words why two nets never meet.
#include "checkers/reports/wording/separation.hpp"

#include <algorithm>
#include <set>

#include "lib/base/words.hpp"

namespace joinable {
namespace {

std::string states_of(const evidence::TreeAutomaton& automaton) {
  std::uint32_t highest = automaton.accepting;
  for (const evidence::TreeTransition& transition : automaton.transitions) {
    highest = std::max(highest, transition.target);
  }
  return counted(std::size_t{highest} + 1, "state");
}

/// "n" for one parameter, "n1" and "n2" for two.
std::vector<std::string> parameters_of(Symbol symbol) {
  std::vector<std::string> names;
  names.reserve(symbol.parameter_count());
  for (std::uint32_t i = 0; i < symbol.parameter_count(); ++i) {
    names.push_back(symbol.parameter_count() == 1 ? "n" : "n" + std::to_string(i + 1));
  }
  return names;
}

/// "Add[n1, n2]".
std::string with_parameter_names(Symbol symbol) {
  std::string list;
  for (const std::string& name : parameters_of(symbol)) {
    list += (list.empty() ? "[" : ", ") + name;
  }
  return symbol.name() + (list.empty() ? "" : list + "]");
}

std::string alternatives(const std::set<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    text += (text.empty() ? "" : " or ") + name;
  }
  return text;
}

struct Wording {
  std::string reason;
  std::string argument;
};

class InvariantWording {
 public:
  /// Speaks of the first net and the first of the others.
  InvariantWording(const evidence::Separation& separation, std::span<const std::string> ports)
      : separation_(separation), symbols_(separation.symbols), ports_(ports) {}

  Wording operator()(const evidence::DisjointWires& wires) const {
    const std::set<std::string> first = neighbours(separation_.wires, wires.port);
    const std::set<std::string> second = neighbours(separation_.others.front().wires, wires.port);
    const bool overlap =
        std::ranges::any_of(first, [&](const std::string& end) { return second.contains(end); });
    return {"no wiring in common",
            "In every reduct of " + side(false) + ", " + free_port(wires.port) + " is wired to " +
                alternatives(first) + ", and in every reduct of " + side(true) + " to " +
                alternatives(second) +
                (overlap ? ". Where those agree, what lies behind them cannot." : ".")};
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
    const std::string what = "The count " + formula(count);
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

  Wording operator()(const evidence::ValueSets& sets) const {
    std::set<std::string> outside;
    for (std::size_t i = 0; i < symbols_.size(); ++i) {
      const Expr& accepted = sets.accepted[i];
      if (!accepted.is_true() && !sets.possible[i].is_false()) {
        outside.insert(accepted.is_false()
                           ? symbols_[i].name()
                           : with_parameter_names(symbols_[i]) + " with " +
                                 print(negation(accepted), parameters_of(symbols_[i])));
      }
    }
    return {"a set of values that the rules keep", "Every reduct of " + side(!sets.accepts_second) +
                                                       " has a cell " + alternatives(outside) +
                                                       ", and no reduct of " +
                                                       side(sets.accepts_second) + " has."};
  }

 private:
  [[nodiscard]] std::string free_port(std::uint32_t position) const {
    return position < ports_.size() ? "the free port " + ports_[position]
                                    : "free port number " + std::to_string(position + 1);
  }

  [[nodiscard]] std::string side(bool second) const {
    return second == separation_.first_is_right ? "left" : "right";
  }

  [[nodiscard]] std::string end_name(std::uint32_t end) const {
    for (const Symbol symbol : symbols_) {
      if (end <= symbol.arity()) {
        return end == 0 ? symbol.name()
                        : "argument " + std::to_string(end) + " of " + symbol.name();
      }
      end -= symbol.arity() + 1;
    }
    return free_port(end);
  }

  /// What a free port may be wired to.
  [[nodiscard]] std::set<std::string> neighbours(const evidence::PossibleWires& wires,
                                                 std::uint32_t port) const {
    std::uint32_t end = port;
    for (const Symbol symbol : symbols_) {
      end += symbol.arity() + 1;
    }
    std::set<std::string> names;
    for (const auto& [a, b] : wires) {
      if (a == end || b == end) {
        names.insert(end_name(a == end ? b : a));
      }
    }
    return names;
  }

  /// As in "#S - 2 * #loops + (n for each Num[n])".
  [[nodiscard]] std::string formula(const evidence::WeightedCount& count) const {
    const std::vector<Integer>& weights = count.weights;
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
    for (std::size_t i = 0; i < count.by_parameters.size(); ++i) {
      if (!count.by_parameters[i].is_false()) {
        text += (text.empty() ? "(" : " + (") +
                print(count.by_parameters[i], parameters_of(symbols_[i])) + " for each " +
                with_parameter_names(symbols_[i]) + ")";
      }
    }
    return text;
  }

  const evidence::Separation& separation_;
  const std::vector<Symbol>& symbols_;
  std::span<const std::string> ports_;
};

Wording wording(const evidence::Separation& separation, std::span<const std::string> ports) {
  const std::string own = separation.first_is_right ? "right" : "left";
  const std::string other = separation.first_is_right ? "left" : "right";
  if (separation.others.empty()) {
    return {"a net that never vanishes", "No step can make " + own + " 0, and " + other + " is 0."};
  }
  Wording first =
      std::visit(InvariantWording(separation, ports), separation.others.front().invariant);
  if (separation.others.size() > 1 || separation.summand > 0) {
    first.argument = "Summand " + std::to_string(separation.summand + 1) + " of " + own +
                     " never vanishes, and meets no summand of " + other +
                     ". For the first of those: " + first.argument;
  }
  return first;
}

}  // namespace

std::string reason(const evidence::Separation& separation) {
  return wording(separation, {}).reason;
}

std::string explain(const evidence::Separation& separation, std::span<const std::string> ports) {
  return wording(separation, ports).argument;
}

}  // namespace joinable
