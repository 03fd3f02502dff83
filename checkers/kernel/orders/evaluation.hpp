// What a circuit computes when each of its cells computes polynomials.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <vector>

#include "checkers/kernel/orders/flow.hpp"

namespace joinable::kernel {

/// Variables in ascending order, each as often as its exponent says.
using Monomial = std::vector<std::uint32_t>;

template <class Value>
using Expansion = std::map<Monomial, Value>;

template <class Ring, class Value>
void add_term(Expansion<Value>& sum, Monomial monomial, const Value& coefficient, Ring& ring) {
  ring.charge((sum.size() + 1) * (monomial.size() + 1));
  if (const auto [entry, is_new] = sum.emplace(std::move(monomial), coefficient); !is_new) {
    entry->second = ring.plus(entry->second, coefficient);
  }
}

/// Adds `polynomial`, with variable `i` replaced by `arguments[i]`, to `sum`.
template <class Ring, class Value, class Polynomial>
void add_instance(Expansion<Value>& sum, const Polynomial& polynomial,
                  const std::vector<Expansion<Value>>& arguments, Ring& ring) {
  for (const auto& [variables, coefficient] : polynomial) {
    Expansion<Value> product{{{}, coefficient}};
    for (const std::uint32_t variable : variables) {
      require(variable < arguments.size(), "a polynomial has a variable that is no input");
      Expansion<Value> next;
      for (const auto& [a, a_coefficient] : product) {
        for (const auto& [b, b_coefficient] : arguments[variable]) {
          Monomial merged;
          std::ranges::merge(a, b, std::back_inserter(merged));
          add_term(next, std::move(merged), ring.times(a_coefficient, b_coefficient), ring);
        }
      }
      product = std::move(next);
    }
    for (const auto& [monomial, value] : product) {
      add_term(sum, monomial, value, ring);
    }
  }
}

/// The components of each output of the circuit and last its cost, over the components of its
/// inputs. `ring` has `one`, `plus` and `times`; `polynomials(gate)`, laid out as in the evidence;
/// and `charge(size)`, which may throw to bound the work.
template <class Ring>
std::vector<Expansion<typename Ring::Value>> expand(const Flow& flow, std::uint32_t dimension,
                                                    Ring& ring) {
  using Sums = std::vector<Expansion<typename Ring::Value>>;
  std::vector<Sums> on_wire(flow.wire_count, Sums(dimension));
  const auto take = [&](const std::vector<std::uint32_t>& wires) {
    Sums components;
    for (const std::uint32_t wire : wires) {
      std::ranges::move(on_wire[wire], std::back_inserter(components));
    }
    return components;
  };
  for (std::uint32_t i = 0; i < flow.inputs.size() * dimension; ++i) {
    on_wire[flow.inputs[i / dimension]][i % dimension].emplace(Monomial{i}, ring.one());
  }
  Expansion<typename Ring::Value> cost;
  for (const Gate& gate : flow.gates) {
    const Sums arguments = take(gate.inputs);
    const auto& polynomials = ring.polynomials(gate);
    require(polynomials.size() == gate.outputs.size() * dimension + 1,
            "a symbol has the wrong number of polynomials");
    for (std::size_t i = 0; i + 1 < polynomials.size(); ++i) {
      add_instance(on_wire[gate.outputs[i / dimension]][i % dimension], polynomials[i], arguments,
                   ring);
    }
    add_instance(cost, polynomials.back(), arguments, ring);
  }
  Sums results = take(flow.outputs);
  results.push_back(std::move(cost));
  return results;
}

}  // namespace joinable::kernel
