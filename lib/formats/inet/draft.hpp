// A document while it is being read. Statements may stand in any order, so names and types are
// settled only once all of them are in.
#pragma once

#include <deque>
#include <set>
#include <string>
#include <vector>

#include "joinable/document.hpp"
#include "lib/formats/inet/net_parser.hpp"

namespace joinable::inet {

/// Where the cells of a rule or a net stand: the left side first, then each summand.
struct CellPlaces {
  const SourceText* source;
  Span statement;
  std::vector<std::vector<Span>> sides;
};

struct PendingMap {
  const SourceText* source;
  Span statement;
  Token name;
  Token from;
  Token to;
  std::vector<std::pair<Token, Token>> images;
};

struct PendingClaim {
  const SourceText* source;
  Claim claim;
  std::vector<Token> operands;
};

struct Mention {
  const SourceText* source = nullptr;
  Span span;
};

struct Draft {
  static constexpr std::size_t max_errors = 50;

  void fail(const SourceText& source, Span span, std::string message) {
    if (errors.size() < max_errors) {
      errors.push_back(source.diagnose(span, std::move(message)));
    }
  }

  Document document;
  /// Tokens point into these.
  std::deque<SourceText> sources;
  SymbolTable symbols;
  std::vector<Diagnostic> errors;
  std::size_t statement_count = 0;

  std::vector<CellPlaces> rule_places;
  std::vector<CellPlaces> net_places;
  std::vector<PendingMap> maps;
  std::vector<PendingClaim> claims;
  std::vector<std::pair<Mention, std::string>> includes;
  /// Every name that a statement set out to define. One that is missing from the document has had
  /// its fault reported, and causes no more.
  std::set<std::string> net_names;
  std::set<std::string> map_names;
  bool declaration_failed = false;
};

/// Reads every statement of one file.
void parse_statements(const SourceText& source, Draft& draft);
/// Looks up the names in maps and claims.
void resolve_names(Draft& draft);
/// Checks the declarations, and the conditions of `assume acyclic` and `ignore loops`.
void check_assumptions(Draft& draft);

}  // namespace joinable::inet
