// Rules, and reduction by gluing: sections 5 and 8.4 of the paper, with any net on the left.
// This is the specification of a step; every faster representation is tested against it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "joinable/error.hpp"
#include "joinable/net.hpp"

namespace joinable {

struct Branch {
  Expr guard = Expr::constant(1);
  Sum right;
};

/// What a rule is called and where it stands. None of it affects reduction.
struct RuleInfo {
  /// Empty for a rule without a name.
  std::string name;
  Location where;
  /// Names for the interface and for the variables; the constructor of Rule fills in missing ones.
  std::vector<std::string> ports;
  std::vector<std::string> variables;
  /// Names for inner wires of the left side, by one of their ports.
  std::map<Port, std::string> wire_names;
  /// For a rule that a schema made, the choice of symbols: "X = Call, Y = Fun".
  std::string instance;
};

/// A left side, and branches of which the first whose guard holds is taken.
class Rule {
 public:
  /// Throws Error unless all sides are canonical contexts of one size, each parameter on the left
  /// is a variable or a constant, and the left side holds every variable from 0 to the highest.
  Rule(Context left, std::vector<Branch> branches, RuleInfo info = {});
  Rule(Context left, Context right, RuleInfo info = {});

  [[nodiscard]] const Context& left() const { return left_; }
  [[nodiscard]] const std::vector<Branch>& branches() const { return branches_; }
  [[nodiscard]] const RuleInfo& info() const { return info_; }
  [[nodiscard]] std::uint32_t variable_count() const { return variable_count_; }
  /// Holds exactly where the branch is taken: no earlier guard holds, its own does, and nothing on
  /// the way divides by zero. It is defined for all values.
  [[nodiscard]] const Expr& condition(std::size_t branch) const { return conditions_.at(branch); }
  /// The wires of the left side that join two free ports, as positions in its interface.
  [[nodiscard]] const std::vector<std::pair<std::uint32_t, std::uint32_t>>& bare_wires() const {
    return bare_wires_;
  }
  /// Whether the left side is two cells that meet at their principal ports, and nothing else (5).
  [[nodiscard]] bool is_interaction() const;
  [[nodiscard]] bool has_parameters() const;
  /// Whether some right side has more or fewer summands than one.
  [[nodiscard]] bool has_sums() const;

 private:
  Context left_;
  std::vector<Branch> branches_;
  RuleInfo info_;
  std::uint32_t variable_count_ = 0;
  std::vector<Expr> conditions_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> bare_wires_;
};

/// The left side of an interaction rule (5). Its interface is the auxiliary ports of `a`, then of
/// `b`; the parameters are the variables 0, 1, 2...
Context active_pair(Symbol a, Symbol b);

/// An occurrence of a left side in a canonical context, its host. Loops need no mention: they are
/// all alike.
struct Match {
  static constexpr std::uint32_t on_loop = UINT32_MAX;

  /// The host's cell for each cell of the left side.
  std::vector<std::uint32_t> cells;
  /// For each bare wire in turn, `on_loop` or the wire end at which it is spliced in, its first
  /// port facing that end. Ends are counted through the host's interface, then the ports of each
  /// cell, then the two ports of each bare wire placed before.
  std::vector<std::uint32_t> splices;

  friend bool operator==(const Match&, const Match&) = default;
};

/// Every occurrence of the shape of `rule.left()`, whatever the parameters, by plain search.
std::vector<Match> find_matches(const Rule& rule, const Context& host);
/// The same one by one, in no particular order, for when they are too many to keep.
void for_each_match(const Rule& rule, const Context& host, const std::function<void(Match)>& visit);

/// The context that gives `host` back when the left side is glued to it. It keeps the host's free
/// ports, and its other cells in their order. Throws Error if `match` is no occurrence.
Context cut_out(const Rule& rule, const Context& host, const Match& match);

struct Reduct {
  /// Where the step is possible, in terms of the host's variables: a constant if it has none.
  Expr condition;
  /// The cells that stay come first, then those of the right side. Empty if `condition` is false.
  Sum sum;
};
/// One step: cuts the left side out and glues the right side of the branch in.
Reduct apply(const Rule& rule, std::size_t branch, const Context& host, const Match& match);

/// Every sum that a host without variables reaches in one step of `rule`.
std::vector<Sum> reducts(const Rule& rule, const Context& host);

/// A step of a system on a sum. The summands that it makes take the place of the one it rewrites.
struct Step {
  std::uint32_t rule = 0;
  std::uint32_t branch = 0;
  std::uint32_t summand = 0;
  Match match;

  friend bool operator==(const Step&, const Step&) = default;
};
using Derivation = std::vector<Step>;

}  // namespace joinable
