// Runs derivations by gluing.
#include <algorithm>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {
namespace {

void drop_ignored_loops(const System& system, Sum& sum) {
  for (Context& summand : sum) {
    if (system.ignore_loops && !summand.net().loops().empty()) {
      summand = {without_loops(summand.net()), summand.interface()};
    }
  }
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
  for (const Step& step : steps) {
    deadline.enforce();
    require(step.rule < system.rules.size() && step.summand < state.sum.size(),
            "a step names a rule or a summand that does not exist");
    Reduct reduct;
    try {
      reduct = apply(system.rules[step.rule], step.branch, state.sum[step.summand], step.match);
    } catch (const LimitError&) {
      throw;
    } catch (const Error& error) {
      throw Rejected(std::string("a step is not possible: ") + error.what());
    }
    require(!reduct.condition.is_false(), "a step takes a branch whose guard does not hold");
    require(fits_types(system, state.sum[step.summand], step, reduct.sum),
            "a step lies on a wire of another type");
    state.condition = both(state.condition, reduct.condition);
    drop_ignored_loops(system, reduct.sum);
    const auto place = state.sum.erase(state.sum.begin() + step.summand);
    state.sum.insert(place, reduct.sum.begin(), reduct.sum.end());
  }
  return state;
}

Sum run(const System& system, Sum start, const Derivation& steps, const Deadline& deadline) {
  Reduct state = run_symbolically(system, std::move(start), steps, deadline);
  require(state.condition.is_true(), "a derivation depends on a variable");
  return std::move(state.sum);
}

bool has_one_typing(const System& system, const Sum& left, const Derivation& left_steps,
                    const Sum& right, const Derivation& right_steps, const Deadline& deadline) {
  if (system.signature.empty() || !has_bare_wires(system)) {
    return true;
  }
  Sum nets;
  const auto follow = [&](Sum current, const Derivation& steps) {
    nets.insert(nets.end(), current.begin(), current.end());
    for (const Step& step : steps) {
      current = run(system, std::move(current), {step}, deadline);
      // Any other step keeps every typing of its host.
      if (!step.match.splices.empty()) {
        nets.insert(nets.end(), current.begin(), current.end());
      }
    }
  };
  follow(left, left_steps);
  follow(right, right_steps);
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
