// Terms and expressions, by operator precedence with explicit stacks, so that depth costs no
// recursion. The precedences are Inpla's, which differ from C's: `&&` and `||` are one level, and
// bind tighter than `==`.
#include <array>

#include "lib/formats/inpla/syntax.hpp"

namespace joinable::inpla {
namespace {

enum Level : std::uint8_t {
  bracket_level,
  cons_level,
  equality_level,
  logic_level,
  not_level,
  order_level,
  sum_level,
  product_level,
  prefix_level
};

struct Infix {
  std::string_view text;
  Level level;
  Op op;
};
constexpr std::array<Infix, 16> infixes{{{":", cons_level, Op::constant},
                                         {"==", equality_level, Op::equal},
                                         {"!=", equality_level, Op::not_equal},
                                         {"&&", logic_level, Op::logical_and},
                                         {"and", logic_level, Op::logical_and},
                                         {"||", logic_level, Op::logical_or},
                                         {"or", logic_level, Op::logical_or},
                                         {"<", order_level, Op::less},
                                         {"<=", order_level, Op::less_equal},
                                         {">", order_level, Op::greater},
                                         {">=", order_level, Op::greater_equal},
                                         {"+", sum_level, Op::add},
                                         {"-", sum_level, Op::subtract},
                                         {"*", product_level, Op::multiply},
                                         {"/", product_level, Op::divide},
                                         {"%", product_level, Op::remainder}}};

class TermParser {
 public:
  TermParser(Lexer& lexer, Forest& forest, Marks& marks)
      : lexer_(lexer), forest_(forest), marks_(marks) {}

  NodeId parse() {
    do {
      while (!read_operand()) {
      }
    } while (read_continuation());
    return operands_.back();
  }

 private:
  /// An operator or an open bracket, whose operands are those from `first_operand` on. An open `[`
  /// is a `nil` node, until a `|` makes it a `cons`.
  struct Pending {
    Node node;
    Level level;
    std::size_t first_operand;
  };

  void open(const Node& node, Level level) { pending_.push_back({node, level, operands_.size()}); }
  bool leaf(Node::Kind kind, const Token& token, std::size_t begin) {
    operands_.push_back(forest_.add({kind, {begin, lexer_.position()}, token.text}));
    return true;
  }

  /// Reads a whole operand and returns true, or something that opens one.
  bool read_operand() {
    accept_mark(lexer_, marks_);
    const Token token = lexer_.peek();
    const std::size_t begin = token.span.begin;
    const auto is_word = [](const Token& t) {
      return t.kind == Token::Kind::name || t.kind == Token::Kind::agent;
    };
    if (token.kind == Token::Kind::number) {
      return leaf(Node::Kind::number, lexer_.next(), begin);
    }
    if (is_word(token)) {
      lexer_.next();
      if (lexer_.accept("(")) {
        return open_bracket(Node::Kind::agent, token, ")");
      }
      return leaf(token.kind == Token::Kind::name ? Node::Kind::name : Node::Kind::agent, token,
                  begin);
    }
    if (lexer_.accept("(")) {
      return open_bracket(Node::Kind::tuple, token, ")");
    }
    if (lexer_.accept("[")) {
      return open_bracket(Node::Kind::nil, token, "]");
    }
    if (lexer_.accept("int")) {
      if (lexer_.peek().kind != Token::Kind::name) {
        lexer_.fail("a name after `int`");
      }
      return leaf(Node::Kind::int_name, lexer_.next(), begin);
    }
    if (lexer_.accept("%")) {
      if (!is_word(lexer_.peek())) {
        lexer_.fail("an agent after `%`");
      }
      return leaf(Node::Kind::percent, lexer_.next(), begin);
    }
    if (lexer_.accept("rand")) {
      lexer_.expect("(");
      open({Node::Kind::random, token.span, token.text}, bracket_level);
    } else if (lexer_.accept("-")) {
      open({Node::Kind::operation, token.span, token.text, Op::negate}, prefix_level);
    } else if (lexer_.accept("!") || lexer_.accept("not")) {
      open({Node::Kind::operation, token.span, token.text, Op::logical_not}, not_level);
    } else {
      lexer_.fail("a term");
    }
    return false;
  }

  bool open_bracket(Node::Kind kind, const Token& token, std::string_view closer) {
    if (lexer_.accept(closer)) {
      return leaf(kind, token, token.span.begin);
    }
    open({kind, token.span, token.text}, bracket_level);
    return false;
  }

  /// Closes brackets until an operand must follow. Returns false at the end of the term.
  bool read_continuation() {
    while (true) {
      for (const Infix& infix : infixes) {
        if (lexer_.accept(infix.text)) {
          const bool is_cons = infix.level == cons_level;
          apply_operators(is_cons ? equality_level : infix.level);
          pending_.push_back({{is_cons ? Node::Kind::cons : Node::Kind::operation,
                               forest_[operands_.back()].span, infix.text, infix.op},
                              infix.level,
                              operands_.size() - 1});
          return true;
        }
      }
      apply_operators(cons_level);
      if (pending_.empty()) {
        return false;
      }
      Node::Kind& kind = pending_.back().node.kind;
      const bool is_first = operands_.size() == pending_.back().first_operand + 1;
      if (kind == Node::Kind::nil && is_first && lexer_.accept("|")) {
        kind = Node::Kind::cons;
        return true;
      }
      const bool takes_more = kind != Node::Kind::cons && kind != Node::Kind::random;
      if (takes_more && lexer_.accept(",")) {
        return true;
      }
      const std::string closer = kind == Node::Kind::nil || kind == Node::Kind::cons ? "]" : ")";
      if (!lexer_.accept(closer)) {
        lexer_.fail((takes_more ? "`,` or `" : "`") + closer + "`");
      }
      close(lexer_.position());
    }
  }

  void apply_operators(Level lowest) {
    while (!pending_.empty() && pending_.back().level >= lowest) {
      close(forest_[operands_.back()].span.end);
    }
  }

  void close(std::size_t end) {
    auto [node, level, first] = pending_.back();
    pending_.pop_back();
    node.span.end = end;
    const auto children = std::span(operands_).subspan(first);
    NodeId made = children.front();
    if (node.kind == Node::Kind::tuple && children.size() == 1) {
      forest_[made].in_parentheses = true;
    } else if (node.kind == Node::Kind::nil) {
      made = forest_.add(node);
      node.kind = Node::Kind::cons;
      for (std::size_t at = children.size(); at-- > 0;) {
        made = forest_.add(node, std::array{children[at], made});
      }
    } else {
      made = forest_.add(node, children);
    }
    operands_.resize(first);
    operands_.push_back(made);
  }

  Lexer& lexer_;
  Forest& forest_;
  Marks& marks_;
  std::vector<NodeId> operands_;
  std::vector<Pending> pending_;
};

}  // namespace

void accept_mark(Lexer& lexer, Marks& marks) {
  if (!lexer.at("(") || !lexer.at("*", 1)) {
    return;
  }
  const std::size_t begin = lexer.next().span.begin;
  lexer.next();
  if (lexer.peek().text != "L" && lexer.peek().text != "R") {
    lexer.fail("`L` or `R` in a reuse mark");
  }
  marks.letters += lexer.next().text;
  lexer.expect(")");
  marks.first = marks.first.value_or(Span{begin, lexer.position()});
}

NodeId parse_term(Lexer& lexer, Forest& forest, Marks& marks) {
  return TermParser(lexer, forest, marks).parse();
}

}  // namespace joinable::inpla
