// Small tree automata from the solver. Each
// possible transition is an unknown. Whether a term reaches a state under a binding of its
// variables is then a formula, and closure under a rule is one implication for each binding and
// state.
#include <map>

#include "checkers/provers/separation/circuit.hpp"
#include "checkers/provers/separation/terms.hpp"

namespace joinable::separation {
namespace {

using Gates = std::vector<Circuit::Gate>;

/// State 0 accepts.
class UnknownAutomaton {
 public:
  /// The automaton holds `start`, and is closed under the rules.
  UnknownAutomaton(Circuit& circuit, Index states, const Term& start,
                   const std::vector<TermRule>& rules)
      : circuit_(circuit), states_(states) {
    declare(start);
    for (const TermRule& rule : rules) {
      declare(*rule.from);
      declare(*rule.to);
    }
    circuit.require(accepts(start));
    for (const TermRule& rule : rules) {
      require_closed(rule);
    }
  }

  [[nodiscard]] Circuit::Gate accepts(const Term& term) const { return runs(term).front(); }

  /// Unknown pairs of states include all that one term reaches, but not the accepting pair.
  void require_disjoint(const UnknownAutomaton& other) const {
    const Gates pairs = circuit_.unknowns(std::size_t{states_} * states_);
    circuit_.require(!pairs.front());
    for (const auto& [letter, mine] : letters_) {
      const auto theirs = other.letters_.find(letter);
      if (theirs == other.letters_.end()) {
        continue;
      }
      const std::size_t count = mine.transitions.size() / states_;
      for (std::size_t a = 0; a < count; ++a) {
        const std::vector<Index> my_arguments = digits(a, states_, mine.arity);
        std::vector<Gates> ways(states_);
        for (std::size_t b = 0; b < count; ++b) {
          const std::vector<Index> their_arguments = digits(b, states_, mine.arity);
          Circuit::Gate together = circuit_.constant(true);
          for (Index i = 0; i < mine.arity; ++i) {
            together =
                circuit_.both(together, pairs[my_arguments[i] * states_ + their_arguments[i]]);
          }
          for (Index q = 0; q < states_; ++q) {
            ways[q].push_back(circuit_.both(together, theirs->second.transitions[b * states_ + q]));
          }
        }
        for (Index q = 0; q < states_; ++q) {
          const Circuit::Gate reached = circuit_.any(ways[q]);
          for (Index p = 0; p < states_; ++p) {
            circuit_.require_implies(circuit_.both(reached, mine.transitions[a * states_ + p]),
                                     pairs[p * states_ + q]);
          }
        }
      }
    }
  }

  [[nodiscard]] evidence::TreeAutomaton solution() const {
    evidence::TreeAutomaton automaton;
    for (const auto& [letter, table] : letters_) {
      for (std::size_t i = 0; i < table.transitions.size(); ++i) {
        if (circuit_.holds(table.transitions[i])) {
          automaton.transitions.push_back(
              {letter, digits(i / states_, states_, table.arity), static_cast<Index>(i % states_)});
        }
      }
    }
    for (Index i = 0; i < moves_.size(); ++i) {
      if (i / states_ != i % states_ && circuit_.holds(moves_[i])) {
        automaton.moves.emplace_back(i / states_, i % states_);
      }
    }
    return automaton;
  }

 private:
  struct Letter {
    Index arity;
    /// By the arguments and then the target.
    Gates transitions;
  };

  void declare(const Term& term) {
    for (const Term::Node& node : term.nodes) {
      if (node.variable == no_index && !letters_.contains(node.letter)) {
        letters_[node.letter] = {node.arity,
                                 circuit_.unknowns(circuit_.tuples(states_, node.arity + 1))};
      }
    }
  }

  /// Only a rule whose right side is a variable needs empty moves. The transitions are made to
  /// follow them already, so nothing else has to look at them.
  const Gates& moves() {
    if (moves_.empty()) {
      moves_ = circuit_.unknowns(std::size_t{states_} * states_);
      for (const auto& entry : letters_) {
        const Gates& transitions = entry.second.transitions;
        for (std::size_t i = 0; i < transitions.size(); ++i) {
          const std::size_t from = i % states_;
          for (Index to = 0; to < states_; ++to) {
            circuit_.require_implies(circuit_.both(transitions[i], moves_[from * states_ + to]),
                                     transitions[i - from + to]);
          }
        }
      }
    }
    return moves_;
  }

  /// `table` is indexed by a binding, a state and a rest. Feeds it the runs of an argument at that
  /// state, and makes their binding part of its own.
  [[nodiscard]] Gates feed(const Gates& table, std::size_t rest, const Gates& argument) const {
    Gates result;
    for (std::size_t row = 0; row < table.size(); row += states_ * rest) {
      for (std::size_t binding = 0; binding < argument.size(); binding += states_) {
        for (std::size_t tail = 0; tail < rest; ++tail) {
          Gates ways;
          for (Index state = 0; state < states_; ++state) {
            ways.push_back(
                circuit_.both(argument[binding + state], table[row + state * rest + tail]));
          }
          result.push_back(circuit_.any(std::move(ways)));
        }
      }
    }
    return result;
  }

  /// For each binding of the variables and each state, whether the term reaches it.
  [[nodiscard]] Gates runs(const Term& term) const {
    circuit_.tuples(states_, term.variables.size() + 1);
    std::vector<Gates> tables(term.nodes.size());
    for (std::size_t index = tables.size(); index-- > 0;) {
      const Term::Node& node = term.nodes[index];
      Gates& table = tables[index];
      if (node.variable != no_index) {
        for (Index i = 0; i < states_ * states_; ++i) {
          table.push_back(circuit_.constant(i / states_ == i % states_));
        }
        continue;
      }
      const auto letter = letters_.find(node.letter);
      if (letter == letters_.end()) {
        return {circuit_.constant(false)};
      }
      table = letter->second.transitions;
      std::size_t rest = table.size();
      for (Index i = 0; i < node.arity; ++i) {
        rest /= states_;
        table = feed(table, rest, tables[node.first_argument + i]);
      }
    }
    return tables.front();
  }

  void require_closed(const TermRule& rule) {
    const Gates from = runs(*rule.from);
    const Gates to = rule.to->nodes.front().variable == no_index ? runs(*rule.to) : moves();
    const std::vector<Index>& variables = rule.from->variables;
    std::vector<Index> binding(variables.size() + 1);
    for (std::size_t row = 0; row < from.size() / states_; ++row) {
      const std::vector<Index> states = digits(row, states_, variables.size());
      for (std::size_t i = 0; i < states.size(); ++i) {
        binding[variables[i]] = states[i];
      }
      const std::size_t same_row = tuple_number(binding, rule.to->variables, states_);
      for (Index state = 0; state < states_; ++state) {
        circuit_.require_implies(from[row * states_ + state], to[same_row * states_ + state]);
      }
    }
  }

  Circuit& circuit_;
  Index states_;
  std::map<Index, Letter> letters_;
  Gates moves_;
};

}  // namespace

Found solve_for_languages(const TermProblem& problem, Index states, Circuit& circuit) {
  const UnknownAutomaton first(circuit, states, problem.first.start, forward_rules(problem.first));
  const UnknownAutomaton second(circuit, states, problem.second.start,
                                forward_rules(problem.second));
  first.require_disjoint(second);
  if (!circuit.solve()) {
    return std::nullopt;
  }
  return evidence::DisjointLanguages{problem.reading, first.solution(), second.solution()};
}

Found solve_for_algebra(const TermProblem& problem, bool accepts_second, Index states,
                        Circuit& circuit) {
  const UnknownAutomaton automaton(circuit, states, problem.side(accepts_second).start,
                                   algebra_rules(problem, accepts_second));
  circuit.require(!automaton.accepts(problem.side(!accepts_second).start));
  if (!circuit.solve()) {
    return std::nullopt;
  }
  return evidence::OrderedAlgebra{problem.reading, automaton.solution(), accepts_second};
}

}  // namespace joinable::separation
