// Polynomial and matrix interpretations. Zero vectors enter an acyclic net at its free inputs, and
// every cell is monotone. If no output of a rule grows, then no value in its context does, nor any
// cost there, so a smaller cost of the rule is a smaller total cost. If moreover each cell passes
// any decrease in the first component of an input on to its cost or to the first component of an
// output, such a decrease runs down a path and ends in a cost or at a free output. The net then
// weighs its cost plus the first components of its free outputs.
#include "checkers/kernel/orders/evaluation.hpp"

namespace joinable::kernel {
namespace {

struct PolynomialArithmetic {
  using Value = Integer;

  static Integer one() { return 1; }
  static Integer plus(const Integer& a, const Integer& b) { return a + b; }
  static Integer times(const Integer& a, const Integer& b) { return a * b; }
  [[nodiscard]] const std::vector<evidence::Polynomial>& polynomials(const Gate& gate) const {
    return symbols.at(gate.symbol);
  }
  void charge(std::size_t size) const {
    require(size < (1U << 22), "a polynomial is too large to check");
    deadline.enforce();
  }

  SymbolTable<std::vector<evidence::Polynomial>> symbols;
  const Deadline& deadline;
};

/// Every `dimension`-th polynomial is the first component of an output, or the cost.
bool passes_decreases_on(const Gate& gate, const std::vector<evidence::Polynomial>& polynomials,
                         std::uint32_t dimension) {
  std::vector<bool> passed(gate.inputs.size());
  for (std::size_t i = 0; i < polynomials.size(); i += dimension) {
    for (const auto& [variables, coefficient] : polynomials[i]) {
      if (variables.size() == 1 && variables[0] % dimension == 0) {
        passed.at(variables[0] / dimension) = true;
      }
    }
  }
  return std::ranges::count(passed, false) == 0;
}

Change coefficientwise(const Expansion<Integer>& left, const Expansion<Integer>& right) {
  const auto coefficient = [](const Expansion<Integer>& sum, const Monomial& monomial) {
    const auto found = sum.find(monomial);
    return found == sum.end() ? Integer(0) : found->second;
  };
  for (const auto& [monomial, value] : right) {
    if (coefficient(left, monomial) < value) {
      return Change::unknown;
    }
  }
  return change_between(coefficient(left, {}), coefficient(right, {}));
}

}  // namespace

Changes compare(const Obligations& open, const evidence::Interpretation& order,
                const Deadline& deadline) {
  require(order.dimension >= 1 && order.dimension <= UINT8_MAX, "a dimension is out of range");
  for (const auto& [symbol, polynomials] : order.symbols) {
    for (const evidence::Polynomial& polynomial : polynomials) {
      for (const auto& [variables, coefficient] : polynomial) {
        require(coefficient > 0, "a coefficient is not positive");
      }
    }
  }
  PolynomialArithmetic ring{SymbolTable<std::vector<evidence::Polynomial>>(order.symbols),
                            deadline};
  bool strictly_monotone = true;
  Changes by_cost;
  Changes by_outputs_too;
  for (const RuleCase& item : open.cases) {
    const std::optional<RuleFlow> flow = read_flow(open.system->signature, item, order.mirrored);
    if (!flow) {
      return Changes(open.cases.size(), Change::unknown);
    }
    const auto left = expand(flow->left, order.dimension, ring);
    const auto right = expand(flow->right, order.dimension, ring);
    for (const Flow* side : {&flow->left, &flow->right}) {
      for (const Gate& gate : side->gates) {
        strictly_monotone &= passes_decreases_on(gate, ring.polynomials(gate), order.dimension);
      }
    }
    Change best = Change::no_larger;
    for (std::size_t i = 0; i < left.size(); ++i) {
      const Change change = coefficientwise(left[i], right[i]);
      if (change == Change::unknown) {
        return Changes(open.cases.size(), Change::unknown);
      }
      best = i % order.dimension == 0 ? std::max(best, change) : best;
    }
    by_cost.push_back(coefficientwise(left.back(), right.back()));
    by_outputs_too.push_back(best);
  }
  return strictly_monotone ? by_outputs_too : by_cost;
}

}  // namespace joinable::kernel
