// A bottom-up tree automaton with empty moves, indexed for completion.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "checkers/provers/separation/terms.hpp"

namespace joinable::separation {

using States = std::vector<Index>;

class Automaton {
 public:
  /// For a term with variables: the states that they stand for, from left to right, and the states
  /// that the term then reaches by a last move that is not empty.
  using Matches = std::map<States, States>;

  explicit Automaton(Work& work) : work_(work) {}

  Index add_state();
  void add_transition(Index letter, States arguments, Index target);
  /// Takes effect on runs at the next `follow_moves`.
  void add_move(Index from, Index to);
  void follow_moves();
  void accept(Index state) { data_.accepting = state; }

  [[nodiscard]] Matches match(const Term& term) const;
  /// The states that a term reaches, sorted, if each variable `v` stands for `binding[v]`.
  [[nodiscard]] States run(const Term& term, const States& binding) const;
  /// Whether some term is accepted by both.
  [[nodiscard]] bool meets(const Automaton& other) const;

  [[nodiscard]] const evidence::TreeAutomaton& data() const { return data_; }

 private:
  class Bindings;
  /// A state in the high half and a binding in the low half, so that sorting groups by state.
  using Runs = std::vector<std::uint64_t>;

  struct State {
    States moves;
    /// Where empty moves lead, the state itself included.
    States above;
    /// The transitions that read the state, each with the position of that argument.
    std::vector<IndexPair> readers;
  };

  [[nodiscard]] std::span<const Index> reading(Index letter) const;
  [[nodiscard]] Runs match_node(const Term& term, Index index, const std::vector<Runs>& below,
                                Bindings& bindings) const;

  Work& work_;
  evidence::TreeAutomaton data_;
  std::vector<State> states_;
  std::vector<std::vector<Index>> by_letter_;
  std::size_t moves_followed_ = 0;
};

}  // namespace joinable::separation
