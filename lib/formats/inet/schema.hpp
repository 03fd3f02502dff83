// A rule as it is written, before its named nets, groups and shorthands are expanded.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "joinable/rule.hpp"
#include "lib/formats/inet/net_parser.hpp"

namespace joinable::inet {

struct Draft;

/// A summand with its interface, and the places of its parts.
struct WrittenNet {
  WrittenNet() = default;
  /// Takes the places out of `parsed`.
  WrittenNet(Context with_interface, ParsedNet& parsed)
      : context(std::move(with_interface)),
        span(parsed.span),
        cell_spans(std::move(parsed.cell_spans)),
        placeholders(std::move(parsed.placeholders)) {}

  Context context;
  Span span;
  std::vector<Span> cell_spans;
  std::vector<Placeholder> placeholders;
  /// For each cell, how many the text has before it, with named nets read in their places. Empty
  /// while that is its position; copies of named nets come after the other cells.
  std::vector<std::uint32_t> ranks;

  [[nodiscard]] std::uint32_t rank(std::uint32_t cell) const {
    return ranks.empty() ? cell : ranks[cell];
  }
};

/// `commute Fan[i + 1]` has one of these.
struct CopyParameters {
  Token symbol;
  std::vector<Expr> parameters;
};

struct WrittenBranch {
  Expr guard;
  std::vector<WrittenNet> summands;
  /// The word `annihilate` or `commute`, in the place of summands.
  std::optional<Token> shorthand;
  std::vector<CopyParameters> copy_parameters;
};

struct WrittenRule {
  WrittenNet left;
  std::vector<WrittenBranch> branches;
  /// With the names that the user gave to ports, wires and variables.
  RuleInfo info;
};

/// One name that `for` binds.
struct Binder {
  Token name;
  Token domain;
  /// Whether it shares its `in` with the one before, as the `Y` of `for X, Y in g` does.
  bool follows_previous = false;
};

/// A plain rule is a schema without binders.
struct Schema {
  std::string name;
  std::vector<Binder> binders;
  /// A transform may have several, with `or` between them.
  std::vector<WrittenRule> rules;
};

/// Both stop before the semicolon.
Schema parse_rule(Lexer& lexer, const SourceText& source, Draft& draft);
Schema parse_transform_body(const Token& name, Lexer& lexer, const SourceText& source,
                            Draft& draft);

/// The right side that the shorthand of `branch` stands for. `left` is an instance of `written`.
Context expand_shorthand(const WrittenBranch& branch, const WrittenNet& written,
                         const Context& left, Draft& draft);

/// `host` with a copy of each net in the place of a cell, whose ports meet the net's interface in
/// order. The other cells keep their ports and their order, and the copies follow.
Context replace_cells(const Context& host, const std::map<std::uint32_t, Context>& nets);

}  // namespace joinable::inet
