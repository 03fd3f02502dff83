// The statements of the .inet language.
#include <algorithm>
#include <array>
#include <utility>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

struct ClaimSyntax {
  std::string_view word;
  ClaimKind kind;
  int operands;
};

constexpr std::array<ClaimSyntax, 12> claim_syntax{{
    {"confluent", ClaimKind::confluent, 0},
    {"terminating", ClaimKind::terminating, 0},
    {"isomorphic", ClaimKind::isomorphic, 2},
    {"equal", ClaimKind::equal, 2},
    {"subnet", ClaimKind::subnet, 2},
    {"reduces", ClaimKind::reduces, 2},
    {"joinable", ClaimKind::joinable, 2},
    {"morphism", ClaimKind::morphism, 1},
    {"internal", ClaimKind::internal, 1},
    {"almost_injective", ClaimKind::almost_injective, 1},
    {"isomorphism", ClaimKind::isomorphism, 1},
    {"pushout", ClaimKind::pushout, 4},
}};

class StatementParser {
 public:
  StatementParser(const SourceText& source, Draft& draft)
      : source_(source), draft_(draft), lexer_(source.text()) {}

  void parse_all() {
    while (lexer_.peek().kind != TokenKind::end && draft_.errors.size() < Draft::max_errors) {
      if (lexer_.accept(";")) {
        continue;
      }
      ++draft_.statement_count;
      begin_ = lexer_.peek().span.begin;
      ended_ = false;
      try {
        parse_statement();
      } catch (const Fault& fault) {
        recover(fault.span, fault.what());
      } catch (const LimitError& limit) {
        recover(lexer_.since(begin_), std::string("this is past ") + limit.what());
      } catch (const Error& error) {
        recover(lexer_.since(begin_), error.what());
      }
    }
  }

 private:
  void recover(Span span, std::string message) {
    draft_.fail(source_, span, std::move(message));
    while (!ended_ && lexer_.peek().kind != TokenKind::end) {
      ended_ = lexer_.take().is(";");
    }
  }

  /// A semicolon that is missing at the end of a line is reported there, and reading goes on.
  Span end_statement(const char* what) {
    if (!lexer_.peek().is(";") && lexer_.at_line_start() &&
        lexer_.peek().kind != TokenKind::invalid) {
      const std::size_t end = lexer_.since(begin_).end;
      draft_.fail(source_, {end, end},
                  std::string("the ") + what + " does not end: `;` is missing");
    } else {
      lexer_.expect(";");
    }
    ended_ = true;
    return lexer_.since(begin_);
  }

  /// The words that begin statements are not reserved: as a wire or a symbol, a sign follows them.
  bool accept_keyword(std::string_view word) {
    if (!lexer_.peek().is(word)) {
      return false;
    }
    const Token next = lexer_.peek_second();
    return !next.is("~") && !next.is("><") && !next.is("(") && !next.is("[") && lexer_.accept(word);
  }

  void parse_statement() {
    if (accept_keyword("net")) {
      parse_net();
    } else if (accept_keyword("map")) {
      parse_map();
    } else if (accept_keyword("assert")) {
      parse_claim();
    } else if (accept_keyword("symbol")) {
      parse_declaration();
    } else if (accept_keyword("include")) {
      parse_include();
    } else if (accept_keyword("assume")) {
      lexer_.expect("acyclic");
      end_statement("assumption");
      draft_.document.system.assume_acyclic = true;
    } else if (accept_keyword("ignore")) {
      lexer_.expect("loops");
      end_statement("assumption");
      draft_.document.system.ignore_loops = true;
    } else {
      parse_rule();
    }
  }

  Token define(std::set<std::string>& names, const std::string& kind) {
    const Token name = lexer_.expect_name(("a name for the " + kind).c_str());
    if (!names.emplace(name.text).second) {
      throw Fault(name.span,
                  "there is already a " + kind + " called `" + std::string(name.text) + "`");
    }
    return name;
  }

  void parse_net() {
    const Token name = define(draft_.net_names, "net");
    lexer_.expect("=");
    Scope scope;
    std::vector<ParsedNet> summands = parse_sum(lexer_, draft_.symbols, scope);
    CellPlaces places{&source_, end_statement("net")};
    NetDefinition net{std::string(name.text), source_.locate(places.statement),
                      to_named_sum(summands)};
    for (ParsedNet& summand : summands) {
      places.sides.push_back(std::move(summand.cell_spans));
    }
    if (summands.size() == 1) {
      net.with_cuts = std::move(summands[0].with_cuts);
    }
    draft_.document.nets.push_back(std::move(net));
    draft_.net_places.push_back(std::move(places));
  }

  void expect_arrow(std::string_view arrow) {
    if (!lexer_.accept("→")) {
      lexer_.expect(arrow);
    }
  }

  void parse_rule() {
    RuleInfo info;
    if (accept_keyword("rule")) {
      if (lexer_.peek().is_name() && lexer_.peek_second().is(":")) {
        info.name = lexer_.take().text;
      }
      lexer_.accept(":");
    }
    Scope scope{Side::left};
    std::vector<ParsedNet> lefts = parse_sum(lexer_, draft_.symbols, scope);
    if (lefts.size() != 1) {
      throw Fault(lexer_.since(begin_), "the left side of a rule is one net, not a sum");
    }
    scope.side = Side::right;
    std::vector<std::pair<Expr, std::vector<ParsedNet>>> rights;
    const bool guarded = lexer_.peek().is("|");
    while (guarded ? lexer_.accept("|") : rights.empty()) {
      Expr guard =
          !guarded || lexer_.accept("_") ? Expr::constant(1) : parse_expression(lexer_, scope);
      expect_arrow("=>");
      rights.emplace_back(std::move(guard), parse_sum(lexer_, draft_.symbols, scope));
    }
    CellPlaces places{&source_, end_statement("rule")};

    ParsedNet& left = lefts[0];
    Interface interface;
    interface.reserve(left.free_names.size());
    info.ports.reserve(left.free_names.size());
    for (const FreeName& free : left.free_names) {
      interface.push_back(free.port);
      info.ports.push_back(free.name);
    }
    places.sides.push_back(std::move(left.cell_spans));
    std::vector<Branch> branches;
    for (auto& [guard, summands] : rights) {
      Branch& branch = branches.emplace_back(Branch{guard});
      for (ParsedNet& summand : summands) {
        branch.right.push_back(with_interface_of(
            left, summand,
            {"is free on the left side but not on the right", "is free on the right side only"}));
        places.sides.push_back(std::move(summand.cell_spans));
      }
    }
    info.where = source_.locate(places.statement);
    info.variables = std::move(scope.variables);
    info.wire_names = std::move(left.wire_names);
    draft_.document.system.rules.emplace_back(Context(left.net, std::move(interface)),
                                              std::move(branches), std::move(info));
    draft_.rule_places.push_back(std::move(places));
  }

  PortType parse_port_type() {
    if (!lexer_.peek().is("in") && !lexer_.peek().is("out")) {
      lexer_.fail_expecting("`in` or `out`");
    }
    PortType type{lexer_.take().is("in") ? Direction::in : Direction::out};
    if (lexer_.peek().is_name()) {
      type.sort = lexer_.take().text;
    }
    return type;
  }

  void parse_declaration() {
    const bool failed_before = std::exchange(draft_.declaration_failed, true);
    const Token name = lexer_.peek().kind == TokenKind::quoted_symbol
                           ? lexer_.take()
                           : lexer_.expect_name("the name of a symbol");
    Scope scope{Side::left};
    const std::size_t parameter_count = parse_parameters(lexer_, scope).size();
    std::vector<PortType> types(1);
    if (lexer_.accept("(") && !lexer_.accept(")")) {
      do {
        types.push_back(parse_port_type());
      } while (lexer_.accept(","));
      lexer_.expect(")");
    }
    lexer_.expect(":");
    types[0] = parse_port_type();
    end_statement("declaration");
    const Symbol symbol = draft_.symbols.use(name, types.size() - 1, parameter_count);
    if (draft_.document.system.signature.emplace(symbol, types).first->second != types) {
      throw Fault(name.span, "`" + symbol.name() + "` is already declared with other types");
    }
    draft_.declaration_failed = failed_before;
  }

  void parse_map() {
    PendingMap map{&source_};
    map.name = define(draft_.map_names, "map");
    lexer_.expect(":");
    map.from = lexer_.expect_name("the name of a net");
    expect_arrow("->");
    map.to = lexer_.expect_name("the name of a net");
    lexer_.expect("=");
    lexer_.expect("{");
    while (!lexer_.accept("}")) {
      const Token from = lexer_.expect_name("a port");
      expect_arrow("->");
      map.images.emplace_back(from, lexer_.expect_name("a port"));
      if (!lexer_.accept(",") && !lexer_.peek().is("}")) {
        lexer_.fail_expecting("`,` or `}`");
      }
    }
    map.statement = end_statement("map");
    draft_.maps.push_back(std::move(map));
  }

  void parse_claim() {
    PendingClaim pending{&source_};
    Claim& claim = pending.claim;
    claim.negated = lexer_.accept("not");
    const auto* syntax = std::ranges::find(claim_syntax, lexer_.peek().text, &ClaimSyntax::word);
    if (syntax == claim_syntax.end()) {
      std::string words;
      for (const ClaimSyntax& known : claim_syntax) {
        words.append(words.empty() ? "" : ", ").append(known.word);
      }
      lexer_.fail_expecting("a claim (" + words + ")");
    }
    claim.kind = syntax->kind;
    claim.text = (claim.negated ? "not " : "") + std::string(lexer_.take().text);
    for (int i = 0; i < syntax->operands; ++i) {
      pending.operands.push_back(lexer_.expect_name(
          claim.kind < ClaimKind::morphism ? "the name of a net" : "the name of a map"));
      claim.text.append(" ").append(pending.operands.back().text);
    }
    claim.where = source_.locate(end_statement("claim"));
    draft_.claims.push_back(std::move(pending));
  }

  void parse_include() {
    if (lexer_.peek().kind != TokenKind::string) {
      lexer_.fail_expecting("a path in double quotes");
    }
    const Token path = lexer_.take();
    end_statement("include");
    draft_.includes.emplace_back(Mention{&source_, path.span}, unquote(path));
  }

  const SourceText& source_;
  Draft& draft_;
  Lexer lexer_;
  std::size_t begin_ = 0;
  bool ended_ = false;
};

}  // namespace

void parse_statements(const SourceText& source, Draft& draft) {
  draft.symbols.enter(source);
  StatementParser(source, draft).parse_all();
}

}  // namespace joinable::inet
