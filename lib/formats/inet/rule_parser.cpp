// The syntax of rules, schemas and transforms.
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

/// Reads `for X, Y in g, Z in h`, if it follows.
std::vector<Binder> parse_binders(Lexer& lexer) {
  std::vector<Binder> binders;
  if (!lexer.accept_keyword("for")) {
    return binders;
  }
  do {
    const std::size_t first = binders.size();
    do {
      const Token name = lexer.expect_name("a name for the symbol, such as `X`");
      if (std::ranges::any_of(binders, [&](const Binder& b) { return b.name.is(name.text); })) {
        throw Fault(name.span, "`for` binds " + quoted(name) + " twice");
      }
      binders.push_back({name, {}, binders.size() > first});
    } while (lexer.accept(","));
    lexer.expect("in");
    const Token domain = lexer.expect_name("the name of a group");
    for (std::size_t i = first; i < binders.size(); ++i) {
      binders[i].domain = domain;
    }
  } while (lexer.accept(","));
  return binders;
}

/// Whether the name of the rule comes next. It may be `for`, as may the name that `for` binds.
bool at_rule_name(Lexer lexer) {
  const Token first = lexer.take();
  if (!first.is_name() || lexer.peek().is(":")) {
    return first.is_name();
  }
  if (!lexer.accept("for")) {
    return false;
  }
  return !first.is("for") || !(lexer.peek().is(",") || lexer.peek().is("in"));
}

WrittenBranch parse_right_side(Expr guard, const ParsedNet& left, Lexer& lexer, Scope& scope,
                               Draft& draft) {
  WrittenBranch branch{std::move(guard)};
  if (lexer.at_keyword("annihilate") || lexer.at_keyword("commute")) {
    branch.shorthand = lexer.take();
    if (branch.shorthand->is("commute") && lexer.peek_second().is("[") && !lexer.peek().is(";")) {
      do {
        const Token symbol = lexer.expect_symbol();
        branch.copy_parameters.push_back({symbol, parse_parameters(lexer, scope)});
      } while (lexer.accept(","));
    }
    return branch;
  }
  for (ParsedNet& summand : parse_sum(lexer, draft.symbols, scope)) {
    branch.summands.emplace_back(with_interface_of(left.free_names, summand,
                                                   {"is free on the left side but not on the right",
                                                    "is free on the right side only"}),
                                 summand);
  }
  return branch;
}

WrittenRule parse_sides(const Schema& schema, Lexer& lexer, const SourceText& source,
                        Draft& draft) {
  Scope scope{Side::left, &draft.constants};
  for (const Binder& binder : schema.binders) {
    scope.schema_symbols.push_back(binder.name.text);
  }
  const std::size_t begin = lexer.peek().span.begin;
  std::vector<ParsedNet> lefts = parse_sum(lexer, draft.symbols, scope);
  if (lefts.size() != 1) {
    throw Fault(lexer.since(begin), "the left side of a rule is one net, not a sum");
  }
  ParsedNet& left = lefts[0];
  scope.side = Side::right;
  WrittenRule rule;
  const bool guarded = lexer.peek().is("|");
  while (guarded ? lexer.accept("|") : rule.branches.empty()) {
    Expr guard = !guarded || lexer.accept("_") ? Expr::constant(1) : parse_expression(lexer, scope);
    lexer.expect_arrow("=>");
    rule.branches.push_back(parse_right_side(std::move(guard), left, lexer, scope, draft));
  }
  draft.warn(source, scope);
  Interface interface;
  interface.reserve(left.free_names.size());
  for (const FreeName& free : left.free_names) {
    interface.push_back(free.port);
  }
  rule.left = WrittenNet(Context(left.net, std::move(interface)), left);
  rule.info = {.name = schema.name,
               .ports = names_of(left.free_names),
               .variables = std::move(scope.variables),
               .wire_names = std::move(left.wire_names)};
  return rule;
}

}  // namespace

Schema parse_rule(Lexer& lexer, const SourceText& source, Draft& draft) {
  Schema schema;
  const bool has_keyword = lexer.accept_keyword("rule");
  if (has_keyword && at_rule_name(lexer)) {
    schema.name = lexer.take().text;
  }
  schema.binders = parse_binders(lexer);
  if (!schema.binders.empty()) {
    lexer.expect(":");
  } else if (has_keyword) {
    lexer.accept(":");
  }
  schema.rules.push_back(parse_sides(schema, lexer, source, draft));
  return schema;
}

Schema parse_transform_body(const Token& name, Lexer& lexer, const SourceText& source,
                            Draft& draft) {
  Schema schema{std::string(name.text), parse_binders(lexer)};
  lexer.expect(":");
  do {
    schema.rules.push_back(parse_sides(schema, lexer, source, draft));
  } while (lexer.accept("or"));
  return schema;
}

}  // namespace joinable::inet
