#include "lib/formats/ari/ari_reader.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "lib/formats/inet/lexer.hpp"
#include "lib/formats/text/fresh_names.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

using inet::Fault;

/// An atom or a list. Lists hold positions in one flat array, so depth costs no recursion.
struct SExpr {
  Span span;
  bool is_list = false;
  std::string_view atom;
  std::vector<std::size_t> items;
};

/// Where the blanks and comments from `offset` on end.
std::size_t skip_ari_blanks(std::string_view text, std::size_t offset) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (offset < text.size()) {
    if (text[offset] == ';') {
      offset = std::min(text.find('\n', offset), text.size());
    } else if (static_cast<unsigned char>(text[offset]) <= ' ') {
      ++offset;
    } else if (text.substr(offset).starts_with(no_break_space)) {
      offset += no_break_space.size();
    } else {
      break;
    }
  }
  return offset;
}

SExpr scan_atom(std::string_view text, std::size_t begin) {
  if (text[begin] == '|') {
    const std::size_t end = text.find_first_of("|\n", begin + 1);
    if (end == std::string_view::npos || text[end] != '|') {
      throw Fault({begin, begin + 1}, "this quoted name does not end on its line");
    }
    return {{begin, end + 1}, false, text.substr(begin + 1, end - begin - 1)};
  }
  std::size_t end = begin;
  while (end < text.size() && text[end] != '(' && text[end] != ')' && text[end] != ';' &&
         skip_ari_blanks(text, end) == end) {
    ++end;
  }
  return {{begin, end}, false, text.substr(begin, end - begin)};
}

/// The first entry is the list of all that stands at the top level.
std::vector<SExpr> parse_s_expressions(std::string_view text) {
  std::vector<SExpr> nodes{{{}, true}};
  std::vector<std::size_t> open{0};
  for (std::size_t at = skip_ari_blanks(text, 0); at < text.size();
       at = skip_ari_blanks(text, at)) {
    if (text[at] == ')') {
      if (open.size() == 1) {
        throw Fault({at, at + 1}, "this `)` closes nothing");
      }
      nodes[open.back()].span.end = ++at;
      open.pop_back();
      continue;
    }
    nodes[open.back()].items.push_back(nodes.size());
    if (text[at] == '(') {
      open.push_back(nodes.size());
    }
    nodes.push_back(text[at] == '(' ? SExpr{{at, at + 1}, true} : scan_atom(text, at));
    at = nodes.back().span.end;
  }
  if (open.size() > 1) {
    throw Fault(nodes[open[1]].span, "this `(` is never closed");
  }
  return nodes;
}

class AriReader {
 public:
  AriReader(const SourceText& source, std::vector<Diagnostic>& warnings)
      : source_(source), warnings_(warnings), nodes_(parse_s_expressions(source.text())) {}

  System read() {
    system_.assume_acyclic = true;
    const std::vector<std::size_t>& statements = nodes_[0].items;
    if (std::ranges::none_of(statements,
                             [&](std::size_t i) { return head(nodes_[i]) == "format"; })) {
      throw Fault({}, "an ARI file starts with `(format TRS)`");
    }
    // Declarations first, since any name that they leave out is a variable.
    for (const bool rules : {false, true}) {
      for (const std::size_t statement : statements) {
        if ((head(nodes_[statement]) == "rule") == rules) {
          read_statement(nodes_[statement]);
        }
      }
      if (!errors_.empty()) {
        throw InputError(std::move(errors_));
      }
    }
    return std::move(system_);
  }

 private:
  struct Occurrence {
    std::string_view variable;
    Port port;
    Span span;
  };
  /// A term as a net: port 0 is its value.
  struct Side {
    Net net;
    std::vector<Occurrence> variables;
  };

  [[nodiscard]] std::string_view head(const SExpr& list) const {
    return list.items.empty() ? "" : nodes_[list.items[0]].atom;
  }
  [[nodiscard]] const SExpr& item(const SExpr& list, std::size_t i) const {
    return nodes_[list.items[i]];
  }

  void read_statement(const SExpr& statement) {
    constexpr std::size_t max_errors = 50;
    try {
      if (head(statement) == "format") {
        if (statement.items.size() != 2 || item(statement, 1).atom != "TRS") {
          throw InputError(
              {source_.diagnose(statement.span, "only `(format TRS)` can be read as nets")});
        }
      } else if (head(statement) == "fun") {
        read_function(statement);
      } else if (head(statement) == "rule") {
        read_rule(statement);
      } else if (head(statement) != "meta-info") {
        throw Fault(statement.span, "expected `(format ...)`, `(fun ...)` or `(rule ...)`");
      }
    } catch (const Fault& fault) {
      if (errors_.size() < max_errors) {
        errors_.push_back(source_.diagnose(fault.span, fault.what()));
      }
    }
  }

  void read_function(const SExpr& statement) {
    const std::string_view digits = statement.items.size() == 3 ? item(statement, 2).atom : "-";
    std::uint32_t arity = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), arity);
    if (error != std::errc() || end != digits.data() + digits.size() ||
        item(statement, 1).is_list || arity > Symbol::max_arity) {
      throw Fault(statement.span, "expected `(fun NAME ARITY)`, with an arity of at most " +
                                      std::to_string(Symbol::max_arity));
    }
    const Symbol symbol(item(statement, 1).atom, arity);
    if (!functions_.emplace(symbol.name(), symbol).second) {
      throw Fault(item(statement, 1).span, "`" + symbol.name() + "` is declared twice");
    }
    std::vector<PortType>& types = system_.signature[symbol];
    types.resize(arity + 1);
    types[0].direction = Direction::out;
  }

  [[nodiscard]] Side read_term(const SExpr& root) const {
    std::vector<PortPair> wires;
    std::vector<Cell> cells;
    std::vector<Occurrence> variables;
    Port fresh = 1;
    for (std::vector<std::pair<const SExpr*, Port>> todo{{&root, 0}}; !todo.empty();) {
      const auto [term, parent] = todo.back();
      todo.pop_back();
      wires.emplace_back(parent, fresh);
      const std::string_view name = term->is_list ? head(*term) : term->atom;
      const auto function = functions_.find(name);
      if (function == functions_.end()) {
        if (term->is_list) {
          throw Fault(term->span, "`" + std::string(name) + "` is not declared with `fun`");
        }
        variables.push_back({name, fresh++, term->span});
        continue;
      }
      const std::size_t arity = function->second.arity();
      if (arity != (term->is_list ? term->items.size() - 1 : 0)) {
        throw Fault(term->span,
                    "`" + std::string(name) + "` is declared with arity " + std::to_string(arity));
      }
      Cell& cell = cells.emplace_back(Cell{function->second});
      for (std::size_t slot = 0; slot <= arity; ++slot) {
        cell.ports.push_back(fresh++);
      }
      for (std::size_t slot = arity; slot > 0; --slot) {
        todo.emplace_back(&item(*term, slot), cell.ports[slot]);
      }
    }
    return {Net(wires, std::move(cells)), std::move(variables)};
  }

  [[noreturn]] void refuse(const Occurrence& occurrence, const char* verb, const char* rest) const {
    throw Fault(occurrence.span, "rule " + std::to_string(rule_count_) + " " + verb +
                                     " the variable `" + std::string(occurrence.variable) + "`" +
                                     rest +
                                     "; only rules with each variable once on each side are nets");
  }

  [[nodiscard]] std::map<std::string_view, Port> ports_of(const Side& side, const char* verb,
                                                          const char* rest) const {
    std::map<std::string_view, Port> ports;
    for (const Occurrence& occurrence : side.variables) {
      if (!ports.emplace(occurrence.variable, occurrence.port).second) {
        refuse(occurrence, verb, rest);
      }
    }
    return ports;
  }

  /// No claim depends on costs, but a cost of 0 marks a problem of relative termination.
  void read_cost(const SExpr& cost) {
    if (cost.atom.empty() || cost.atom.find_first_not_of("0123456789") != std::string_view::npos) {
      throw Fault(cost.span, "a cost is a natural number");
    }
    if (warnings_.empty() && cost.atom.find_first_not_of('0') == std::string_view::npos) {
      Diagnostic& warning = warnings_.emplace_back(source_.diagnose(
          cost.span,
          "a rule of cost 0 counts like any other: `terminating` is about all rules, "
          "and is not relative termination"));
      warning.severity = Severity::warning;
      warning.code = "relative-rule";
    }
  }

  void read_rule(const SExpr& statement) {
    ++rule_count_;
    if (statement.items.size() == 5 && item(statement, 3).atom == ":cost") {
      read_cost(item(statement, 4));
    } else if (statement.items.size() != 3) {
      throw Fault(statement.span,
                  "expected `(rule LEFT RIGHT)` or `(rule LEFT RIGHT :cost NUMBER)`");
    }
    const Side left = read_term(item(statement, 1));
    const Side right = read_term(item(statement, 2));
    if (left.net.cells().empty()) {
      throw Fault(item(statement, 1).span, "the left side of a rule cannot be a variable");
    }
    const auto left_ports = ports_of(left, "repeats", " on its left side");
    const auto right_ports = ports_of(right, "copies", "");
    for (const Occurrence& occurrence : right.variables) {
      if (!left_ports.contains(occurrence.variable)) {
        refuse(occurrence, "invents", "");
      }
    }
    const auto is_wire_name = [](std::string_view name) {
      return inet::is_plain_name(name) && !inet::starts_with_capital(name);
    };
    FreshNames names;
    for (const Occurrence& occurrence : left.variables) {
      names.reserve(occurrence.variable);
    }
    RuleInfo info{.where = source_.locate(statement.span), .ports = {names.make("r")}};
    Interface left_interface{0};
    Interface right_interface{0};
    for (const Occurrence& occurrence : left.variables) {
      if (!right_ports.contains(occurrence.variable)) {
        refuse(occurrence, "erases", "");
      }
      left_interface.push_back(occurrence.port);
      right_interface.push_back(right_ports.at(occurrence.variable));
      info.ports.push_back(is_wire_name(occurrence.variable)
                               ? std::string(occurrence.variable)
                               : names.make("x" + std::to_string(info.ports.size())));
    }
    system_.rules.emplace_back(Context(left.net, std::move(left_interface)),
                               Context(right.net, std::move(right_interface)), std::move(info));
  }

  const SourceText& source_;
  std::vector<Diagnostic>& warnings_;
  std::vector<SExpr> nodes_;
  std::map<std::string_view, Symbol> functions_;
  System system_;
  std::size_t rule_count_ = 0;
  std::vector<Diagnostic> errors_;
};

}  // namespace

Document read_ari(Source source) {
  SourceText text(std::move(source));
  Document document{.language = Language::ari};
  try {
    document.system = AriReader(text, document.warnings).read();
  } catch (const Fault& fault) {
    throw InputError({text.diagnose(fault.span, fault.what())});
  }
  const std::vector<Rule>& rules = document.system.rules;
  document.claims.push_back(
      {.where = rules.empty() ? text.locate({}) : rules[0].info().where, .implicit = true});
  document.sources.push_back(std::move(text).release());
  return document;
}

}  // namespace joinable
