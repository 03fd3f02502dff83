// Tree automata completion (Genet). Start from the automaton of one term; wherever a left side
// reaches a state that the right side does not, add transitions until it does. While each subterm
// of a new instance has a state of its own, the language is exactly a set of reducts, and for
// ground rules it stays so. Past a depth, instances share states: the language grows, but
// completion ends.
#include <algorithm>
#include <bit>
#include <set>
#include <tuple>

#include "checkers/provers/separation/automaton.hpp"

namespace joinable::separation {
namespace {

class Completion {
 public:
  Completion(const Term& start, std::vector<TermRule> rules, Approximation approximation,
             Work& work)
      : rules_(std::move(rules)), approximation_(approximation), automaton_(work), work_(work) {
    std::vector<Index> states(start.nodes.size());
    for (std::size_t index = states.size(); index-- > 0;) {
      states[index] =
          own_state(start.nodes[index].letter, arguments(start.nodes[index], states), 0);
    }
    automaton_.accept(states.front());
  }

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }
  [[nodiscard]] bool is_exact() const { return shared_.empty(); }
  [[nodiscard]] bool is_closed() const { return closed_; }

  /// Applies each rule wherever it matches now.
  void advance() {
    if (closed_) {
      return;
    }
    closed_ = true;
    for (Index rule = 0; rule < rules_.size(); ++rule) {
      const Term& from = *rules_[rule].from;
      States binding(from.variables.size() + 1);
      for (const auto& [states, targets] : automaton_.match(from)) {
        for (std::size_t i = 0; i < states.size(); ++i) {
          binding[from.variables[i]] = states[i];
        }
        const States reached = automaton_.run(*rules_[rule].to, binding);
        for (const Index target : targets) {
          if (!std::ranges::binary_search(reached, target)) {
            add_instance(rule, binding, target);
            closed_ = false;
          }
        }
      }
      automaton_.follow_moves();
    }
  }

 private:
  struct Origin {
    /// How many instances of right sides are nested in the state.
    Index depth;
    /// States that were made for one place of one rule are of one family.
    Index family;
  };
  static constexpr Index too_deep = no_index - 1;

  static States arguments(const Term::Node& node, const States& states) {
    return {states.data() + node.first_argument, states.data() + node.first_argument + node.arity};
  }

  Index new_state(Index depth, Index family = no_index) {
    const Index state = automaton_.add_state();
    origins_.push_back({depth, family == no_index ? state : family});
    return state;
  }

  void add_transition(Index letter, const States& states, Index target) {
    if (transitions_.emplace(letter, states, target).second) {
      automaton_.add_transition(letter, states, target);
    }
  }

  /// The state for just the terms with this head and these arguments, and their reducts.
  Index own_state(Index letter, const States& states, Index depth) {
    const auto [entry, added] = own_.try_emplace({letter, states});
    if (added) {
      entry->second = new_state(depth);
      add_transition(letter, states, entry->second);
    }
    return entry->second;
  }

  Index shared_state(Index rule, Index node, Index target) {
    const Index place = approximation_.by_target ? origins_[target].family : 0;
    const auto [entry, added] = shared_.try_emplace({rule, node, place});
    if (added) {
      const auto family = families_.try_emplace({rule, node}, static_cast<Index>(origins_.size()));
      entry->second = new_state(too_deep, family.first->second);
    }
    return entry->second;
  }

  void add_instance(Index rule, const States& binding, Index target) {
    const Term& term = *rules_[rule].to;
    if (term.nodes.front().variable != no_index) {
      automaton_.add_move(binding[term.nodes.front().variable], target);
      return;
    }
    States states(term.nodes.size());
    std::vector<Index> depths(term.nodes.size());
    for (auto index = static_cast<Index>(states.size()); index-- > 1;) {
      work_.spend(10);
      const Term::Node& node = term.nodes[index];
      if (node.variable != no_index) {
        states[index] = binding[node.variable];
        depths[index] = std::max(origins_[states[index]].depth, origins_[target].depth) + 1;
        continue;
      }
      for (Index i = 0; i < node.arity; ++i) {
        depths[index] = std::max(depths[index], depths[node.first_argument + i]);
      }
      const States below = arguments(node, states);
      if (depths[index] <= approximation_.depth) {
        states[index] = own_state(node.letter, below, depths[index]);
      } else {
        states[index] = shared_state(rule, index, target);
        add_transition(node.letter, below, states[index]);
      }
    }
    add_transition(term.nodes.front().letter, arguments(term.nodes.front(), states), target);
  }

  std::vector<TermRule> rules_;
  Approximation approximation_;
  Automaton automaton_;
  Work& work_;
  bool closed_ = false;
  std::vector<Origin> origins_;
  std::set<std::tuple<Index, States, Index>> transitions_;
  std::map<std::pair<Index, States>, Index> own_;
  std::map<std::tuple<Index, Index, Index>, Index> shared_;
  std::map<IndexPair, Index> families_;
};

/// Completes both unless their languages meet, which is tested ever more rarely on the way.
bool stay_disjoint(Completion& a, Completion& b) {
  for (std::uint64_t round = 1; !a.is_closed() || !b.is_closed(); ++round) {
    a.advance();
    b.advance();
    if (std::has_single_bit(round) && a.automaton().meets(b.automaton())) {
      return false;
    }
  }
  return !a.automaton().meets(b.automaton());
}

}  // namespace

Completed complete_languages(const TermProblem& problem, Approximation approximation, Work& work) {
  Completion first(problem.first.start, forward_rules(problem.first), approximation, work);
  Completion second(problem.second.start, forward_rules(problem.second), approximation, work);
  if (!stay_disjoint(first, second)) {
    return {std::nullopt, first.is_exact() && second.is_exact()};
  }
  return {evidence::DisjointLanguages{problem.reading, first.automaton().data(),
                                      second.automaton().data()}};
}

Found complete_algebra(const TermProblem& problem, bool accepts_second, Approximation approximation,
                       Work& work) {
  Completion accepted(problem.side(accepts_second).start, algebra_rules(problem, accepts_second),
                      approximation, work);
  Completion rejected(problem.side(!accepts_second).start, {}, approximation, work);
  if (!stay_disjoint(accepted, rejected)) {
    return std::nullopt;
  }
  return evidence::OrderedAlgebra{problem.reading, accepted.automaton().data(), accepts_second};
}

}  // namespace joinable::separation
