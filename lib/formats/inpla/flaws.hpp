// What Inpla 0.13.4 does otherwise than a program's text says.
#pragma once

#include <optional>
#include <string>

#include "lib/formats/inpla/resolver.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {

/// Notes what Inpla's compiler gets wrong or refuses in a rule or a net.
void find_flaws(const StatementSyntax& syntax, const StatementScope& scope,
                std::optional<Flaw>& flaw);

bool draws_numbers(const reducer::PairRule& rule);
bool may_divide_by_zero(const reducer::PairRule& rule);
/// Whether a random number can decide that the rule divides by zero.
bool divides_at_random(const reducer::PairRule& rule);

/// Inpla numbers agents as it first sees them, and looks at the right agent of a pair only if that
/// has the higher number. Says whether it surely gets to the wildcard rule in `other ~ agent`.
bool finds_wildcard_on_the_right(Symbol agent, Symbol other, const Agents& agents);

/// Whether Inpla's own code for a pair with `%f` or Map may not do what the rules do, in this net.
/// `has_tuple` says that the ports for `f` are known to stand in a tuple, with no name in between.
bool built_in_may_differ(Symbol a, Symbol b, const RuleTable& table, const Agents& agents,
                         const NetStatement& net, bool has_tuple);

}  // namespace joinable::inpla
