// Term notation. Each cell port and each use of a name is a node, and each `~` or argument links
// two nodes; a wire is then a chain of links through names. Open terms are kept on a stack of our
// own, so depth costs no recursion.
#include <algorithm>
#include <array>

#include "lib/formats/inet/net_parser.hpp"

namespace joinable::inet {
namespace {

class TermParser {
 public:
  TermParser(Lexer& lexer, SymbolTable& symbols, Scope& scope)
      : lexer_(lexer), symbols_(symbols), scope_(scope) {
    // Room for a side of a typical rule, of which a file may hold very many.
    nodes_.reserve(32);
    names_.reserve(8);
    cells_.reserve(4);
    parsed_.cell_spans.reserve(4);
  }

  ParsedNet parse() {
    const std::size_t begin = lexer_.peek().span.begin;
    const Token& first = lexer_.peek();
    if ((first.is_name() && !lexer_.at_keyword("or")) || first.is("@") ||
        first.kind == TokenKind::quoted_symbol) {
      do {
        parse_equation();
      } while (lexer_.accept(","));
    }
    parsed_.span = {begin, std::max(begin, lexer_.since(begin).end)};
    build();
    return std::move(parsed_);
  }

 private:
  using Node = std::uint32_t;
  static constexpr Node none = UINT32_MAX;

  struct NodeEntry {
    Node link = none;
    /// The name that it is a use of; `none` for a cell port.
    std::uint32_t name = none;
    Port port = 0;
  };
  struct Name {
    Token token;
    std::array<Node, 2> uses{none, none};
    bool walked = false;
  };
  struct OpenCell {
    std::size_t cell;
    Token name;
    bool is_placeholder;
  };

  Node add_node(std::uint32_t name = none) {
    nodes_.push_back({none, name});
    return static_cast<Node>(nodes_.size() - 1);
  }

  void link(Node a, Node b) {
    nodes_[a].link = b;
    nodes_[b].link = a;
  }

  Node use_name(const Token& token) {
    const auto [entry, is_new] = name_indices_.emplace(token.text, names_.size());
    if (is_new) {
      names_.push_back({token});
    }
    Name& name = names_[entry->second];
    if (name.uses[1] != none) {
      throw Fault(token.span,
                  "`" + std::string(token.text) + "` is used three times, but a wire has two ends");
    }
    if (!is_new && token.is("_")) {
      scope_.warnings.push_back({"no-wildcard", token.span,
                                 "`_` is a wire like any other here, so it joins this port to the "
                                 "other `_`; give each port a name"});
    }
    return name.uses[is_new ? 0 : 1] = add_node(entry->second);
  }

  void close_cell(const OpenCell& open) {
    Cell& cell = cells_[open.cell];
    const auto arity = static_cast<std::uint32_t>(cell.ports.size() - 1);
    cell.symbol = open.is_placeholder ? Symbol("@" + unquote(open.name), arity)
                                      : symbols_.use(open.name, arity, cell.parameters.size());
  }

  /// Reads a wire, or a cell up to its first argument. Until `build`, a cell's ports are nodes.
  Node parse_head() {
    const bool is_reference = lexer_.accept("@");
    if (!is_reference && !lexer_.peek().is_name() &&
        lexer_.peek().kind != TokenKind::quoted_symbol) {
      lexer_.fail_expecting("a cell or the name of a wire");
    }
    const Token token = is_reference ? lexer_.expect_name("the name of a net") : lexer_.take();
    const bool is_placeholder = is_reference || scope_.binds_symbol(token);
    if (is_placeholder) {
      if (lexer_.peek().is("[")) {
        throw Fault(token.span, quoted(token) + " is written without parameters: " +
                                    (is_reference ? "a named net has none" : "it brings its own"));
      }
      parsed_.placeholders.push_back(
          {static_cast<std::uint32_t>(cells_.size()), token, is_reference});
    } else if (token.is_name() && !lexer_.peek().is("(") && !lexer_.peek().is("[") &&
               !starts_with_capital(token.text)) {
      return use_name(token);
    } else if (token.is("_")) {
      scope_.warnings.push_back({"no-wildcard", token.span,
                                 "`_` is a symbol like any other here, and matches only itself; "
                                 "for many symbols, write `rule for X in group: ...`"});
    }
    const Node principal = add_node();
    const OpenCell open{cells_.size(), token, is_placeholder};
    Cell& cell = cells_.emplace_back(Cell{Symbol(), {}, parse_parameters(lexer_, scope_)});
    cell.ports.reserve(3);
    cell.ports.push_back(principal);
    parsed_.cell_spans.push_back(token.span);
    if (lexer_.accept("(") && !lexer_.accept(")")) {
      open_.push_back(open);
    } else {
      close_cell(open);
    }
    return principal;
  }

  Node parse_term() {
    const Node root = parse_head();
    while (!open_.empty()) {
      const std::size_t depth = open_.size();
      const Node argument = add_node();
      cells_[open_.back().cell].ports.push_back(argument);
      link(argument, parse_head());
      if (open_.size() > depth) {
        continue;
      }
      while (!open_.empty() && !lexer_.accept(",")) {
        if (!lexer_.accept(")")) {
          lexer_.fail_expecting("`,` or `)`");
        }
        close_cell(open_.back());
        open_.pop_back();
      }
    }
    return root;
  }

  void parse_equation() {
    const Node left = parse_term();
    if (!lexer_.peek().is("~") && !lexer_.peek().is("><")) {
      lexer_.fail_expecting("`~` or `><`");
    }
    const Token sign = lexer_.take();
    const Node right = parse_term();
    if (sign.is("><") && (nodes_[left].name != none || nodes_[right].name != none)) {
      throw Fault(sign.span,
                  "`><` joins two cells; join a wire with `~`, or start a symbol with a capital");
    }
    link(left, right);
  }

  /// Follows links from `node` through names used twice, to a cell port, a free name or a name
  /// that was walked before.
  Node far_end(Node node) {
    for (node = nodes_[node].link; nodes_[node].name != none;) {
      Name& name = names_[nodes_[node].name];
      if (name.uses[1] == none || name.walked) {
        break;
      }
      name.walked = true;
      last_name_ = name.token.text;
      node = nodes_[name.uses[name.uses[0] == node ? 1 : 0]].link;
    }
    return node;
  }

  /// Gives every end of a wire its port, and returns the next free number.
  Port number_ports() {
    const auto own_number = [](const Name& name) {
      const std::string_view text = name.token.text;
      return name.uses[1] == none && (text == "0" || text[0] != '0') ? port_number(text)
                                                                     : std::nullopt;
    };
    Port next = 1;
    for (const Name& name : names_) {
      next = std::max(next, own_number(name).value_or(0) + 1);
    }
    for (Cell& cell : cells_) {
      for (Port& port : cell.ports) {
        port = nodes_[port].port = next++;
      }
    }
    parsed_.free_names.reserve(std::min<std::size_t>(names_.size(), 8));
    for (const Name& name : names_) {
      if (name.uses[1] == none) {
        const Port port = nodes_[name.uses[0]].port = own_number(name) ? *own_number(name) : next++;
        parsed_.free_names.push_back({std::string(name.token.text), port, name.token.span});
      }
    }
    return next;
  }

  void build() {
    Port next = number_ports();
    std::vector<PortPair> wires;
    wires.reserve(nodes_.size() / 2);
    std::vector<bool> wired(nodes_.size());
    for (Node node = 0; node < nodes_.size(); ++node) {
      const std::uint32_t name = nodes_[node].name;
      if (wired[node] || (name != none && names_[name].uses[1] != none)) {
        continue;
      }
      last_name_ = {};
      const Node other = far_end(node);
      wired[other] = true;
      wires.emplace_back(nodes_[node].port, nodes_[other].port);
      if (scope_.side == Side::left && !last_name_.empty()) {
        parsed_.wire_names.emplace(nodes_[node].port, last_name_);
      }
    }
    std::vector<Port> loops;
    for (const Name& name : names_) {
      if (name.uses[1] != none && !name.walked) {
        far_end(name.uses[0]);
        loops.push_back(next++);
      }
    }
    parsed_.net = Net(wires, std::move(cells_), loops);
  }

  Lexer& lexer_;
  SymbolTable& symbols_;
  Scope& scope_;
  std::vector<NodeEntry> nodes_;
  std::vector<Name> names_;
  boost::unordered_flat_map<std::string_view, std::uint32_t> name_indices_;
  std::vector<Cell> cells_;
  std::vector<OpenCell> open_;
  std::string_view last_name_;
  ParsedNet parsed_;
};

}  // namespace

ParsedNet parse_terms(Lexer& lexer, SymbolTable& symbols, Scope& scope) {
  return TermParser(lexer, symbols, scope).parse();
}

}  // namespace joinable::inet
