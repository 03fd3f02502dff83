// Every edit replaces a subtree of the derivation by a smaller tree of the same family, or a value
// by a simpler one within its range.
#include "properties/shrinking/members.hpp"

#include <algorithm>

namespace joinable::shrinking {
namespace {

/// A derivation, with the extent of the subtree at each node.
class DerivationTree {
 public:
  DerivationTree(const families::Grammar& grammar, const Member& member)
      : grammar_(grammar), member_(member) {
    std::vector<std::size_t> pending{grammar.root()};
    for (const families::Production* production : grammar.nodes(grammar.root(), member)) {
      nodes_.push_back({production, pending.back()});
      pending.pop_back();
      for (std::size_t i = production->nonterminals.size(); i > 0; --i) {
        pending.push_back(production->nonterminals[i - 1].family);
      }
      values_before_.push_back(values_before_.back() + production->variable_count);
      size_before_.push_back(size_before_.back() + production->size);
    }
    for (std::size_t node = nodes_.size(); node-- > 0;) {
      nodes_[node].end = node + 1;
      for (std::size_t i = 0; i < nodes_[node].production->nonterminals.size(); ++i) {
        nodes_[node].end = nodes_[nodes_[node].end].end;
      }
    }
  }

  [[nodiscard]] std::size_t node_count() const { return nodes_.size(); }
  [[nodiscard]] std::size_t family(std::size_t node) const { return nodes_[node].family; }
  [[nodiscard]] const families::Production& production(std::size_t node) const {
    return *nodes_[node].production;
  }
  [[nodiscard]] const Integer& value(std::size_t node, std::uint32_t variable) const {
    return member_.values[values_before_[node] + variable];
  }

  /// The first few nodes below `node` that are of its family.
  [[nodiscard]] std::vector<std::size_t> like_descendants(std::size_t node) const {
    constexpr std::size_t enough = 8;
    std::vector<std::size_t> found;
    for (std::size_t below = node + 1; below < nodes_[node].end && found.size() < enough; ++below) {
      if (family(below) == family(node)) {
        found.push_back(below);
      }
    }
    return found;
  }

  [[nodiscard]] Member hoisted(std::size_t node, std::size_t descendant) const {
    return replaced(node, subtree(descendant));
  }

  /// With another alternative at `node`, if that is smaller. Its nonterminals take the old children
  /// that fit if `keeps_children`, and otherwise smallest members.
  [[nodiscard]] std::optional<Member> rebuilt(std::size_t node, std::uint32_t alternative,
                                              bool keeps_children) const {
    std::vector<std::size_t> children;
    for (std::size_t child = node + 1; keeps_children && child < nodes_[node].end;
         child = nodes_[child].end) {
      children.push_back(child);
    }
    Member tree;
    std::uint64_t size = 0;
    const auto add_node = [&](std::size_t of, std::uint32_t chosen) -> const auto& {
      const families::Production& added = grammar_.productions(of)[chosen];
      Member alone{{chosen}, families::Tuple(added.variable_count)};
      for (const families::OpenCell& cell : added.open_cells) {
        for (std::size_t i = 0; i < cell.variables.size(); ++i) {
          alone.values[cell.variables[i]] = cell.tuples->front()[i];
        }
      }
      tree.append(alone);
      size += added.size;
      return added.nonterminals;
    };
    for (const Nonterminal& nonterminal : add_node(family(node), alternative)) {
      const auto kept = std::ranges::find(children, nonterminal.family,
                                          [&](std::size_t child) { return family(child); });
      if (kept != children.end()) {
        tree.append(subtree(*kept));
        size += size_at(*kept);
        children.erase(kept);
        continue;
      }
      for (std::vector<std::size_t> pending{nonterminal.family}; !pending.empty();) {
        const std::size_t next = pending.back();
        pending.pop_back();
        const std::vector<Nonterminal>& below = add_node(next, grammar_.usable(next).front());
        std::transform(below.rbegin(), below.rend(), std::back_inserter(pending),
                       [](const Nonterminal& each) { return each.family; });
        if (size >= size_at(node) || tree.alternatives.size() > families::Grammar::max_size) {
          return std::nullopt;
        }
      }
    }
    return size < size_at(node) ? std::optional(replaced(node, tree)) : std::nullopt;
  }

  /// With another value in an open cell of `node`, if that is within the range.
  [[nodiscard]] std::optional<Member> revalued(std::size_t node, const families::OpenCell& cell,
                                               std::uint32_t variable, const Integer& to) const {
    families::Tuple tuple;
    tuple.reserve(cell.variables.size());
    for (const std::uint32_t each : cell.variables) {
      tuple.push_back(each == variable ? to : value(node, each));
    }
    if (evaluate(cell.range, tuple).value_or(0) == 0) {
      return std::nullopt;
    }
    Member changed = member_;
    changed.values[values_before_[node] + variable] = to;
    return changed;
  }

 private:
  struct Node {
    const families::Production* production;
    std::size_t family;
    /// The first node after its subtree.
    std::size_t end = 0;
  };

  [[nodiscard]] std::uint64_t size_at(std::size_t node) const {
    return size_before_[nodes_[node].end] - size_before_[node];
  }

  [[nodiscard]] Member slice(std::size_t from, std::size_t to) const {
    const auto alternatives = std::span(member_.alternatives).subspan(from, to - from);
    const auto values =
        std::span(member_.values)
            .subspan(values_before_[from], values_before_[to] - values_before_[from]);
    return {{alternatives.begin(), alternatives.end()}, {values.begin(), values.end()}};
  }

  [[nodiscard]] Member subtree(std::size_t node) const { return slice(node, nodes_[node].end); }

  [[nodiscard]] Member replaced(std::size_t node, const Member& tree) const {
    Member result = slice(0, node);
    result.append(tree);
    result.append(slice(nodes_[node].end, nodes_.size()));
    return result;
  }

  const families::Grammar& grammar_;
  Member member_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> values_before_{0};
  std::vector<std::uint64_t> size_before_{0};
};

}  // namespace

Shrinks<Member> smaller_members(const families::Grammar& grammar, const Member& member) {
  constexpr std::size_t max_alternatives_tried = 16;
  const auto tree = std::make_shared<const DerivationTree>(grammar, member);
  Shrinks<Member> shrinks;
  for (std::size_t node = 0; node < tree->node_count(); ++node) {
    for (const std::size_t below : tree->like_descendants(node)) {
      shrinks.emplace_back([=] { return tree->hoisted(node, below); });
    }
    const std::span usable = grammar.usable(tree->family(node));
    for (const std::uint32_t other :
         usable.first(std::min(usable.size(), max_alternatives_tried))) {
      shrinks.emplace_back([=] { return tree->rebuilt(node, other, false); });
      if (!grammar.productions(tree->family(node))[other].nonterminals.empty()) {
        shrinks.emplace_back([=] { return tree->rebuilt(node, other, true); });
      }
    }
  }
  for (std::size_t node = 0; node < tree->node_count(); ++node) {
    for (const families::OpenCell& cell : tree->production(node).open_cells) {
      for (const std::uint32_t variable : cell.variables) {
        const Integer& value = tree->value(node, variable);
        for (const Expr& to : simpler(Expr::constant(value))) {
          if (families::is_simpler(to.value(), value)) {
            shrinks.emplace_back(
                [=, &cell] { return tree->revalued(node, cell, variable, to.value()); });
          }
        }
      }
    }
  }
  return shrinks;
}

}  // namespace joinable::shrinking
