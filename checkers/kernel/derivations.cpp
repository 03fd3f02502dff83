// Runs derivations. A step by gluing copies the whole net, so long derivations take their steps in
// place, all but those with a bare wire or a sum.
#include <algorithm>

#include "checkers/kernel/in_place_net.hpp"
#include "lib/base/cell_order.hpp"

namespace joinable::kernel {
namespace {

void drop_ignored_loops(const System& system, Sum& sum) {
  for (Context& summand : sum) {
    if (system.ignore_loops && !summand.net().loops().empty()) {
      summand = {without_loops(summand.net()), summand.interface()};
    }
  }
}

/// Takes one step, and gives its condition.
Expr run_by_gluing(const System& system, Sum& sum, const Step& step) {
  Reduct reduct;
  try {
    reduct = apply(system.rules[step.rule], step.branch, sum[step.summand], step.match);
  } catch (const LimitError&) {
    throw;
  } catch (const Error& error) {
    throw Rejected(std::string("a step is not possible: ") + error.what());
  }
  require(!reduct.condition.is_false(), "a step takes a branch whose guard does not hold");
  require(fits_types(system, sum[step.summand], step, reduct.sum),
          "a step lies on a wire of another type");
  drop_ignored_loops(system, reduct.sum);
  sum.insert(sum.erase(sum.begin() + step.summand), reduct.sum.begin(), reduct.sum.end());
  return reduct.condition;
}

/// How many steps from the first on can be taken in place on one summand.
std::size_t count_plain_steps(const System& system, std::span<const Step> steps) {
  const auto is_plain = [&](const Step& step) {
    if (step.summand != steps[0].summand || step.rule >= system.rules.size()) {
      return false;
    }
    const Rule& rule = system.rules[step.rule];
    return rule.bare_wires().empty() && step.match.splices.empty() &&
           step.branch < rule.branches().size() && rule.branches()[step.branch].right.size() == 1 &&
           (!system.ignore_loops || rule.left().net().loops().empty());
  };
  return static_cast<std::size_t>(std::ranges::find_if_not(steps, is_plain) - steps.begin());
}

/// Takes such steps, and gives their condition.
Expr run_in_place(const System& system, Context& host, std::span<const Step> steps,
                  const Deadline& deadline) {
  InPlaceNet net(host);
  CellOrder order(net.cells_made());
  Expr condition = Expr::constant(1);
  std::vector<InPlaceNet::Id> cells;
  for (const Step& step : steps) {
    deadline.enforce();
    const Rule& rule = system.rules[step.rule];
    cells.clear();
    for (const std::uint32_t position : step.match.cells) {
      require(position < order.size(),
              "a step is not possible: it names a cell that the net lacks");
      cells.push_back(order.serial(position));
    }
    require(net.has_match(rule, cells),
            "a step is not possible: the left side of the rule does not occur there");
    const Binding binding = net.bind(rule, step.branch, cells);
    require(!binding.condition.is_false(), "a step takes a branch whose guard does not hold");
    condition = both(condition, binding.condition);
    const Context& right = rule.branches()[step.branch].right[0];
    net.replace(rule, cells, right, binding.values);
    std::ranges::for_each(cells, [&](InPlaceNet::Id cell) { order.remove(cell); });
    order.append(right.net().cells().size());
  }
  host = net.to_context();
  return condition;
}

}  // namespace

void require(bool condition, const char* message) {
  if (!condition) {
    throw Rejected(message);
  }
}

bool fits_types(const System& system, const Context& host, const Step& step, const Sum& results) {
  if (step.match.splices.empty() || system.signature.empty()) {
    return true;
  }
  Sum sides = results;
  sides.push_back(host);
  return !find_type_fault(system.signature, sides);
}

Reduct run_symbolically(const System& system, Sum start, const Derivation& steps,
                        const Deadline& deadline) {
  Reduct state{Expr::constant(1), std::move(start)};
  drop_ignored_loops(system, state.sum);
  // Short derivations, such as the joins of critical pairs, stay with the definition.
  constexpr std::size_t fewest_in_place = 8;
  for (std::span<const Step> rest = steps; !rest.empty();) {
    deadline.enforce();
    require(rest[0].rule < system.rules.size() && rest[0].summand < state.sum.size(),
            "a step names a rule or a summand that does not exist");
    const std::size_t plain = count_plain_steps(system, rest);
    if (plain < fewest_in_place) {
      state.condition = both(state.condition, run_by_gluing(system, state.sum, rest[0]));
      rest = rest.subspan(1);
    } else {
      Context& host = state.sum[rest[0].summand];
      state.condition =
          both(state.condition, run_in_place(system, host, rest.first(plain), deadline));
      drop_ignored_loops(system, state.sum);
      rest = rest.subspan(plain);
    }
  }
  return state;
}

Sum run(const System& system, Sum start, const Derivation& steps, const Deadline& deadline) {
  Reduct state = run_symbolically(system, std::move(start), steps, deadline);
  require(state.condition.is_true(), "a derivation depends on a variable");
  return std::move(state.sum);
}

Sum nets_that_fix_types(const System& system, Sum start, const Derivation& steps,
                        const Deadline& deadline) {
  Sum nets = start;
  // Any other step keeps every typing of its host.
  const auto has_splice = [](const Step& step) { return !step.match.splices.empty(); };
  for (auto rest = steps.begin(), splice = std::find_if(rest, steps.end(), has_splice);
       splice != steps.end(); splice = std::find_if(rest, steps.end(), has_splice)) {
    start = run(system, std::move(start), {rest, splice + 1}, deadline);
    nets.insert(nets.end(), start.begin(), start.end());
    rest = splice + 1;
  }
  return nets;
}

bool has_one_typing(const System& system, const Sum& left, const Derivation& left_steps,
                    const Sum& right, const Derivation& right_steps, const Deadline& deadline) {
  if (system.signature.empty() || !has_bare_wires(system)) {
    return true;
  }
  Sum nets = nets_that_fix_types(system, left, left_steps, deadline);
  std::ranges::move(nets_that_fix_types(system, right, right_steps, deadline),
                    std::back_inserter(nets));
  return !find_type_fault(system.signature, nets);
}

void require_counts(const System& system, const Context& net) {
  require(net.is_canonical(), "a net leaves a free port out of its interface");
  for (const Cell& cell : net.net().cells()) {
    require(std::ranges::all_of(cell.parameters, &Expr::is_constant),
            "a net has a parameter without a value");
  }
  require(counts(system, net.net()), "a net is not among those that count");
}

}  // namespace joinable::kernel
