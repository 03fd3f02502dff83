// Loops. Steps carry over to every context, so steps that take a net to one that contains it apply
// again to the copy. The copy may have other parameters if no step tests them, or if they stay
// within a recurrent set.
#include <algorithm>
#include <set>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/termination/termination.hpp"

namespace joinable::kernel {
namespace {

/// Requires that `net` occurs in a summand of `sum`, and says whether its parameters do too.
bool occurs_exactly(const Context& net, const Sum& sum, std::uint32_t summand, const Match& match) {
  require(summand < sum.size(), "a loop names no summand of its result");
  try {
    return apply(Rule(net, net), 0, sum[summand], match).condition.is_true();
  } catch (const LimitError&) {
    throw;
  } catch (const Error&) {
    throw Rejected("a derivation does not end in a net that contains the start of the loop");
  }
}

void check_stem(const System& system, const evidence::Stem& stem, const Context& loop_start,
                const Deadline& deadline) {
  const auto& [steps, summand, cells] = stem.passage;
  require_counts(system, stem.start);
  require(std::ranges::all_of(parameters_of(loop_start.net()), &Expr::is_constant),
          "a net has a parameter without a value");
  require(occurs_exactly(loop_start, run(system, {stem.start}, steps, deadline), summand, {cells}),
          "the stem reaches the loop with other parameters");
  require(has_one_typing(system, {stem.start}, steps, {}, {}, deadline),
          "the stem gives a free port different types");
}

void check_recurrent_set(const System& system, const evidence::Loop& loop,
                         const Deadline& deadline) {
  const auto& [condition, others] = *loop.recurrent_set;
  const std::vector<Expr> values = parameters_of(loop.start.net());
  require(condition.variable_bound() <= values.size(), "a recurrent set has an unknown variable");
  const Expr member = both(defined(condition), condition);
  require(substitute(member, values).is_true(), "a loop does not start in its recurrent set");

  std::vector<evidence::Passage> passages{{loop.steps, loop.summand, loop.cells}};
  passages.insert(passages.end(), others.begin(), others.end());
  Expr stays;
  for (const evidence::Passage& passage : passages) {
    // A step on a bare wire could fit the types of one context and not those of the next.
    require(!passage.steps.empty() &&
                std::ranges::all_of(passage.steps,
                                    [](const Step& step) { return step.match.splices.empty(); }),
            "a passage has no step, or one on a bare wire");
    const Transition transition = transition_of(system, loop.start, passage, deadline);
    stays = either(stays, both(transition.condition, substitute(member, transition.next)));
  }
  ConditionChecker(deadline).require_impossible(both(member, negation(stays)),
                                                "a loop can stop or leave its recurrent set");
}

}  // namespace

std::vector<Expr> parameters_of(const Net& net) {
  std::vector<Expr> all;
  for (const Cell& cell : net.cells()) {
    all.insert(all.end(), cell.parameters.begin(), cell.parameters.end());
  }
  return all;
}

Context with_variables(const Context& net) {
  std::vector<Cell> cells = net.net().cells();
  std::uint32_t variables = 0;
  for (Cell& cell : cells) {
    std::ranges::generate(cell.parameters, [&] { return Expr::variable(variables++); });
  }
  const std::span<const Port> loops = net.net().loops();
  return {Net(net.net().wiring().wires(), std::move(cells), {loops.begin(), loops.end()}),
          net.interface()};
}

Transition transition_of(const System& system, const Context& start,
                         const evidence::Passage& passage, const Deadline& deadline) {
  const Reduct result = run_symbolically(system, {with_variables(start)}, passage.steps, deadline);
  occurs_exactly(start, result.sum, passage.summand, {passage.cells});
  Transition transition{result.condition};
  for (const std::uint32_t copy : passage.cells) {
    const std::vector<Expr>& next = result.sum[passage.summand].net().cells()[copy].parameters;
    transition.next.insert(transition.next.end(), next.begin(), next.end());
  }
  return transition;
}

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

bool keeps_types_in_context(const System& system, const evidence::Loop& loop,
                            const Deadline& deadline) {
  if (system.signature.empty() || !has_bare_wires(system)) {
    return true;
  }
  return loop.splices.empty() && has_one_typing(system, {loop.start}, loop.steps, {}, {}, deadline);
}

void check_loop(const System& system, const evidence::Loop& loop, const Deadline& deadline) {
  if (loop.stem) {
    check_stem(system, *loop.stem, loop.start, deadline);
  } else {
    require_counts(system, loop.start);
  }
  require(!loop.steps.empty(), "a loop has no step");
  const Sum result = run(system, {loop.start}, loop.steps, deadline);
  require(keeps_types_in_context(system, loop, deadline),
          "a loop depends on the type of a free wire");
  const bool is_exact =
      occurs_exactly(loop.start, result, loop.summand, {loop.cells, loop.splices});
  if (loop.recurrent_set) {
    check_recurrent_set(system, loop, deadline);
    return;
  }
  require(is_exact ||
              std::ranges::all_of(
                  loop.steps, [&](const Step& step) { return ignores_parameters(system, step); }),
          "the start of a loop comes back with other parameters");
}

}  // namespace joinable::kernel
