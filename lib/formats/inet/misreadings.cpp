// Warnings about text that is valid, and likely means something else than its writer thinks.
#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "lib/formats/inet/draft.hpp"
#include "lib/formats/text/warning_codes.hpp"

namespace joinable::inet {
namespace {

/// Calls `visit` on the first use of each name of a wire in a statement. A name is one where it
/// stands beside `~`, or as an argument.
void for_each_wire_name(const SourceText& source, Span statement, bool has_guards,
                        const std::function<void(const Token&)>& visit) {
  // A longer statement was not typed, and reading it again would take time.
  constexpr std::size_t longest = 1U << 16U;
  if (statement.end - statement.begin > longest) {
    return;
  }
  Lexer lexer(source.text().substr(0, statement.end), statement.begin);
  while (!has_guards && lexer.peek().kind != TokenKind::end && !lexer.take().is("=")) {
  }
  if (starts_explicit_net(lexer)) {
    return;
  }
  std::set<std::string_view> seen;
  bool in_brackets = false;
  bool in_guard = false;
  for (Token last; lexer.peek().kind != TokenKind::end;) {
    const Token token = lexer.take();
    const Token& next = lexer.peek();
    in_brackets = token.is("[") || (in_brackets && !token.is("]"));
    in_guard = (has_guards && token.is("|")) || (in_guard && !token.is("=>") && !token.is("→"));
    const bool is_term = last.is("~") || next.is("~") ||
                         ((last.is("(") || last.is(",")) && (next.is(")") || next.is(",")));
    if (is_term && !in_brackets && !in_guard && !last.is("@") && token.is_name() &&
        !starts_with_capital(token.text) && !next.is("(") && !next.is("[") &&
        seen.insert(token.text).second) {
      visit(token);
    }
    last = token;
  }
}

/// `net sum = Add(r, two) ~ Z` has a free port called `two`, where `@two` was meant.
void warn_of_wires_named_as_nets(const PendingNet& net, const NamedSum& value, Draft& draft) {
  for_each_wire_name(*net.source, net.statement, false, [&](const Token& token) {
    if (!draft.net_names.contains(token.text)) {
      return;
    }
    // A header says that the port is meant, and single letters are the usual names of wires.
    const bool is_free = std::ranges::find(value.names, token.text) != value.names.end();
    if (is_free ? !net.has_header : token.text.size() > 1) {
      draft.warn(*net.source, {"wire-named-as-net", token.span,
                               quoted(token) + " is " + (is_free ? "a free port" : "a wire") +
                                   " here, not the net of that name; a copy of that net is `@" +
                                   unquote(token) + "`"});
    }
  });
}

/// With a cell `nil()` in the file, `a ~ nil, b ~ nil` joins a to b, where two cells were meant.
void warn_of_symbols_as_wires(Draft& draft) {
  const std::set<std::string_view> constants = draft.symbols.constants_spelled_like_wires();
  if (constants.empty()) {
    return;
  }
  const auto inspect = [&](const SourceText& source, Span statement, bool has_guards) {
    for_each_wire_name(source, statement, has_guards, [&](const Token& token) {
      if (constants.contains(token.text)) {
        draft.warn(source, {"symbol-as-wire", token.span,
                            quoted(token) + " is read as a wire on line " +
                                std::to_string(source.locate(token.span).line) +
                                ", where the cell would be `" + unquote(token) + "()`"});
      }
    });
  };
  for (const RuleStatement& rule : draft.rules) {
    inspect(*rule.source, rule.span, true);
  }
  for (const std::vector<PendingNet>* nets : {&draft.nets, &draft.families}) {
    for (const PendingNet& net : *nets) {
      inspect(*net.source, net.statement, false);
    }
  }
}

}  // namespace

void warn_of_misreadings(Draft& draft) {
  constexpr std::size_t most_of_a_kind = 20;
  Document& document = draft.document;
  for (std::size_t i = 0; i < draft.nets.size(); ++i) {
    warn_of_wires_named_as_nets(draft.nets[i], document.nets[i].value, draft);
  }
  warn_of_symbols_as_wires(draft);
  std::map<std::string_view, std::size_t> counts;
  for (auto& [source, warning] : draft.warnings) {
    if (!is_allowed(document, warning.code, source->path()) &&
        ++counts[warning.code] <= most_of_a_kind) {
      Diagnostic& diagnostic = document.warnings.emplace_back(
          source->diagnose(warning.span, std::move(warning.message)));
      diagnostic.severity = Severity::warning;
      diagnostic.code = warning.code;
    }
  }
}

}  // namespace joinable::inet
