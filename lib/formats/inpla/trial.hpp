// A short run of a program, for as long as Inpla's single thread is sure to do the same.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_set>

#include "lib/formats/inpla/globals.hpp"
#include "lib/formats/inpla/net_groups.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {

struct Trial {
  /// About one unit for each cell, wire and operation that a step makes.
  std::uint64_t most_work = 2'000'000;
  InterpreterRun::Ending ending = InterpreterRun::Ending::unknown;
  /// The error that ends the run, also if it is that of a command.
  std::optional<Diagnostic> fault;
  bool has_drawn = false;
};

/// The work that it may take is fixed, so the result is the same on every machine.
Trial try_program(const Program& program);
/// Whether a shorter run of just the group shows that Inpla has forgotten the name by then.
bool forgets_name(const Program& program, std::span<const PlacedNet> group,
                  const NameDoubt::ThirdUse& use);

/// Is told what a run is about to do, and throws `Stop` where Inpla may do something else, or
/// when the work is used up.
class TrialWatch {
 public:
  struct Stop {};

  /// It refers to all of these.
  TrialWatch(const Agents& agents, const RuleTable& table, const reducer::Machine& machine,
             const Globals& globals, std::uint64_t most_work)
      : agents_(agents),
        table_(table),
        machine_(machine),
        globals_(globals),
        most_work_(most_work) {}

  void before_statement(const std::optional<Flaw>& flaw);
  void before_net(const NetStatement& net);
  void after_net();
  /// A name of an earlier net is a side of an equation.
  void before_taking_up(Value name);
  void before_freeing(Value name);
  /// Two agents meet for the first time in this order.
  void before_choice(Symbol left, Symbol right, const Choice& choice) const;
  void before_step(const reducer::PairRule& rule, Value first, Value second);
  /// Gives the size of the expression.
  std::uint64_t before_computing(const Expr& expr, std::span<const Integer> variables);
  void spend(std::uint64_t work);

 private:
  static void stop_if(bool may_differ);
  [[nodiscard]] bool is_bound(Value name) const;
  [[nodiscard]] bool lies_on_cycle(Value name) const;

  const Agents& agents_;
  const RuleTable& table_;
  const reducer::Machine& machine_;
  const Globals& globals_;
  std::uint64_t most_work_;
  const NetStatement* net_ = nullptr;
  /// The names of earlier nets that this one uses, and that had no term when it began.
  std::unordered_set<Value> open_names_;
  bool may_close_cycle_ = false;
  bool has_torn_wire_ = false;
  std::size_t names_made_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace joinable::inpla
