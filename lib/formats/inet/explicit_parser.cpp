// Explicit notation: the orbits of the permutations, as the paper writes them.
#include <algorithm>
#include <unordered_map>

#include "lib/formats/inet/net_parser.hpp"

namespace joinable::inet {
namespace {

class ExplicitParser {
 public:
  ExplicitParser(Lexer& lexer, SymbolTable& symbols, Scope& scope, bool explain_faults)
      : lexer_(lexer), symbols_(symbols), scope_(scope), explain_faults_(explain_faults) {}

  /// Gives nothing if the orbits make no net and `explain_faults` is off. Saying where takes
  /// bookkeeping that a large valid net should not pay for.
  std::optional<ParsedNet> parse() {
    ParsedNet parsed;
    const std::size_t begin = lexer_.expect("wires").span.begin;
    while (lexer_.peek().is("(")) {
      parse_wire(Part::wires, wires_);
    }
    for (bool more = true; more;) {
      if (lexer_.accept("cuts")) {
        while (lexer_.peek().is("(")) {
          parse_wire(Part::cuts, cuts_);
        }
      } else if (lexer_.accept("cells")) {
        while (starts_cell()) {
          parse_cell(parsed);
        }
      } else {
        more = false;
      }
    }
    parsed.span = lexer_.since(begin);
    try {
      build(parsed);
    } catch (const Error& error) {
      if (explain_faults_) {
        throw Fault(parsed.span, error.what());
      }
      return std::nullopt;
    }
    return parsed;
  }

 private:
  enum class Part : std::uint8_t { wires, cuts, cells };

  void note_use(Part part, Port port, Span span) {
    const auto fail = [&](const char* fault) {
      throw Fault(span, "port " + std::to_string(port) + " " + fault);
    };
    const auto [use, is_new] = uses_.emplace(port, part);
    if (part == Part::wires) {
      if (!is_new) {
        fail("is in two wires");
      }
    } else if (is_new) {
      fail("is in no wire");
    } else if (use->second != Part::wires) {
      fail(use->second == Part::cells ? "is in a cell already" : "is in a cut already");
    } else if (std::ranges::binary_search(loops_, port)) {
      fail("is a loop, so it cannot be in a cell or a cut");
    }
    use->second = part;
  }

  Span parse_orbit(Part part) {
    const std::size_t begin = lexer_.peek().span.begin;
    if (!explain_faults_ && lexer_.accept_numbers(orbit_)) {
      return lexer_.since(begin);
    }
    lexer_.expect("(");
    orbit_.clear();
    while (!lexer_.accept(")")) {
      const std::optional<Port> port = port_number(lexer_.peek().text);
      if (!port && lexer_.peek().is_number()) {
        throw Fault(lexer_.peek().span, "a port has at most 18 digits");
      }
      if (!port) {
        lexer_.fail_expecting("the number of a port, or `)`");
      }
      const Span span = lexer_.take().span;
      if (explain_faults_) {
        note_use(part, *port, span);
      }
      orbit_.push_back(*port);
    }
    return lexer_.since(begin);
  }

  void parse_wire(Part part, std::vector<PortPair>& pairs) {
    const Span span = parse_orbit(part);
    if (orbit_.size() == 2) {
      pairs.emplace_back(orbit_[0], orbit_[1]);
    } else if (orbit_.size() == 1 && part == Part::wires) {
      loops_.push_back(orbit_[0]);
    } else {
      throw Fault(span, part == Part::wires ? "a wire has two ports, and a loop has one"
                                            : "a cut has two ports");
    }
    if (part == Part::wires && !lexer_.peek().is("(")) {
      std::ranges::sort(loops_);
    }
  }

  [[nodiscard]] bool starts_cell() const {
    const Token& name = lexer_.peek();
    if (name.is("cuts") || (!name.is_name() && name.kind != TokenKind::quoted_symbol)) {
      return false;
    }
    const Token next = lexer_.peek_second();
    return next.is("(") || next.is("[");
  }

  void parse_cell(ParsedNet& parsed) {
    const Token name = lexer_.take();
    if (scope_.binds_symbol(name)) {
      throw Fault(name.span, "a name that `for` binds needs term notation");
    }
    std::vector<Expr> parameters = parse_parameters(lexer_, scope_);
    const Span span = parse_orbit(Part::cells);
    if (orbit_.empty()) {
      throw Fault(span, "a cell has at least its principal port");
    }
    const Symbol symbol = symbols_.use(name, orbit_.size() - 1, parameters.size());
    cells_.push_back({symbol, orbit_, std::move(parameters)});
    parsed.cell_spans.push_back(name.span);
  }

  void build(ParsedNet& parsed) {
    WPermutation wires(wires_, loops_);
    LabelledPermutation cells(std::move(cells_));
    if (cuts_.empty()) {
      parsed.net = Net(std::move(wires), std::move(cells));
    } else {
      parsed.with_cuts = AcNet(std::move(wires), WPermutation(cuts_), std::move(cells));
      parsed.net = ex_collapse(*parsed.with_cuts);
    }
    std::vector<Port> free_ports = parsed.net.free_ports();
    std::ranges::sort(free_ports);
    for (const Port port : free_ports) {
      parsed.free_names.push_back({std::to_string(port), port, parsed.span});
    }
  }

  Lexer& lexer_;
  SymbolTable& symbols_;
  Scope& scope_;
  bool explain_faults_;
  std::unordered_map<Port, Part> uses_;
  std::vector<Port> orbit_;
  std::vector<PortPair> wires_;
  std::vector<PortPair> cuts_;
  std::vector<Port> loops_;
  std::vector<Cell> cells_;
};

}  // namespace

bool starts_explicit_net(const Lexer& lexer) {
  if (!lexer.peek().is("wires")) {
    return false;
  }
  // A wire or a cell may be called `wires` too: `wires ~ A`, `wires(x) ~ A`, `wires(1) ~ A`.
  Lexer ahead = lexer;
  ahead.take();
  if (ahead.accept("(")) {
    if (!ahead.peek().is_number()) {
      return false;
    }
    ahead.take();
    ahead.accept(")");
  }
  return !ahead.peek().is("~") && !ahead.peek().is("><") && !ahead.peek().is("[");
}

ParsedNet parse_explicit(Lexer& lexer, SymbolTable& symbols, Scope& scope) {
  const Lexer start = lexer;
  if (std::optional<ParsedNet> parsed = ExplicitParser(lexer, symbols, scope, false).parse()) {
    return std::move(*parsed);
  }
  lexer = start;
  return *ExplicitParser(lexer, symbols, scope, true).parse();
}

}  // namespace joinable::inet
