// Which rule Inpla takes for two agents.
#pragma once

#include <map>
#include <utility>

#include "lib/formats/inpla/program.hpp"

namespace joinable::inpla {

struct Choice {
  enum class Origin : std::uint8_t { none, program, built_in, wildcard };
  Origin origin = Origin::none;
  /// For a wildcard, its instance for the agent that it meets.
  Definition definition;
  /// Whether the definition's first agent is the second of the two.
  bool swapped = false;
};

class RuleTable {
 public:
  /// See `built_in_rule` for `copies_integers`.
  RuleTable(const Agents& agents, bool copies_integers)
      : agents_(agents), copies_integers_(copies_integers) {}

  /// Stands for the time after all definitions. Any other time is a number of definitions.
  static constexpr std::size_t at_end = SIZE_MAX;

  /// Adds a rule, which must outlive the table, and returns the one that it replaces.
  const Definition* define(const Definition& definition);
  /// The rule for `left ~ right`: one written for the pair, else a built-in or a wildcard rule of
  /// the left agent, else one of the right. A wildcard does not match an integer.
  [[nodiscard]] Choice choose(Symbol left, Symbol right, std::size_t time = at_end) const;
  /// Whether a wildcard makes the rule depend on which of the two agents is on the left.
  [[nodiscard]] bool depends_on_side(Symbol a, Symbol b, std::size_t time = at_end) const;
  [[nodiscard]] bool is_in_force(const Definition& definition) const;

 private:
  /// The definitions for some agents, each after the number of those made before it.
  using History = std::vector<std::pair<std::size_t, const Definition*>>;

  [[nodiscard]] const Definition* written(Symbol a, std::optional<Symbol> b,
                                          std::size_t time) const;

  const Agents& agents_;
  bool copies_integers_;
  /// By the two agents in rising order, or by the one agent of a wildcard rule.
  std::map<std::pair<Symbol, std::optional<Symbol>>, History> histories_;
  std::size_t definition_count_ = 0;
};

/// What Inpla's compiler makes of the program's rule that was chosen: an equation `x ~ t` on a
/// wire is dropped, and `t` put at the wire's other end. The net stays the same, but this decides
/// the order of reduction, and whether an integer is in its port from the start.
void inline_wires(Choice& choice);

/// Makes a plain port of each `int` port that every right side just passes on, once.
void pass_unread_integers(Definition& definition);

}  // namespace joinable::inpla
