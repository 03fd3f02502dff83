// Searches for polynomial and matrix interpretations: the two sides of each rule are expanded with
// unknown coefficients, and compared coefficient by coefficient.
#include "checkers/kernel/orders/evaluation.hpp"
#include "checkers/provers/termination/constraints.hpp"

namespace joinable::termination {
namespace {

class UnknownPolynomials {
 public:
  using Value = Constraints::Node;
  using Polynomial = kernel::Expansion<Value>;

  UnknownPolynomials(Constraints& constraints, const InterpretationForm& shape)
      : constraints_(constraints), shape_(shape) {}

  Value one() { return constraints_.constant(1); }
  Value plus(Value a, Value b) { return constraints_.plus(a, b); }
  Value times(Value a, Value b) { return constraints_.times(a, b); }
  void charge(std::uint64_t size) { constraints_.charge(size / 8 + 4); }

  const std::vector<Polynomial>& polynomials(const kernel::Gate& gate) {
    const auto [entry, is_new] = symbols_.try_emplace(gate.symbol);
    if (is_new) {
      entry->second = invent(gate);
    }
    return entry->second;
  }

  void compare(const kernel::RuleFlow& flow) {
    std::vector<Polynomial> left = kernel::expand(flow.left, shape_.dimension, *this);
    const std::vector<Polynomial> right = kernel::expand(flow.right, shape_.dimension, *this);
    const Value zero = constraints_.constant(0);
    Value left_measure = zero;
    Value right_measure = constraints_.strictness();
    for (std::size_t i = 0; i < left.size(); ++i) {
      const auto on_left = [&](const kernel::Monomial& monomial) {
        return left[i].emplace(monomial, zero).first->second;
      };
      const bool measured = shape_.costs ? i + 1 == left.size() : i % shape_.dimension == 0;
      for (const auto& [monomial, coefficient] : right[i]) {
        constraints_.at_least(on_left(monomial), coefficient);
        if (measured && monomial.empty()) {
          right_measure = plus(right_measure, coefficient);
        }
      }
      if (measured) {
        left_measure = plus(left_measure, on_left({}));
      }
    }
    constraints_.at_least(left_measure, right_measure);
  }

  [[nodiscard]] evidence::Interpretation decode(const std::vector<Amount>& values,
                                                bool mirrored) const {
    evidence::Interpretation order{mirrored, shape_.dimension};
    for (const auto& [symbol, unknowns] : symbols_) {
      auto& known = order.symbols.emplace_back(symbol, unknowns.size()).second;
      for (std::size_t i = 0; i < unknowns.size(); ++i) {
        for (const auto& [monomial, coefficient] : unknowns[i]) {
          if (values[coefficient] > 0) {
            known[i].emplace_back(monomial, static_cast<std::int64_t>(values[coefficient]));
          }
        }
      }
    }
    return order;
  }

 private:
  Polynomial invent_polynomial(std::uint32_t variables) {
    const Amount largest = shape_.largest_coefficient;
    Polynomial polynomial{{{}, constraints_.unknown(largest)}};
    for (std::uint32_t x = 0; x < variables; ++x) {
      polynomial.emplace(kernel::Monomial{x}, constraints_.unknown(largest));
      for (std::uint32_t y = 0; shape_.products && y < x; ++y) {
        polynomial.emplace(kernel::Monomial{y, x}, constraints_.unknown(2));
      }
    }
    return polynomial;
  }

  std::vector<Polynomial> invent(const kernel::Gate& gate) {
    const std::uint32_t dimension = shape_.dimension;
    const auto variables = static_cast<std::uint32_t>(gate.inputs.size() * dimension);
    std::vector<Polynomial> polynomials(gate.outputs.size() * dimension);
    for (Polynomial& component : polynomials) {
      component = invent_polynomial(variables);
    }
    polynomials.push_back(shape_.costs || gate.outputs.empty() ? invent_polynomial(variables)
                                                               : Polynomial{});
    for (std::uint32_t x = 0; !shape_.costs && x < variables; x += dimension) {
      Value passed_on = constraints_.constant(0);
      for (std::size_t i = 0; i < polynomials.size(); i += dimension) {
        if (!polynomials[i].empty()) {
          passed_on = plus(passed_on, polynomials[i].at({x}));
        }
      }
      constraints_.at_least(passed_on, one());
    }
    return polynomials;
  }

  Constraints& constraints_;
  InterpretationForm shape_;
  std::map<Symbol, std::vector<Polynomial>> symbols_;
};

}  // namespace

Attempt find_interpretation(const Task& task, const InterpretationForm& shape, bool mirrored) {
  std::vector<kernel::RuleFlow> flows;
  bool two_inputs = false;
  for (const kernel::RuleCase& item : task.open.cases) {
    auto flow = kernel::read_flow(task.open.system->signature, item, mirrored);
    if (!flow) {
      return {};
    }
    for (const kernel::Gate& gate : flow->left.gates) {
      two_inputs = two_inputs || gate.inputs.size() > 1;
    }
    flows.push_back(std::move(*flow));
  }
  if (shape.products && !two_inputs) {
    return {};
  }
  return solve_for_order(task, [&](Constraints& constraints) -> Decoder {
    UnknownPolynomials polynomials(constraints, shape);
    for (const kernel::RuleFlow& flow : flows) {
      polynomials.compare(flow);
    }
    return [=](const std::vector<Amount>& values) { return polynomials.decode(values, mirrored); };
  });
}

}  // namespace joinable::termination
