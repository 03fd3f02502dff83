// One statement as it is written. Terms and expressions share one kind of node, because Inpla's
// grammar does not tell them apart: `x` may be a wire or an integer.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/formats/inpla/lexer.hpp"

namespace joinable::inpla {

using NodeId = std::uint32_t;

struct Node {
  enum class Kind : std::uint8_t {
    name,
    /// `int x`
    int_name,
    agent,
    tuple,
    nil,
    cons,
    /// `%f`
    percent,
    number,
    operation,
    random
  };
  Kind kind = Kind::name;
  Span span;
  std::string_view text;
  Op op = Op::constant;
  bool in_parentheses = false;
  std::uint32_t first_child = 0;
  std::uint32_t child_count = 0;
};

inline bool is_structure(const Node& node) {
  return node.kind != Node::Kind::operation && node.kind != Node::Kind::random;
}

/// The nodes of a statement. Children come before their parents.
class Forest {
 public:
  NodeId add(Node node, std::span<const NodeId> children = {}) {
    node.first_child = static_cast<std::uint32_t>(children_.size());
    node.child_count = static_cast<std::uint32_t>(children.size());
    children_.insert(children_.end(), children.begin(), children.end());
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
  }
  [[nodiscard]] Node& operator[](NodeId id) { return nodes_[id]; }
  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] std::span<const NodeId> children(NodeId id) const {
    return std::span(children_).subspan(nodes_[id].first_child, nodes_[id].child_count);
  }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }

  /// Calls `visit` on each node under `root`, children first, but does not look inside a node for
  /// which `opens` is false.
  template <class Opens, class Visit>
  void walk(NodeId root, Opens opens, Visit visit) const {
    std::vector<std::pair<NodeId, std::uint32_t>> path{{root, 0}};
    while (!path.empty()) {
      const auto [id, next] = path.back();
      if (next < nodes_[id].child_count && opens(nodes_[id])) {
        ++path.back().second;
        path.emplace_back(children(id)[next], 0);
      } else {
        path.pop_back();
        visit(id);
      }
    }
  }

 private:
  std::vector<Node> nodes_;
  std::vector<NodeId> children_;
};

struct BodySyntax {
  /// From `where`, `let` or braces, in order.
  std::vector<std::pair<Token, NodeId>> bindings;
  /// With `<<` unfolded.
  std::vector<std::pair<NodeId, NodeId>> equations;
  /// The letter of each reuse mark.
  std::string marks;
};

/// A test or a leaf of a decision tree, listed in prefix order like `reducer::Case`.
struct CaseSyntax {
  std::optional<NodeId> guard;
  std::uint32_t otherwise = 0;
  BodySyntax body;
};

/// The reuse marks of a statement.
struct Marks {
  std::optional<Span> first;
  /// The letters of those in the right side that is being read.
  std::string letters;
};

enum class Action : std::uint8_t {
  nothing,
  rule,
  net,
  print,
  print_natural,
  print_interface,
  print_memory,
  free,
  free_interface,
  constant,
  use,
  exit
};

struct StatementSyntax {
  Action action = Action::nothing;
  Span span;
  Forest forest;
  /// A rule's two agents.
  std::pair<NodeId, NodeId> pair;
  /// A rule's right sides; a net is one leaf.
  std::vector<CaseSyntax> cases;
  /// The names of a command, the path of `use`, or the name and the digits of a constant.
  std::vector<Token> words;
  bool is_negative = false;
  Marks marks;
};

/// Reads a term or an expression.
NodeId parse_term(Lexer& lexer, Forest& forest, Marks& marks);
/// Takes a reuse mark if one is next.
void accept_mark(Lexer& lexer, Marks& marks);
/// Reads a statement with its semicolon. Throws Fault.
StatementSyntax parse_statement(Lexer& lexer);

}  // namespace joinable::inpla
