// Rounds of rule removal: the orders of the rounds, taken lexicographically, are well-founded, and
// no step by the rules goes up in them. A sum descends from a net as a finitely branching tree, so
// by Koenig's lemma it is enough to follow one summand at a time, as long as the rules that are
// left do not branch.
#include "checkers/kernel/termination.hpp"

#include <algorithm>
#include <set>

#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {

bool ignores_parameters(const System& system, const Step& step) {
  const Rule& rule = system.rules[step.rule];
  std::set<std::uint32_t> seen;
  for (const Cell& cell : rule.left().net().cells()) {
    for (const Expr& parameter : cell.parameters) {
      if (parameter.is_constant() || !seen.insert(parameter.index()).second) {
        return false;
      }
    }
  }
  return rule.condition(step.branch).is_true();
}

std::vector<bool> check_rounds(const System& system, std::span<const std::uint32_t> rules,
                               std::span<const evidence::Round> rounds, const Deadline& deadline) {
  Obligations open = obligations_of(system, rules);
  std::set<std::uint32_t> present(rules.begin(), rules.end());
  std::vector<bool> removed(system.rules.size());
  for (const evidence::Round& round : rounds) {
    require(discharge(open, round.order, deadline), "a rule may increase the order of a round");
    const std::vector<bool> is_open = open_rules(open);
    for (const std::uint32_t rule : round.removed) {
      require(present.erase(rule) == 1, "a round removes a rule that is not there");
      require(!is_open[rule], "a round removes a rule that does not decrease its order");
      removed[rule] = true;
    }
  }
  require(rounds.empty() || !copies_redexes(open), "a rule with a sum is not removed");
  return removed;
}

bool keeps_types_in_context(const System& system, const evidence::Loop& loop,
                            const Deadline& deadline) {
  if (system.signature.empty() || !has_bare_wires(system)) {
    return true;
  }
  return loop.splices.empty() && has_one_typing(system, {loop.start}, loop.steps, {}, {}, deadline);
}

// Steps carry over to every context, so the same steps apply again to the copy in the result.
void check_loop(const System& system, const evidence::Loop& loop, const Deadline& deadline) {
  require_counts(system, loop.start);
  require(!loop.steps.empty(), "a loop has no step");
  const Sum result = run(system, {loop.start}, loop.steps, deadline);
  require(keeps_types_in_context(system, loop, deadline),
          "a loop depends on the type of a free wire");
  require(loop.summand < result.size(), "a loop names no summand of its result");
  Expr same_parameters;
  try {
    const Rule identity(loop.start, loop.start);
    same_parameters =
        apply(identity, 0, result[loop.summand], {loop.cells, loop.splices}).condition;
  } catch (const LimitError&) {
    throw;
  } catch (const Error&) {
    throw Rejected("the result of a loop does not contain its start");
  }
  require(same_parameters.is_true() ||
              std::ranges::all_of(
                  loop.steps, [&](const Step& step) { return ignores_parameters(system, step); }),
          "the start of a loop comes back with other parameters");
}

}  // namespace joinable::kernel
