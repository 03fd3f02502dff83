// Symbols, and sums of nets in either notation.
#include "lib/formats/inet/net_parser.hpp"

#include <charconv>

#include "lib/base/words.hpp"

namespace joinable::inet {

Symbol SymbolTable::use(const Token& name, std::size_t arity, std::size_t parameter_count) {
  const std::string unquoted = name.is_name() ? "" : unquote(name);
  const std::string_view text = name.is_name() ? name.text : unquoted;
  const auto found = first_uses_.find(text);
  if (found == first_uses_.end()) {
    try {
      const Symbol symbol(text, static_cast<std::uint32_t>(arity),
                          static_cast<std::uint32_t>(parameter_count));
      first_uses_.emplace(symbol.name(), FirstUse{symbol, source_, name.span});
      return symbol;
    } catch (const LimitError& limit) {
      throw Fault(name.span, std::string("this is past ") + limit.what());
    }
  }
  const auto& [symbol, source, span] = found->second;
  if (symbol.arity() == arity && symbol.parameter_count() == parameter_count) {
    return symbol;
  }
  const bool ports_differ = symbol.arity() != arity;
  throw Fault(name.span,
              "`" + symbol.name() + "` has " +
                  (ports_differ ? counted(arity, "auxiliary port")
                                : counted(parameter_count, "parameter")) +
                  " here, but " +
                  std::to_string(ports_differ ? symbol.arity() : symbol.parameter_count()) +
                  " on line " + std::to_string(source->locate(span).line) +
                  (source == source_ ? "" : " of " + source->path()));
}

std::optional<Symbol> SymbolTable::find(std::string_view name) const {
  const auto found = first_uses_.find(name);
  return found == first_uses_.end() ? std::nullopt : std::optional(found->second.symbol);
}

std::set<std::string_view> SymbolTable::constants_spelled_like_wires() const {
  std::set<std::string_view> names;
  for (const auto& [name, use] : first_uses_) {
    if (use.symbol.arity() == 0 && use.symbol.parameter_count() == 0 && !name.empty() &&
        !starts_with_capital(name)) {
      names.insert(name);
    }
  }
  return names;
}

Symbol SymbolTable::make_fresh(const std::string& stem, std::size_t arity) {
  std::string name = stem;
  for (std::size_t number = 1; find(name); ++number) {
    name = stem + std::to_string(number);
  }
  return use({TokenKind::name, name}, arity, 0);
}

std::vector<std::string> names_of(const std::vector<FreeName>& ports) {
  std::vector<std::string> names;
  names.reserve(ports.size());
  for (const FreeName& port : ports) {
    names.push_back(port.name);
  }
  return names;
}

std::optional<Port> port_number(std::string_view text) {
  // Leaves room above every port of a file for the fresh ports of later steps.
  constexpr Port highest = 999'999'999'999'999'999;
  Port port = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), port);
  const bool fits = error == std::errc() && end == text.data() + text.size() && port <= highest;
  return fits ? std::optional(port) : std::nullopt;
}

std::vector<ParsedNet> parse_sum(Lexer& lexer, SymbolTable& symbols, Scope& scope) {
  std::vector<ParsedNet> summands;
  do {
    if (lexer.accept_keyword("0")) {
      continue;
    }
    summands.push_back(starts_explicit_net(lexer) ? parse_explicit(lexer, symbols, scope)
                                                  : parse_terms(lexer, symbols, scope));
  } while (lexer.accept("+"));
  return summands;
}

Context with_interface_of(const std::vector<FreeName>& model, const ParsedNet& net,
                          Mismatch wording) {
  boost::unordered_flat_map<std::string_view, Port> ports;
  ports.reserve(net.free_names.size());
  for (const FreeName& free : net.free_names) {
    ports.emplace(free.name, free.port);
  }
  Interface interface;
  interface.reserve(model.size());
  const FreeName* missing = nullptr;
  for (const FreeName& free : model) {
    if (const auto found = ports.find(free.name); found != ports.end()) {
      interface.push_back(found->second);
      ports.erase(found);
    } else if (missing == nullptr) {
      missing = &free;
    }
  }
  // A misspelt name shows as both faults, and the new spelling is the place to look.
  for (const FreeName& free : net.free_names) {
    if (ports.contains(free.name)) {
      throw Fault(
          free.span,
          "`" + free.name + "` " + wording.extra +
              (missing == nullptr ? "" : ", and `" + missing->name + "` " + wording.missing));
    }
  }
  if (missing != nullptr) {
    throw Fault(missing->span, "`" + missing->name + "` " + wording.missing);
  }
  return {net.net, std::move(interface)};
}

NamedSum to_named_sum(const std::vector<ParsedNet>& summands) {
  NamedSum sum;
  for (const ParsedNet& summand : summands) {
    sum.summands.push_back(with_interface_of(
        summands[0].free_names, summand,
        {"is not free in every summand", "is free in this summand but not in the first"}));
  }
  if (!summands.empty()) {
    sum.names = names_of(summands[0].free_names);
  }
  return sum;
}

}  // namespace joinable::inet
