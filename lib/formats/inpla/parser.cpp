// Statements: rules, nets and commands.
#include <utility>

#include "lib/formats/inpla/syntax.hpp"

namespace joinable::inpla {
namespace {

class StatementParser {
 public:
  explicit StatementParser(Lexer& lexer) : lexer_(lexer) {}

  StatementSyntax parse() && {
    const std::size_t begin = lexer_.peek().span.begin;
    if (!lexer_.at(";") && !read_command()) {
      read_rule_or_net();
    }
    statement_.span = {begin, lexer_.position()};
    if (!lexer_.accept(";") && lexer_.peek().kind == Token::Kind::invalid) {
      lexer_.fail("`;`");
    }
    if (lexer_.position() == statement_.span.end) {
      throw Fault({lexer_.position(), lexer_.position()}, "expected `;` to end the statement");
    }
    return std::move(statement_);
  }

 private:
  bool at_name(std::size_t ahead = 0) { return lexer_.peek(ahead).kind == Token::Kind::name; }
  NodeId term() { return parse_term(lexer_, statement_.forest, statement_.marks); }
  void word(Token::Kind kind, const std::string& wanted) {
    if (lexer_.peek().kind != kind) {
      lexer_.fail(wanted);
    }
    statement_.words.push_back(lexer_.next());
  }
  void names() {
    while (at_name()) {
      statement_.words.push_back(lexer_.next());
    }
  }
  bool accept_interface() { return lexer_.accept("ifce") || lexer_.accept("interface"); }

  bool read_command() {
    Action& action = statement_.action;
    if (at_name() && (at_name(1) || lexer_.at(";", 1) || lexer_.peek(1).kind == Token::Kind::end)) {
      action = Action::print;
      names();
    } else if (lexer_.accept("free")) {
      action = accept_interface() ? Action::free_interface : Action::free;
      if (action == Action::free) {
        names();
      }
    } else if (lexer_.accept("prnat")) {
      action = Action::print_natural;
      word(Token::Kind::name, "a name after `prnat`");
    } else if (accept_interface()) {
      action = Action::print_interface;
    } else if (lexer_.accept("memstat")) {
      action = Action::print_memory;
    } else if (lexer_.accept("exit")) {
      action = Action::exit;
    } else if (lexer_.accept("use")) {
      action = Action::use;
      word(Token::Kind::string, "a path in double quotes");
    } else if (lexer_.accept("const")) {
      action = Action::constant;
      word(Token::Kind::agent, "a name that starts with a capital");
      lexer_.expect("=");
      statement_.is_negative = lexer_.accept("-");
      word(Token::Kind::number, "an integer");
    }
    return action != Action::nothing;
  }

  void read_rule_or_net() {
    std::optional<NodeId> first;
    if (!lexer_.at("let") && !lexer_.at("{") && !lexer_.at("<<")) {
      first = term();
    }
    if (first && lexer_.accept("><")) {
      statement_.action = Action::rule;
      statement_.pair = {*first, term()};
      read_cases();
    } else {
      statement_.action = Action::net;
      statement_.cases.push_back({std::nullopt, 0, body(first)});
    }
  }

  /// Guards and `if` both make a decision tree in which every test has two branches.
  void read_cases() {
    std::vector<CaseSyntax>& cases = statement_.cases;
    // The tests whose second branch is yet to come, and whether each is written with `if`.
    std::vector<std::pair<std::size_t, bool>> open;
    const auto test = [&](bool is_if) {
      open.emplace_back(cases.size(), is_if);
      cases.push_back({term(), 0, {}});
      lexer_.expect(is_if ? "then" : "=>");
    };
    if (!lexer_.at("|") && !lexer_.accept("=>")) {
      lexer_.fail("`=>` or a guard");
    }
    while (true) {
      if (const bool is_if = lexer_.accept("if"); is_if || lexer_.accept("|")) {
        test(is_if);
        continue;
      }
      cases.push_back({std::nullopt, 0, lexer_.at(";") ? BodySyntax() : body(std::nullopt)});
      if (open.empty()) {
        return;
      }
      const auto [last_test, is_if] = open.back();
      open.pop_back();
      cases[last_test].otherwise = static_cast<std::uint32_t>(cases.size());
      if (is_if) {
        lexer_.expect("else");
      } else if (!lexer_.at("|")) {
        lexer_.fail("a further guard (the last must be `| _ =>`)");
      } else if (lexer_.at("_", 1)) {
        lexer_.next();
        lexer_.next();
        lexer_.expect("=>");
      }
    }
  }

  BodySyntax body(std::optional<NodeId> first_term) {
    BodySyntax result;
    const bool is_let = !first_term && lexer_.accept("let");
    const bool has_braces = !first_term && !is_let && lexer_.accept("{");
    if (is_let || has_braces) {
      while (at_name()) {
        binding(result);
        lexer_.accept(";");
      }
      lexer_.expect(is_let ? "in" : "}");
    }
    do {
      result.equations.push_back(equation(std::exchange(first_term, std::nullopt)));
    } while (lexer_.accept(","));
    if (is_let) {
      lexer_.expect("end");
    } else if (!has_braces && lexer_.accept("where")) {
      while (at_name()) {
        binding(result);
      }
    }
    result.marks = std::exchange(statement_.marks.letters, {});
    return result;
  }

  void binding(BodySyntax& result) {
    const Token name = lexer_.next();
    lexer_.expect("=");
    result.bindings.emplace_back(name, term());
  }

  std::pair<NodeId, NodeId> equation(std::optional<NodeId> first_term) {
    std::vector<NodeId> results;
    if (first_term || !lexer_.at("<<")) {
      results.push_back(first_term ? *first_term : term());
      if (lexer_.accept("~")) {
        return {results.front(), term()};
      }
      while (lexer_.accept(",")) {
        results.push_back(term());
      }
    }
    if (!lexer_.accept("<<")) {
      lexer_.fail(results.size() == 1 ? "`~`" : "`<<` after a list of terms");
    }
    return unfold(std::move(results), term());
  }

  /// `r << f(a, b)` is `f(r, a) ~ b`, but for two built-in agents.
  std::pair<NodeId, NodeId> unfold(std::vector<NodeId> ports, NodeId call) {
    Forest& forest = statement_.forest;
    const Node agent = forest[call];
    if (agent.kind != Node::Kind::agent || agent.child_count == 0) {
      throw Fault(agent.span, "`<<` must be followed by an agent with at least one argument");
    }
    std::vector<NodeId> arguments(forest.children(call).begin(), forest.children(call).end());
    if (agent.text == "Merger" && arguments.size() > 1) {
      return {forest.add(agent, ports), forest.add({Node::Kind::tuple, agent.span}, arguments)};
    }
    if (agent.text == "Append" && arguments.size() > 1) {
      std::swap(arguments[0], arguments[1]);
    }
    ports.insert(ports.end(), arguments.begin(), arguments.end() - 1);
    return {forest.add(agent, ports), arguments.back()};
  }

  Lexer& lexer_;
  StatementSyntax statement_;
};

}  // namespace

StatementSyntax parse_statement(Lexer& lexer) { return StatementParser(lexer).parse(); }

}  // namespace joinable::inpla
