// What the wrapper and its worker, the process that runs Z3, say to each other.
//
// A message is its length in bytes, as 64 bits, and then those bytes. One to the worker is a list
// of requests in words of 32 bits: an action, the number of its operands, and the operands. Text
// takes a word for each letter. The reply is a status, and the text that the last request gives.
#pragma once

#include <cstdint>

namespace joinable::smt {

using Word = std::uint32_t;

/// The memory that Z3 may take for one solver.
inline constexpr unsigned solver_gibibytes = 2;

/// Operands are numbers of terms, unless a comment says otherwise.
enum class Action : std::uint8_t {
  /// Replaces the solver with a new one, for the logic that the text names.
  open,
  /// The text names an option.
  turn_off,
  add,
  push,
  pop,
  /// Takes a budget, and gives `sat`, `unsat` or `unknown`.
  check,
  /// Gives the value of each term in the model, followed by a space. Truth values are 1 and 0.
  values,
  /// Gives the formula that the model has for an applied relation, in prefix order: `v` and the
  /// position of an argument, `n` and an integer, `f` with a Z3_decl_kind and the number of its
  /// operands, or `?` for anything else.
  meaning,

  // Each of the rest makes a term. A solver's terms are numbered from 0 in that order.
  truth,
  falsity,
  /// Takes a width in bits, which is 0 for an integer, and the digits as text.
  numeral,
  fresh_bool,
  fresh_int,
  /// Takes a width.
  fresh_bits,
  /// Takes an arity.
  fresh_relation,
  /// A relation and its arguments.
  application,
  /// A formula and the variables to bind.
  for_all,
  negation,
  conjunction,
  disjunction,
  implication,
  if_then_else,
  equal,
  less,
  less_equal,
  sum,
  difference,
  product,
  /// These two are Euclidean.
  quotient,
  modulus
};

/// After any status but `done`, the text says what happened, and the worker ends.
enum class Status : std::uint8_t { done, missing_library, out_of_memory, fault };

}  // namespace joinable::smt
