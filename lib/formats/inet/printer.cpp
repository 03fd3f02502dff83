// Prints nets, rules and systems in the .inet language.
#include "lib/formats/inet/printer.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "lib/formats/inet/lexer.hpp"
#include "lib/formats/text/fresh_names.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {
namespace {

std::string backquoted(const std::string& name) {
  std::string text = "`";
  for (const char c : name) {
    text.append(c == '`' ? 2 : 1, c);
  }
  return text + "`";
}

/// The symbol and its parameters, so spelled that they cannot be taken for a wire or a keyword.
std::string spell_head(Symbol symbol, std::span<const Expr> parameters,
                       std::span<const std::string> variables, bool parenthesis_follows) {
  const std::string& name = symbol.name();
  const bool plain = inet::is_plain_name(name) && name != "wires" && name != "cuts" && name != "_";
  std::string text = plain ? name : backquoted(name);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    text.append(i == 0 ? "[" : ", ").append(print(parameters[i], variables));
  }
  if (!parameters.empty()) {
    return text + "]";
  }
  return plain && !parenthesis_follows && !inet::starts_with_capital(name) ? text + "()" : text;
}

bool reads_as_wire(const std::string& name) {
  return inet::is_plain_name(name) && !inet::starts_with_capital(name);
}

/// Distinct names that read back as wires. A name that does so already is kept.
std::vector<std::string> as_wire_names(std::span<const std::string> names, FreshNames& taken) {
  std::vector<std::string> wires(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (reads_as_wire(names[i]) && taken.reserve(names[i])) {
      wires[i] = names[i];
    }
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (wires[i].empty()) {
      wires[i] = taken.make(reads_as_wire(names[i])         ? names[i]
                            : inet::is_plain_name(names[i]) ? "_" + names[i]
                                                            : "x");
    }
  }
  return wires;
}

/// A cell whose principal port meets an auxiliary port is written inside that cell, unless this
/// would go round a cycle; every other wire between cells gets a name or an equation.
class TermPrinter {
 public:
  TermPrinter(const Context& context, std::span<const std::string> names,
              const std::map<Port, std::string>& hints, std::span<const std::string> variables)
      : graph_(to_graph(context)), variables_(variables), printed_(graph_.cell_count()) {
    if (names.size() != graph_.free_count()) {
      throw Error("a net needs one name for each free port");
    }
    free_names_ = as_wire_names(names, names_);
    for (Index port = 0; port < graph_.free_count(); ++port) {
      name_wire(port, free_names_[port]);
    }
    for (const auto& [port, name] : hints) {
      const std::optional<Place> place = context.net().place(port);
      const Index end = place ? graph_.port(place->cell, place->slot) : no_index;
      if (place && !wire_names_.contains(wire_of(end))) {
        name_wire(end, as_wire_names({&name, 1}, names_)[0]);
      }
    }
  }

  /// Has a cell written as `head`, whatever its symbol.
  void spell_as(Index cell, std::string head) { heads_.emplace(cell, std::move(head)); }

  std::string print(std::string_view active_sign) {
    for (Index cell = 0; cell < graph_.cell_count(); ++cell) {
      const Index peer = graph_.peer(graph_.port(cell, 0));
      if (!printed_[cell] && !graph_.is_free(peer) && graph_.slot_of(peer) == 0) {
        start_equation();
        print_term(cell);
        text_ += active_sign;
        print_term(graph_.cell_of(peer));
      }
    }
    for (Index port = 0; port < graph_.free_count(); ++port) {
      const Index peer = graph_.peer(port);
      if (graph_.is_free(peer) && port < peer) {
        start_equation().append(free_names_[port]).append(" ~ ").append(free_names_[peer]);
      } else if (!graph_.is_free(peer) && graph_.slot_of(peer) == 0) {
        print_named(graph_.cell_of(peer));
      }
    }
    for (Index cell = 0; cell < graph_.cell_count(); ++cell) {
      if (!printed_[cell]) {
        print_named(cell_on_cycle_above(cell));
      }
    }
    for (Index loop = 0; loop < graph_.loops(); ++loop) {
      const std::string name = names_.make("l");
      start_equation().append(name).append(" ~ ").append(name);
    }
    return std::move(text_);
  }

  /// The cells, as `print` has written them.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }

 private:
  [[nodiscard]] Index wire_of(Index port) const { return std::min(port, graph_.peer(port)); }
  void name_wire(Index port, std::string name) { wire_names_[wire_of(port)] = std::move(name); }

  const std::string& name_at(Index port) {
    std::string& name = wire_names_[wire_of(port)];
    if (name.empty()) {
      name = names_.make("w");
    }
    return name;
  }

  std::string& start_equation() { return text_.append(text_.empty() ? "" : ", "); }

  [[nodiscard]] Index cell_on_cycle_above(Index cell) const {
    for (std::unordered_set<Index> seen; seen.insert(cell).second;) {
      cell = graph_.cell_of(graph_.peer(graph_.port(cell, 0)));
    }
    return cell;
  }

  void print_named(Index cell) {
    start_equation().append(name_at(graph_.port(cell, 0))).append(" ~ ");
    print_term(cell);
  }

  void print_term(Index root) {
    std::vector<Place> open;
    const auto enter = [&](Index cell) {
      printed_[cell] = true;
      order_.push_back(cell);
      const bool has_arguments = graph_.slots(cell) > 1;
      text_ += heads_.contains(cell) ? heads_[cell]
                                     : spell_head(graph_.symbol(cell), graph_.parameters(cell),
                                                  variables_, has_arguments);
      if (has_arguments) {
        open.push_back({cell, 0});
      }
    };
    enter(root);
    while (!open.empty()) {
      const Place place{open.back().cell, ++open.back().slot};
      if (place.slot == graph_.slots(place.cell)) {
        text_ += ')';
        open.pop_back();
        continue;
      }
      text_ += place.slot == 1 ? "(" : ", ";
      const Index peer = graph_.peer(graph_.port(place.cell, place.slot));
      if (!graph_.is_free(peer) && graph_.slot_of(peer) == 0 && !printed_[graph_.cell_of(peer)]) {
        enter(graph_.cell_of(peer));
      } else {
        text_ += name_at(peer);
      }
    }
  }

  Graph graph_;
  std::span<const std::string> variables_;
  std::vector<bool> printed_;
  std::vector<std::uint32_t> order_;
  FreshNames names_;
  std::vector<std::string> free_names_;
  std::unordered_map<Index, std::string> wire_names_;
  std::unordered_map<Index, std::string> heads_;
  std::string text_;
};

std::string print_sum(const Sum& sum, std::span<const std::string> names,
                      const std::map<Port, std::string>& hints,
                      std::span<const std::string> variables) {
  std::string text = sum.empty() ? "0" : "";
  const std::map<Port, std::string> no_hints;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    text += i == 0 ? "" : " + ";
    text += TermPrinter(sum[i], names, i == 0 ? hints : no_hints, variables).print(" ~ ");
  }
  return text;
}

void append_orbit(std::string& text, std::span<const Port> ports) {
  for (std::size_t i = 0; i < ports.size(); ++i) {
    text.append(i == 0 ? "(" : " ").append(std::to_string(ports[i]));
  }
  text += ')';
}

std::string spell_orbits(const WPermutation& sigma) {
  std::string text = sigma.domain().empty() ? "" : " ";
  for (std::size_t wire = 0; wire < sigma.wire_count(); ++wire) {
    append_orbit(text, sigma.domain().subspan(2 * wire, 2));
  }
  for (const Port& loop : sigma.loops()) {
    append_orbit(text, {&loop, 1});
  }
  return text;
}

std::string spell_cells(const std::vector<Cell>& cells) {
  std::string text = cells.empty() ? "" : " cells";
  for (const Cell& cell : cells) {
    text.append(" ").append(spell_head(cell.symbol, cell.parameters, {}, true));
    append_orbit(text, cell.ports);
  }
  return text;
}

/// The symbol with a variable for each parameter.
std::string spell_pattern(Symbol symbol) {
  std::vector<Expr> parameters;
  parameters.reserve(symbol.parameter_count());
  for (std::uint32_t i = 0; i < symbol.parameter_count(); ++i) {
    parameters.push_back(Expr::variable(i));
  }
  return spell_head(symbol, parameters, {}, true);
}

/// The symbol with all its ports and parameters, which fixes it where no cell has it.
std::string spell_shape(Symbol symbol) {
  std::string text = spell_pattern(symbol) + "(";
  for (std::uint32_t i = 0; i < symbol.arity(); ++i) {
    text.append(i == 0 ? "x" : ", x").append(std::to_string(i));
  }
  return text + ")";
}

/// A rule without its name and its semicolon.
std::string spell_sides(const Rule& rule) {
  const RuleInfo& info = rule.info();
  std::string text =
      TermPrinter(rule.left(), info.ports, info.wire_names, info.variables).print(" >< ");
  for (const auto& [guard, right] : rule.branches()) {
    if (rule.branches().size() > 1 || !guard.is_true()) {
      text += " | " + (guard.is_true() ? "_" : print(guard, info.variables));
    }
    text += " => " + print_sum(right, info.ports, {}, info.variables);
  }
  return text;
}

std::string spell_rule(const std::string& name, const Rule& rule) {
  return (inet::is_plain_name(name) ? "rule " + name + ": " : "") + spell_sides(rule) + ";";
}

/// "erase_Call" for the instance "X = Call" of `erase`.
std::string instance_name(const RuleInfo& info) {
  std::string name = info.name;
  for (inet::Lexer lexer(info.instance); lexer.peek().kind != inet::TokenKind::end;) {
    if (lexer.take().is("=") && lexer.peek().is_name()) {
      name.append("_").append(lexer.peek().text);
    }
  }
  return name;
}

std::string spell_declaration(Symbol symbol, const std::vector<PortType>& types) {
  std::string text = "symbol " + spell_pattern(symbol);
  for (std::size_t slot = 1; slot < types.size(); ++slot) {
    text.append(slot == 1 ? "(" : ", ").append(to_string(types[slot]));
  }
  return text + (types.size() > 1 ? "): " : ": ") + to_string(types.at(0)) + ";";
}

}  // namespace

std::string print(const NamedSum& sum, std::span<const std::string> variables) {
  return print_sum(sum.summands, sum.names, sum.wire_names, variables);
}

std::vector<std::uint32_t> cells_in_printed_order(const Context& context) {
  const std::vector<std::string> names(context.interface().size(), "x");
  TermPrinter printer(context, names, {}, {});
  printer.print(" ~ ");
  return printer.order();
}

std::string print_explicit(const Net& net) {
  return "wires" + spell_orbits(net.wiring()) + spell_cells(net.cells());
}

std::string print_explicit(const AcNet& net) {
  const std::string cuts = spell_orbits(net.cuts());
  return "wires" + spell_orbits(net.axioms()) + (cuts.empty() ? "" : " cuts" + cuts) +
         spell_cells(net.cells().orbits());
}

std::string print(const Rule& rule) {
  return spell_rule(rule.info().name.empty() ? "" : instance_name(rule.info()), rule);
}

std::string print(const System& system) {
  std::string text = system.assume_acyclic ? "assume acyclic;\n" : "";
  text += system.ignore_loops ? "ignore loops;\n" : "";
  for (const auto& [symbol, types] : system.signature) {
    text += spell_declaration(symbol, types) + "\n";
  }
  const std::vector<Symbol> used = system.ranges.empty() ? std::vector<Symbol>() : symbols(system);
  for (const auto& [symbol, range] : system.ranges) {
    const bool is_used = std::ranges::binary_search(used, symbol);
    text += "assume " + (is_used ? spell_pattern(symbol) : spell_shape(symbol)) + ": " +
            print(range) + ";\n";
  }
  FreshNames rule_names;
  for (const Rule& rule : system.rules) {
    rule_names.reserve(rule.info().name);
  }
  for (const Rule& rule : system.rules) {
    const RuleInfo& info = rule.info();
    const bool is_instance = !info.name.empty() && !info.instance.empty();
    text += spell_rule(is_instance ? rule_names.make(instance_name(info)) : info.name, rule) + "\n";
  }
  return text;
}

std::string print(const Family& family, std::span<const Family> families) {
  FreshNames taken;
  const std::vector<std::string> ports = as_wire_names(family.ports, taken);
  std::string text = "family " + family.name + "(";
  for (const std::string& port : ports) {
    text.append(&port == ports.data() ? "" : ", ").append(port);
  }
  text += ") = ";
  for (const Alternative& alternative : family.alternatives) {
    std::size_t parameter_count = 0;
    for (const Cell& cell : alternative.net.net().cells()) {
      for (const Expr& parameter : cell.parameters) {
        parameter_count = std::max<std::size_t>(parameter_count, parameter.variable_bound());
      }
    }
    const std::vector<std::string> wildcards(parameter_count, "_");
    TermPrinter printer(alternative.net, ports, {}, wildcards);
    for (const auto& [cell, position] : alternative.nonterminals) {
      if (position >= families.size()) {
        throw Error("the family " + family.name + " uses one that is not among those given");
      }
      printer.spell_as(cell, "@" + families[position].name);
    }
    text += (&alternative == family.alternatives.data() ? "" : "\n  | ") + printer.print(" ~ ");
  }
  return text + ";";
}

std::string print(const Transform& transform, std::span<const Family> families) {
  std::string text = "transform " + transform.name;
  for (const MemberVariable& variable : transform.over) {
    if (variable.family >= families.size()) {
      throw Error("the transform " + transform.name + " is over a family that is not given");
    }
    text += (&variable == transform.over.data() ? " for " : ", ") + variable.symbol.name() +
            " in " + families[variable.family].name;
  }
  for (const Rule& rule : transform.rules) {
    text += (&rule == transform.rules.data() ? ": " : "\n  or ") + spell_sides(rule);
  }
  return text + ";";
}

std::string print_values(std::span<const Symbol> values) {
  std::string text;
  for (const Symbol symbol : values) {
    text += (text.empty() ? "values " : ", ") + spell_shape(symbol);
  }
  return text.empty() ? text : text + ";";
}

}  // namespace joinable
