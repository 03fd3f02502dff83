// The flow analysis of lib/flow on a program as Inpla runs it: a rule fires whatever its `int`
// ports hold, and a port that holds a name is told from one that holds a term.
#pragma once

#include <deque>
#include <set>

#include "lib/flow/wire_flow.hpp"
#include "lib/formats/inpla/net_groups.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {

class ProgramFlow {
 public:
  /// What an `int` port may hold that is no integer.
  struct NonIntegers {
    /// Where a name in it may have been made. Its line is 0 for a built-in rule.
    std::optional<Location> name;
    std::optional<Symbol> agent;
  };

  /// Follows the rules of the table at `time`. It refers to the table.
  ProgramFlow(const RuleTable& table, std::size_t time, flow::Precision precision);
  ProgramFlow(const ProgramFlow&) = delete;
  ProgramFlow& operator=(const ProgramFlow&) = delete;

  /// The nets must be a whole group, or its first statements.
  void add_nets(std::span<const PlacedNet> nets);
  /// Builds the right sides of a rule once, whether or not anything meets it.
  void add_right_sides(const Definition& rule);
  /// Says whether it came to an end within `work_left`, from which it takes what it used.
  bool run(std::uint64_t& work_left);

  /// The agents that may meet, each pair in rising order.
  [[nodiscard]] const std::set<std::pair<Symbol, Symbol>>& pairs() const { return pairs_; }
  /// With `must_meet`, only cells that may meet the rule's other agent are looked at.
  [[nodiscard]] NonIntegers non_integers(const Definition& rule, const IntPort& port,
                                         bool must_meet) const;

 private:
  class Builder;

  flow::Id label_of(Symbol agent);
  void meet(flow::Id a, flow::Id b);
  void add_cases(const Definition& rule, bool has_left_side, bool copies);
  [[nodiscard]] Choice choose(Symbol a, Symbol b) const;

  const RuleTable& table_;
  std::size_t time_;
  flow::Precision precision_;
  flow::WireFlow flow_;
  std::deque<flow::Production> productions_;
  /// For each label its agent, or the place whose names it marks.
  std::vector<std::variant<Symbol, Location>> meanings_;
  std::unordered_map<Symbol, flow::Id> labels_;
  std::set<std::pair<Symbol, Symbol>> pairs_;
};

}  // namespace joinable::inpla
