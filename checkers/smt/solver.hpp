// The one wrapper that owns Z3. No other file includes its headers.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "joinable/error.hpp"
#include "joinable/expression.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::smt {

class Solver;

/// Z3 is loaded on demand, and this machine has none that will do. The message names the package.
class MissingSolver : public Error {
 public:
  using Error::Error;
};

/// A formula, an integer or a bit vector. It lives as long as its solver. Bit vectors are unsigned
/// and wrap, so whoever uses them chooses a width that cannot overflow.
struct Term {
  Solver* solver = nullptr;
  void* ast = nullptr;
};

Term operator!(Term a);
Term operator&&(Term a, Term b);
Term operator||(Term a, Term b);
Term implies(Term a, Term b);
Term if_then_else(Term condition, Term a, Term b);
Term operator==(Term a, Term b);
Term operator!=(Term a, Term b);
Term operator<(Term a, Term b);
Term operator<=(Term a, Term b);
Term operator>(Term a, Term b);
Term operator>=(Term a, Term b);
Term operator+(Term a, Term b);
Term operator-(Term a, Term b);
Term operator*(Term a, Term b);
/// Whether an integer is a multiple of `divisor`, which is not 0.
Term divides(const Integer& divisor, Term a);

enum class Answer : std::uint8_t { sat, unsat, unknown };

/// Starting one takes milliseconds, so try native methods first. One thread at a time may use it.
class Solver {
 public:
  /// `logic` is an SMT-LIB logic such as "QF_BV"; without one, Z3's incremental core is used.
  explicit Solver(Deadline deadline, const std::string& logic = {});
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Term truth(bool value);
  Term number(const Integer& value);
  Term bits(std::uint64_t value, unsigned width);
  Term fresh_bool();
  Term fresh_int();
  Term fresh_bits(unsigned width);
  Term all(std::span<const Term> formulas);
  Term any(std::span<const Term> formulas);

  /// The integer that stands for a variable of the language.
  Term variable(std::uint32_t index);
  /// The value of an expression, and its truth, wherever it does not divide by zero.
  Term value(const Expr& expr);
  Term holds(const Expr& expr);

  void add(Term formula);
  void push();
  void pop();
  /// `budget` bounds the work in Z3's resource units, which unlike time are the same in every run;
  /// 0 is no bound. Throws LimitError once the deadline has passed.
  Answer check(std::uint32_t budget = 0);
  /// Checks with `formula` added for this call only. The model stays readable.
  Answer check_with(Term formula, std::uint32_t budget = 0);

  /// Values in the model of the last `sat`.
  Integer integer_of(Term term);
  bool truth_of(Term term);

  /// How many solvers the calling thread has started.
  static std::size_t started();

  struct State;
  [[nodiscard]] State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace joinable::smt
