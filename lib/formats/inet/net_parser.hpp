// Reads nets, in term notation and in explicit notation, and sums of them.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "joinable/ac_net.hpp"
#include "lib/formats/inet/expression_parser.hpp"

namespace joinable::inet {

/// Holds each name to the numbers of ports and parameters of its first use.
class SymbolTable {
 public:
  /// The file that is being read, which must stay where it is.
  void enter(const SourceText& source) { source_ = &source; }
  Symbol use(const Token& name, std::size_t arity, std::size_t parameter_count);
  [[nodiscard]] std::optional<Symbol> find(std::string_view name) const;
  /// The names without a capital of symbols that have neither auxiliary ports nor parameters.
  [[nodiscard]] std::set<std::string_view> constants_spelled_like_wires() const;
  /// A symbol that is called `stem`, with a number if need be, unlike all so far.
  Symbol make_fresh(const std::string& stem, std::size_t arity);

 private:
  struct FirstUse {
    Symbol symbol;
    const SourceText* source;
    Span span;
  };
  const SourceText* source_ = nullptr;
  boost::unordered_flat_map<std::string_view, FirstUse> first_uses_;
};

struct FreeName {
  std::string name;
  Port port;
  Span span;
};

std::vector<std::string> names_of(const std::vector<FreeName>& ports);

/// A cell that stands for something else, and whose symbol means nothing.
struct Placeholder {
  std::uint32_t cell = 0;
  Token name;
  /// Whether it is written `@name`. Otherwise `for` binds the name.
  bool is_reference = false;
};

/// One summand.
struct ParsedNet {
  Net net;
  /// In the order of the text, or of their numbers in explicit notation.
  std::vector<FreeName> free_names;
  /// Where the symbol of each cell stands.
  std::vector<Span> cell_spans;
  /// Sorted by cell.
  std::vector<Placeholder> placeholders;
  /// Kept for left sides only.
  std::map<Port, std::string> wire_names;
  std::optional<AcNet> with_cuts;
  Span span;
};

/// Ports are numbered from 1, or from above the highest free port whose name is a number, which
/// keeps that number: the ports of each cell in the order of the text, then free ports, then loops.
ParsedNet parse_terms(Lexer& lexer, SymbolTable& symbols, Scope& scope);
bool starts_explicit_net(const Lexer& lexer);
ParsedNet parse_explicit(Lexer& lexer, SymbolTable& symbols, Scope& scope);
/// The number that a token spells, if it is small enough for a port.
std::optional<Port> port_number(std::string_view text);

/// The summands; none for `0`.
std::vector<ParsedNet> parse_sum(Lexer& lexer, SymbolTable& symbols, Scope& scope);

/// How to word the two ways in which free ports can differ, after the name of the port.
struct Mismatch {
  const char* missing;
  const char* extra;
};
/// `net` with its free ports in the order of `model`. Throws Fault unless they are the same.
Context with_interface_of(const std::vector<FreeName>& model, const ParsedNet& net,
                          Mismatch wording);
NamedSum to_named_sum(const std::vector<ParsedNet>& summands);

}  // namespace joinable::inet
