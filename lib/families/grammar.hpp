// A family prepared for making its members.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "joinable/document.hpp"
#include "lib/families/member.hpp"
#include "lib/families/values.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::families {

/// A cell of an alternative that has `_` among its parameters.
struct OpenCell {
  /// The alternative's variables that stand in it.
  std::vector<std::uint32_t> variables;
  /// Which values they may take, with variable i standing for `variables[i]`.
  Expr range;
  /// Some such values, the most promising first.
  std::shared_ptr<const std::vector<Tuple>> tuples;
};

/// An alternative, prepared.
struct Production {
  Graph graph;
  /// The cells of `graph` that stay, and those that are nonterminals with their families.
  std::vector<Index> terminals;
  std::vector<Nonterminal> nonterminals;
  std::vector<OpenCell> open_cells;
  std::uint32_t variable_count = 0;
  /// What it adds to the size of a member: its cells, or 1 if it has none and could be repeated
  /// for ever without adding any. So only finitely many derivations have each size.
  std::uint64_t size = 0;
  /// By how much the smallest member that starts with it exceeds the smallest of its family.
  std::uint64_t excess = 0;
};

/// The position in `document.families` of the family with this name. For a net it adds the family
/// of that one member. Throws InputError if there is neither.
std::size_t family_named(Document& document, const std::string& name);

/// Keeps no reference to the document. Safe to share between threads.
class Grammar {
 public:
  /// Members are not made beyond this size, nor with more nodes.
  static constexpr std::uint64_t max_size = std::uint64_t{1} << 22U;
  /// Asked for values within a range that none of the usual ones meets.
  using RangeSolver = std::function<std::vector<Tuple>(const Expr& range, std::size_t variables)>;

  /// `family` is a position in `Document::families`. Throws Error if a family that it uses is
  /// malformed.
  Grammar(const Document& document, std::size_t family, const RangeSolver& solve = {});

  [[nodiscard]] std::size_t root() const { return root_; }
  /// The root and the families that it uses, those that are used mostly before their users.
  [[nodiscard]] const std::vector<std::size_t>& families() const { return used_; }
  /// One for each alternative, in their order.
  [[nodiscard]] const std::vector<Production>& productions(std::size_t family) const {
    return families_[family].productions;
  }
  /// The alternatives with which a member can be made, by increasing excess.
  [[nodiscard]] const std::vector<std::uint32_t>& usable(std::size_t family) const {
    return families_[family].usable;
  }
  [[nodiscard]] std::uint64_t least_size(std::size_t family) const {
    return families_[family].least_size;
  }
  /// Whether no member can be made: there is none, or none within `max_size`.
  [[nodiscard]] bool is_empty() const { return usable(root_).empty(); }
  /// Whether the number of cells of the members is bounded. Then the family is finite, unless a `_`
  /// has infinitely many values or an alternative adds loops again and again.
  [[nodiscard]] bool is_bounded() const { return is_bounded_; }
  /// Whether some alternative can be repeated without adding a cell.
  [[nodiscard]] bool has_unit_cycles() const { return has_unit_cycles_; }

  /// The member's net, with the family's ports as its interface, and without loops if the system
  /// ignores them. Linear in the derivation, which must be one of this grammar.
  [[nodiscard]] Graph graph(const Member& member) const { return graph(root_, member); }
  [[nodiscard]] Graph graph(std::size_t family, const Member& member) const {
    return build(family, member, false);
  }
  /// The same with variable i in the place of the i-th value.
  [[nodiscard]] Graph graph_with_variables(const Member& member) const {
    return build(root_, member, true);
  }
  /// The production of each node of a derivation.
  [[nodiscard]] std::vector<const Production*> nodes(std::size_t family,
                                                     const Member& member) const;

 private:
  struct Prepared {
    std::vector<Production> productions;
    std::vector<std::uint32_t> usable;
    std::uint64_t least_size = 0;
  };

  void collect(const Document& document, const RangeSolver& solve);
  void find_least_sizes();
  void charge_unit_cycles();
  [[nodiscard]] bool find_bound() const;
  [[nodiscard]] Graph build(std::size_t family, const Member& member, bool with_variables) const;

  std::size_t root_;
  bool ignore_loops_;
  std::vector<Prepared> families_;
  std::vector<std::size_t> used_;
  bool is_bounded_ = false;
  bool has_unit_cycles_ = false;
};

}  // namespace joinable::families
