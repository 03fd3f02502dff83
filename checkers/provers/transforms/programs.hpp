// Builds programs round the left side of a transform.
#pragma once

#include <map>

#include "checkers/provers/transforms/trial.hpp"
#include "checkers/search/overlaps.hpp"
#include "lib/families/values.hpp"

namespace joinable::transforms {

/// The programs that it takes and gives have no bare wire, and are well typed.
class ProgramBuilder {
 public:
  explicit ProgramBuilder(Trial& trial);

  /// The left side of each rule of the instance, at values for each of its branches.
  std::vector<Graph> seeds(const Instance& instance);
  /// The program with just enough added for `reduct` to hold a further left side, in each way.
  std::vector<Graph> narrowings(const Graph& program, const Graph& reduct);
  /// The program with random values at some free ports: at each that can take one, with a chance in
  /// percent, but for `kept`.
  Graph with_values(const Graph& program, unsigned chance, Index height, Index kept = no_index);
  Graph with_value_at(const Graph& program, Index port);
  /// The program with two free ports joined, if two fit each other.
  std::optional<Graph> with_ports_joined(const Graph& program);
  /// The same net with other integers, on which the runs that were compared would take other steps
  /// or give other values. `excluded` has the runs seen so far, and gets this one.
  std::optional<Graph> variant(const Instance& instance, const Graph& program,
                               const Comparison& comparison, Expr& excluded);

  /// Whether a cell's principal port may be wired to a port of another cell.
  [[nodiscard]] bool fits(Symbol symbol, Symbol other, Index slot) const;
  /// Random parameters, within the symbol's range if a few tries find some.
  std::vector<Expr> parameters_for(Symbol symbol);

 private:
  /// Random values for the variables of a rule that is laid over `reduct`.
  std::vector<Expr> values_for(Index rule, const Graph& reduct);
  Graph filled(const Graph& program, std::vector<bool> is_filled, Index height);
  [[nodiscard]] const PortType* type_of(Symbol symbol, Index slot) const;
  /// The value symbols that can start a value of at most this height at a port.
  [[nodiscard]] std::vector<Symbol> roots_for(Symbol symbol, Index slot, Index height) const;

  Trial& trial_;
  Setting& setting_;
  CellIndex left_cells_;
  std::unique_ptr<families::TurningPoints> turning_points_;
  std::map<Symbol, std::vector<Integer>> preferred_;
  /// Of the lowest value with this root.
  std::map<Symbol, Index> heights_;
};

/// A smaller program that the same instance breaks, with as few free ports as may be.
Breakage shrunk(Trial& trial, const Instance& instance, Breakage breakage);

}  // namespace joinable::transforms
