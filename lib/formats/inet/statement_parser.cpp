// The statements of the .inet language.
#include <algorithm>
#include <array>
#include <utility>

#include "lib/formats/inet/draft.hpp"
#include "lib/formats/text/warning_codes.hpp"

namespace joinable::inet {
namespace {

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
      draft_.attempt(source_, lexer_.peek().span, [&] { parse_statement(); });
      while (!ended_ && lexer_.peek().kind != TokenKind::end) {
        ended_ = lexer_.take().is(";");
      }
    }
  }

 private:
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

  void parse_statement() {
    using Form = std::pair<std::string_view, void (StatementParser::*)()>;
    static constexpr std::array<Form, 13> forms{{
        {"net", &StatementParser::parse_net},
        {"map", &StatementParser::parse_map},
        {"assert", &StatementParser::parse_assertion},
        {"symbol", &StatementParser::parse_declaration},
        {"include", &StatementParser::parse_include},
        {"assume", &StatementParser::parse_assumption},
        {"ignore", &StatementParser::parse_ignore},
        {"const", &StatementParser::parse_constant},
        {"group", &StatementParser::parse_group},
        {"family", &StatementParser::parse_family},
        {"values", &StatementParser::parse_values},
        {"transform", &StatementParser::parse_transform},
        {"allow", &StatementParser::parse_allow},
    }};
    for (const auto& [word, parse] : forms) {
      if (lexer_.accept_keyword(word)) {
        (this->*parse)();
        return;
      }
    }
    auto schema = std::make_unique<Schema>(parse_rule(lexer_, source_, draft_));
    add_rules({&source_, end_statement("rule"), std::move(schema)}, draft_);
  }

  [[nodiscard]] Scope scope(Side side) const { return {side, &draft_.constants}; }

  /// The names between `open` and `close`, if such a list follows.
  std::optional<std::vector<Token>> parse_names(const char* open, const char* close) {
    if (!lexer_.accept(open)) {
      return std::nullopt;
    }
    std::vector<Token> names;
    while (!lexer_.accept(close)) {
      if (!names.empty() && !lexer_.accept(",")) {
        lexer_.fail_expecting(std::string("`,` or `") + close + "`");
      }
      names.push_back(lexer_.expect_name("a name"));
    }
    return names;
  }

  /// The list of ports after the name of a net or a family, and the `=`.
  std::optional<std::vector<FreeName>> parse_header() {
    const std::optional<std::vector<Token>> names = parse_names("(", ")");
    lexer_.expect("=");
    if (!names) {
      return std::nullopt;
    }
    std::vector<FreeName> ports;
    std::set<std::string_view> seen;
    for (const Token& name : *names) {
      if (starts_with_capital(name.text) || !seen.insert(name.text).second) {
        throw Fault(name.span, quoted(name) + (seen.contains(name.text)
                                                   ? " stands twice in the header"
                                                   : " starts with a capital, so it is no port"));
      }
      ports.push_back({std::string(name.text), 0, name.span});
    }
    return ports;
  }

  static constexpr Mismatch against_header{"is in the header, but is no free port",
                                           "is a free port, but is not in the header"};

  void parse_net() {
    const Token name = draft_.net_names.declare(lexer_, &draft_.family_names);
    const std::optional<std::vector<FreeName>> header = parse_header();
    Scope constants = scope(Side::net);
    std::vector<ParsedNet> summands = parse_sum(lexer_, draft_.symbols, constants);
    draft_.warn(source_, constants);
    PendingNet pending{&source_, end_statement("net"), header.has_value()};
    NetDefinition net{std::string(name.text), source_.locate(pending.statement),
                      to_named_sum(summands)};
    if (header && !summands.empty()) {
      net.value.names = names_of(*header);
    }
    for (std::size_t i = 0; i < summands.size(); ++i) {
      if (header) {
        net.value.summands[i] = with_interface_of(*header, summands[i], against_header);
      }
      pending.summands.emplace_back(net.value.summands[i], summands[i]);
    }
    if (summands.size() == 1) {
      net.with_cuts = std::move(summands[0].with_cuts);
    }
    draft_.net_names.place(net.name, draft_.nets.size());
    draft_.document.nets.push_back(std::move(net));
    draft_.nets.push_back(std::move(pending));
  }

  void parse_family() {
    const Token name = draft_.family_names.declare(lexer_, &draft_.net_names);
    std::optional<std::vector<FreeName>> ports = parse_header();
    PendingNet pending{&source_, {}, ports.has_value()};
    Family family{std::string(name.text)};
    if (ports && !ports->empty()) {
      lexer_.accept("|");
    }
    do {
      const std::size_t begin = lexer_.peek().span.begin;
      Scope wildcards = scope(Side::alternative);
      std::vector<ParsedNet> summands = parse_sum(lexer_, draft_.symbols, wildcards);
      if (summands.size() != 1) {
        throw Fault(lexer_.since(begin),
                    "an alternative is one net, not a sum; `|` separates alternatives");
      }
      draft_.warn(source_, wildcards);
      ParsedNet& net = summands[0];
      if (!ports) {
        ports = net.free_names;
      }
      const Mismatch against_first{"is not free in every alternative",
                                   "is free in this alternative but not in the first"};
      pending.summands.emplace_back(
          with_interface_of(*ports, net, pending.has_header ? against_header : against_first), net);
    } while (lexer_.accept("|"));
    pending.statement = end_statement("family");
    family.where = source_.locate(pending.statement);
    family.ports = names_of(*ports);
    draft_.family_names.place(family.name, draft_.families.size());
    draft_.document.families.push_back(std::move(family));
    draft_.families.push_back(std::move(pending));
  }

  void parse_transform() {
    const Token name = draft_.transform_names.declare(lexer_);
    auto schema = std::make_unique<Schema>(parse_transform_body(name, lexer_, source_, draft_));
    const Span statement = end_statement("transform");
    std::vector<Transform>& transforms = draft_.document.transforms;
    draft_.transform_names.place(schema->name, transforms.size());
    transforms.push_back({schema->name, source_.locate(statement)});
    add_rules({&source_, statement, std::move(schema), transforms.size() - 1}, draft_);
  }

  /// Its value is known already; this finds its faults.
  void parse_constant() {
    const Token name = draft_.constant_names.declare(lexer_);
    if (name.is("_") || (name.text[0] >= '0' && name.text[0] <= '9')) {
      throw Fault(name.span, quoted(name) + " cannot be the name of a constant");
    }
    lexer_.expect("=");
    const std::size_t begin = lexer_.peek().span.begin;
    Scope constants = scope(Side::net);
    if (!parse_expression(lexer_, constants).is_constant()) {
      throw Fault(lexer_.since(begin), "this divides by zero");
    }
    end_statement("constant");
  }

  /// Symbols with their shapes, and the names of groups.
  std::vector<SymbolMention> parse_mentions() {
    std::vector<SymbolMention> mentions;
    do {
      SymbolMention& mention =
          mentions.emplace_back(SymbolMention{&source_, lexer_.expect_symbol()});
      mention.parameters = parse_names("[", "]");
      mention.ports = parse_names("(", ")");
      for (const Token& parameter : mention.parameters.value_or(std::vector<Token>())) {
        if (parameter.is_number()) {
          throw Fault(parameter.span, "a symbol is meant with all its values; write a name here");
        }
        if (starts_with_capital(parameter.text) && draft_.constants.contains(parameter.text)) {
          draft_.warn(source_,
                      {"constant-in-shape", parameter.span,
                       quoted(mention.name) +
                           " is meant with all its values here, not only with the constant " +
                           quoted(parameter)});
        }
      }
    } while (lexer_.accept(","));
    return mentions;
  }

  void enter_shape(const SymbolMention& mention) {
    draft_.symbols.use(mention.name, mention.ports ? mention.ports->size() : 0,
                       mention.parameters ? mention.parameters->size() : 0);
  }

  void parse_group() {
    const Token name = draft_.group_names.declare(lexer_);
    lexer_.expect("=");
    Group group{parse_mentions()};
    end_statement("group");
    for (const SymbolMention& mention : group.written) {
      if (mention.is_spelled_as_symbol()) {
        enter_shape(mention);
      }
    }
    draft_.group_names.place(std::string(name.text), draft_.groups.size());
    draft_.groups.push_back(std::move(group));
  }

  void parse_values() {
    const bool failed_before = std::exchange(draft_.values_failed, true);
    const std::vector<SymbolMention> mentions = parse_mentions();
    end_statement("list of values");
    for (const SymbolMention& mention : mentions) {
      if (mention.ports) {
        enter_shape(mention);
      }
      draft_.values.push_back(mention);
    }
    draft_.values_failed = failed_before;
  }

  void parse_assumption() {
    if (lexer_.accept_keyword("acyclic")) {
      end_statement("assumption");
      draft_.document.system.assume_acyclic = true;
      return;
    }
    if (!lexer_.peek_second().is("[")) {
      lexer_.fail_expecting("`acyclic`, or a symbol with its parameters as in `Num[n]: n >= 0`");
    }
    PendingRange range{{&source_, lexer_.expect_symbol()}};
    Scope variables = scope(Side::left);
    range.pattern = parse_parameters(lexer_, variables);
    range.symbol.ports = parse_names("(", ")");
    lexer_.expect(":");
    variables.side = Side::right;
    range.condition = parse_expression(lexer_, variables);
    draft_.warn(source_, variables);
    end_statement("assumption");
    if (range.symbol.ports) {
      draft_.symbols.use(range.symbol.name, range.symbol.ports->size(), range.pattern.size());
    }
    draft_.ranges.push_back(std::move(range));
  }

  void parse_ignore() {
    lexer_.expect("loops");
    end_statement("assumption");
    draft_.document.system.ignore_loops = true;
  }

  void parse_allow() {
    do {
      const std::size_t begin = lexer_.peek().span.begin;
      std::string code(lexer_.expect_name("the code of a warning").text);
      while (lexer_.accept("-")) {
        code.append("-").append(lexer_.expect_name("the rest of the code").text);
      }
      if (std::ranges::find(warning_codes, code) == warning_codes.end()) {
        std::string message = "no warning has the code `" + code + "`; the codes are ";
        for (const std::string_view known : warning_codes) {
          message.append(known == warning_codes[0] ? "" : ", ").append(known);
        }
        throw Fault(lexer_.since(begin), message);
      }
      draft_.document.allowed.emplace_back(std::move(code), source_.path());
    } while (lexer_.accept(","));
    end_statement("list of warnings");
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
    const Token name = lexer_.expect_symbol();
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
    map.name = draft_.map_names.declare(lexer_);
    lexer_.expect(":");
    map.from = lexer_.expect_name("the name of a net");
    lexer_.expect_arrow("->");
    map.to = lexer_.expect_name("the name of a net");
    lexer_.expect("=");
    lexer_.expect("{");
    while (!lexer_.accept("}")) {
      const Token from = lexer_.expect_name("a port");
      lexer_.expect_arrow("->");
      map.images.emplace_back(from, lexer_.expect_name("a port"));
      if (!lexer_.accept(",") && !lexer_.peek().is("}")) {
        lexer_.fail_expecting("`,` or `}`");
      }
    }
    map.statement = end_statement("map");
    draft_.maps.push_back(std::move(map));
  }

  void parse_assertion() {
    PendingClaim pending = parse_claim(lexer_, source_, draft_);
    pending.statement = end_statement("claim");
    pending.claim.where = source_.locate(pending.statement);
    draft_.claims.push_back(std::move(pending));
  }

  /// The file has been loaded already.
  void parse_include() {
    if (lexer_.peek().kind != TokenKind::string) {
      lexer_.fail_expecting("a path in double quotes");
    }
    lexer_.take();
    end_statement("include");
  }

  const SourceText& source_;
  Draft& draft_;
  Lexer lexer_;
  std::size_t begin_ = 0;
  bool ended_ = false;
};

}  // namespace

void for_each_statement(const SourceText& source, std::string_view keyword,
                        const std::function<void(Lexer)>& visit) {
  const std::string_view text = source.text();
  std::size_t next = text.find(keyword);
  for (Lexer lexer(text); next != std::string_view::npos;) {
    if (lexer.accept_keyword(keyword)) {
      visit(lexer);
    }
    while (lexer.peek().kind != TokenKind::end && !lexer.take().is(";")) {
    }
    if (next < lexer.peek().span.begin) {
      next = text.find(keyword, lexer.peek().span.begin);
    }
  }
}

void parse_statements(const SourceText& source, Draft& draft) {
  draft.symbols.enter(source);
  StatementParser(source, draft).parse_all();
}

}  // namespace joinable::inet
