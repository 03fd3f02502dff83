// Boolean formulas for the searches that ask the solver for finite tables.
#pragma once

#include <vector>

#include "checkers/provers/separation/work.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::separation {

/// Folds constants, of which the tables have many, and counts each gate as work.
class Circuit {
 public:
  using Gate = smt::Term;

  /// The solver may use `budget` of its resource units.
  Circuit(smt::Solver& solver, std::uint32_t budget, Work& work)
      : solver_(solver),
        budget_(budget),
        yes_(solver.truth(true)),
        no_(solver.truth(false)),
        work_(work) {}

  [[nodiscard]] smt::Solver& solver() const { return solver_; }
  [[nodiscard]] Work& work() const { return work_; }

  [[nodiscard]] Gate constant(bool value) const { return value ? yes_ : no_; }
  [[nodiscard]] bool is_false(Gate gate) const { return gate.ast == no_.ast; }

  std::vector<Gate> unknowns(std::size_t count) {
    work_.spend(count);
    std::vector<Gate> gates(count);
    std::ranges::generate(gates, [&] { return solver_.fresh_bool(); });
    return gates;
  }
  Gate both(Gate a, Gate b) {
    if (is_false(a) || b.ast == yes_.ast) {
      return a;
    }
    if (is_false(b) || a.ast == yes_.ast) {
      return b;
    }
    work_.spend();
    return a && b;
  }
  Gate any(std::vector<Gate> gates) {
    std::erase_if(gates, [&](Gate gate) { return is_false(gate); });
    return gates.empty() ? no_ : gates.size() == 1 ? gates.front() : solver_.any(gates);
  }

  void require(Gate gate) { solver_.add(gate); }
  void require_implies(Gate premise, Gate conclusion) {
    if (!is_false(premise) && conclusion.ast != yes_.ast) {
      work_.spend();
      solver_.add(!premise || conclusion);
    }
  }
  bool solve() { return solver_.check(budget_) == smt::Answer::sat; }
  bool holds(Gate gate) { return solver_.truth_of(gate); }

  /// The number of tuples of `length` digits in `base`, which is paid for as work.
  std::size_t tuples(Index base, std::size_t length) {
    std::size_t count = 1;
    for (std::size_t i = 0; i < length; ++i) {
      count *= base;
      work_.spend(count / 4);
    }
    return count;
  }

 private:
  smt::Solver& solver_;
  std::uint32_t budget_;
  Gate yes_;
  Gate no_;
  Work& work_;
};

/// The tuple with this number, its most significant digit first.
inline std::vector<Index> digits(std::size_t number, Index base, std::size_t length) {
  std::vector<Index> tuple(length);
  for (std::size_t i = length; i-- > 0; number /= base) {
    tuple[i] = static_cast<Index>(number % base);
  }
  return tuple;
}

/// The number of the tuple that has `values[place]` for each of the places in turn.
inline std::size_t tuple_number(const std::vector<Index>& values, const std::vector<Index>& places,
                                Index base) {
  std::size_t number = 0;
  for (const Index place : places) {
    number = number * base + values[place];
  }
  return number;
}

}  // namespace joinable::separation
