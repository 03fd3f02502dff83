// Warnings about text that is valid, and likely means something else than its writer thinks.
#include <map>

#include "lib/formats/inet/draft.hpp"
#include "lib/formats/text/warning_codes.hpp"

namespace joinable::inet {
namespace {

/// `net sum = Add(r, two) ~ Z` has a free port called `two`, where `@two` was meant.
void warn_of_wires_named_as_nets(const PendingNet& net, const NamedSum& value, Draft& draft) {
  // A longer statement was not typed, and reading it again would take time.
  constexpr std::size_t longest = 1U << 16U;
  if (net.statement.end - net.statement.begin > longest) {
    return;
  }
  Lexer lexer(net.source->text().substr(0, net.statement.end), net.statement.begin);
  while (lexer.peek().kind != TokenKind::end && !lexer.take().is("=")) {
  }
  if (starts_explicit_net(lexer)) {
    return;
  }
  std::set<std::string_view> seen;
  bool in_brackets = false;
  while (lexer.peek().kind != TokenKind::end) {
    const Token token = lexer.take();
    in_brackets = token.is("[") || (in_brackets && !token.is("]"));
    if (token.is("@")) {
      lexer.take();
    }
    const bool is_wire = token.is_name() && !in_brackets && !starts_with_capital(token.text) &&
                         !lexer.peek().is("(") && !lexer.peek().is("[");
    if (!is_wire || !draft.net_names.contains(token.text) || !seen.insert(token.text).second) {
      continue;
    }
    // A header says that the port is meant, and single letters are the usual names of wires.
    const bool is_free = std::ranges::find(value.names, token.text) != value.names.end();
    if (is_free ? !net.has_header : token.text.size() > 1) {
      draft.warn(*net.source, {"wire-named-as-net", token.span,
                               quoted(token) + " is " + (is_free ? "a free port" : "a wire") +
                                   " here, not the net of that name; a copy of that net is `@" +
                                   unquote(token) + "`"});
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
