// Families of nets, given by grammars, and the transforms that an optimiser applies to them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "joinable/rule.hpp"

namespace joinable {

/// A cell that stands for any member of a family: its slots are the family's ports, in order.
/// Its symbol means nothing.
struct Nonterminal {
  /// A position among the cells of the alternative's net.
  std::uint32_t cell = 0;
  /// A position in `Document::families`.
  std::size_t family = 0;
};

/// One way to make a member.
struct Alternative {
  /// Canonical, with the family's ports as its interface. A parameter is a constant, or a variable
  /// of its own (`_`), which takes any value that the symbol's range allows.
  Context net;
  /// Sorted by cell.
  std::vector<Nonterminal> nonterminals;
  Location where;
};

/// What is known of a program's run by its own interpreter, which computes with machine words and
/// fires a rule whatever its integers are. A verdict on the program must hold for that run.
struct InterpreterRun {
  enum class Ending : std::uint8_t { unknown, completes, fails };
  /// An integer of the interpreter has this many bits, with its sign.
  static constexpr int bits = 63;

  Ending ending = Ending::unknown;
  /// Where it fails, or may, although the system would go on.
  std::vector<Diagnostic> faults;
  /// Where it may take a step otherwise than the system, each at the place of the rule.
  std::vector<Diagnostic> inexact_rules;
  /// Where it may build another net than the member.
  std::vector<Diagnostic> inexact_nets;
};

/// A grammar of nets. Its members are the finite nets that its alternatives make.
struct Family {
  std::string name;
  Location where;
  std::vector<std::string> ports;
  std::vector<Alternative> alternatives;
  /// The rest is for the run of an Inpla program, which rules and nets may not describe exactly.
  /// Whether the rules or the members have 0 in the place of a random number. An example still
  /// holds, but a proof must hold for all parameters and through every branch.
  bool draws_numbers = false;
  /// Why the family may lack a run that goes wrong. While there is a reason, nothing is proved of
  /// all its members.
  std::vector<Diagnostic> omissions;
  /// Runs that a proof leaves out, worded to follow "except".
  std::string excluded_runs;
  std::optional<InterpreterRun> interpreter;
};

/// The `T` of `for T in family`. All cells with this symbol stand for copies of one member.
struct MemberVariable {
  /// No other cell of the document has it.
  Symbol symbol;
  /// A position in `Document::families`.
  std::size_t family = 0;
};

/// A replacement that an optimiser may make. It is no part of the rules that run.
struct Transform {
  std::string name;
  Location where;
  /// One rule, or the instances of a schema over groups.
  std::vector<Rule> rules;
  std::vector<MemberVariable> over;
};

}  // namespace joinable
