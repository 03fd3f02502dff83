// A rule system, and the nets that count for it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "joinable/rule.hpp"

namespace joinable {

enum class Direction : std::uint8_t { in, out };

/// A port without a sort has the empty one, which matches only itself.
struct PortType {
  Direction direction = Direction::in;
  std::string sort;

  friend bool operator==(const PortType&, const PortType&) = default;
};

/// As in a declaration: "in nat".
std::string to_string(const PortType& type);

/// The types of each symbol's ports by slot, so the principal port comes first.
using Signature = std::map<Symbol, std::vector<PortType>>;

struct System {
  std::vector<Rule> rules;
  /// Empty for an untyped system. Otherwise only nets that it types count.
  Signature signature;
  /// Only nets without a directed cycle count. Paths lead from each input of a cell to each of its
  /// outputs, and a loop is a cycle.
  bool assume_acyclic = false;
  /// Nets that differ only in their loops are the same net.
  bool ignore_loops = false;
  /// Only nets whose cells meet these conditions count. Variable i is the symbol's i-th parameter,
  /// and a condition is defined for all values.
  std::map<Symbol, Expr> ranges;
};

/// The symbols of the signature and of the rules, sorted.
std::vector<Symbol> symbols(const System& system);
bool has_parameters(const System& system);
bool has_sums(const System& system);
/// Whether some left side has a wire between two free ports.
bool has_bare_wires(const System& system);

struct TypeFault {
  std::string message;
  /// The net at fault, by its position among those checked, and a port on the offending wire.
  std::size_t side = 0;
  Port port = 0;
};
/// Checks canonical contexts of one size together: every wire joins an output to an input of the
/// same sort, and each position of the interface has one type in all of them.
std::optional<TypeFault> find_type_fault(const Signature& signature,
                                         std::span<const Context> sides);

/// Whether a well-typed net has no directed cycle among its cells. Loops are not looked at.
bool is_acyclic(const Signature& signature, const Net& net);
/// Where parameters, which must be defined, lie within the range of their symbol.
Expr in_range(const System& system, Symbol symbol, std::span<const Expr> parameters);
/// Where all cells of `net` do: a constant if it has no variables.
Expr in_range(const System& system, const Net& net);
/// Where a step by this branch takes cells within their ranges to a cell outside its own, in terms
/// of the rule's variables. Only if no values meet this, for any rule, may an argument about
/// reducts rely on the ranges.
Expr leaves_range(const System& system, const Rule& rule, std::size_t branch);
/// Whether claims about `system` speak of `net`. A parameter with a variable is not held against
/// it.
bool counts(const System& system, const Net& net);
/// Whether each right side is acyclic and has no path from an input to an output that the left
/// side lacks. Steps of such a rule keep nets acyclic.
bool keeps_acyclic(const System& system, const Rule& rule);
/// Whether the system assumes acyclic nets and all its rules keep them so. Only then may an
/// argument leave cyclic nets out.
bool stays_acyclic(const System& system);

}  // namespace joinable
