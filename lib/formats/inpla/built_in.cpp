// The order of the equations in each rule is that in which Inpla schedules them, so that programs
// whose result depends on the order print the same here.
#include "lib/formats/inpla/built_in.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "lib/formats/inpla/agents.hpp"

namespace joinable::inpla {
namespace {

using reducer::Body;

/// The rules of one built-in agent, with those of its helper.
std::string rule_text(Symbol symbol) {
  const std::string agent = symbol.name().substr(symbol.name().starts_with('_') ? 1 : 0);
  static const std::map<std::string, std::string> operators{
      {"Add", "+"}, {"Sub", "-"}, {"Mul", "*"}, {"Div", "/"}, {"Mod", "%"}};
  if (const auto found = operators.find(agent); found != operators.end()) {
    return agent + "(r, m) >< (int n) => _" + agent + "(r, n) ~ m;" +  //
           "_" + agent + "(r, int n) >< (int m) => r ~ m " + found->second + " n;";
  }
  if (agent == "Append") {
    return "Append(r, ys) >< [] => r ~ ys;"
           "Append(r, ys) >< x:xs => r ~ x:w, Append(w, ys) ~ xs;";
  }
  if (agent == "Zip") {
    return "Zip(r, ys) >< [] => ys ~ Eraser, r ~ [];"
           "Zip(r, ys) >< x:xs => _Zip(r, x, xs) ~ ys;"
           "_Zip(r, x, xs) >< [] => x:xs ~ Eraser, r ~ [];"
           "_Zip(r, x, xs) >< y:ys => r ~ (y, x):w, Zip(w, ys) ~ xs;";
  }
  if (agent == "Map") {
    return "Map(r, f) >< [] => Eraser ~ f, r ~ [];"
           "Map(r, f) >< x:xs => r ~ y:ys, Dup(g, h) ~ f, g ~ (y, x), Map(ys, h) ~ xs;";
  }
  return {};
}

Program written_rules(Symbol agent) {
  const std::string text = rule_text(agent);
  return text.empty() ? Program() : read_built_in(text);
}

/// A rule with the names a1, a2... and b1, b2... for its fields, and no case yet.
Definition blank_rule(Symbol first, Symbol second) {
  Definition definition{first, second};
  for (const auto& [symbol, letter] : {std::pair(first, "a"), std::pair(second, "b")}) {
    for (std::uint32_t field = 1; field <= reducer::field_count(symbol); ++field) {
      definition.field_names.push_back(letter + std::to_string(field));
    }
  }
  if (second == integer_agent()) {
    definition.rule.numbers = {first.arity()};
  }
  return definition;
}

Body& add_leaf(Definition& definition) {
  return definition.rule.cases.emplace_back().body.emplace();
}

void annihilate(Body& body, Symbol agent) {
  const std::uint32_t arity = agent.arity();
  for (std::uint32_t at = 0; at < arity; ++at) {
    const std::uint32_t port = agent == dup_agent() ? at : arity - 1 - at;
    body.field(port).field(arity + port).equation();
  }
}

void erase(Body& body, Symbol agent) {
  for (std::uint32_t at = 1; at <= agent.arity(); ++at) {
    body.cell(eraser_agent()).field(at % agent.arity()).equation();
  }
}

/// `known[i]` says that port i of the agent holds an integer.
void duplicate(Body& body, Symbol agent, const std::vector<bool>& known) {
  constexpr std::uint32_t first_port = 2;
  const std::uint32_t arity = agent.arity();
  std::vector<std::uint32_t> wires(arity);
  for (std::uint32_t port = 1; port < arity; ++port) {
    wires[port] = wires[port - 1] + (known[port - 1] ? 0 : 2);
  }
  const auto copy = [&](std::uint32_t which) {
    body.field(which);
    for (std::uint32_t port = 0; port < arity; ++port) {
      known[port] ? body.number(Expr::variable(first_port + port)) : body.wire(wires[port] + which);
    }
    agent == integer_agent() ? body.number(Expr::variable(first_port)) : body.cell(agent);
    body.equation();
  };
  const auto pass_on = [&](std::uint32_t port) {
    if (!known[port]) {
      body.wire(wires[port]).wire(wires[port] + 1).cell(dup_agent());
      body.field(first_port + port).equation();
    }
  };
  if (arity == 1) {
    copy(1);
    copy(0);
    pass_on(0);
  } else if (arity == 2 && known[0] && !known[1]) {
    copy(0);
    copy(1);
    pass_on(1);
  } else {
    for (std::uint32_t at = 1; at <= arity; ++at) {
      pass_on(at % arity);
    }
    copy(0);
    copy(1);
  }
}

/// A decision tree over which of the ports from `port` on hold integers.
void duplicate_by_cases(Definition& definition, std::vector<bool>& known, std::uint32_t port) {
  if (port == known.size()) {
    duplicate(add_leaf(definition), *definition.second, known);
    return;
  }
  auto& cases = definition.rule.cases;
  const std::size_t test = cases.size();
  cases.emplace_back().direct_number = 2 + port;
  known[port] = true;
  duplicate_by_cases(definition, known, port + 1);
  cases[test].otherwise = static_cast<std::uint32_t>(cases.size());
  known[port] = false;
  duplicate_by_cases(definition, known, port + 1);
}

/// `%f >< (p, q)` is `f(p) ~ q`, where `p` is a tuple if `f` has several ports.
void apply_percent(Body& body, Symbol function) {
  const auto ports = [&] {
    for (std::uint32_t port = 0; port < function.arity(); ++port) {
      body.wire(port);
    }
  };
  if (function.arity() == 1) {
    body.field(0);
  } else {
    ports();
    body.cell(tuple_agent(function.arity())).field(0).equation();
    ports();
  }
  body.cell(function).field(1).equation();
}

std::optional<Symbol> function_of(Symbol agent, const Agents& agents) {
  const auto function = is_percent(agent) ? agents.find(agent.name().substr(1)) : std::nullopt;
  return function && function->arity() > 0 ? function : std::nullopt;
}

bool annihilates(Symbol agent) {
  return is_tuple(agent) || is_nil(agent) || is_cons(agent) || agent == dup_agent();
}

std::optional<Definition> find_built_in(Symbol first, Symbol second, const Agents& agents,
                                        bool copies_integers) {
  Definition definition = blank_rule(first, second);
  if (first == second && annihilates(first)) {
    annihilate(add_leaf(definition), first);
  } else if (first == eraser_agent()) {
    erase(add_leaf(definition), second);
  } else if (first == dup_agent()) {
    std::vector<bool> known(second.arity());
    const bool by_cases = copies_integers && second.arity() <= most_ports;
    duplicate_by_cases(definition, known, by_cases ? 0 : second.arity());
  } else if (const auto function = function_of(first, agents);
             function && second == tuple_agent(2)) {
    apply_percent(add_leaf(definition), *function);
  } else {
    Program rules = written_rules(first);
    for (Statement& statement : rules.statements) {
      if (auto& rule = std::get<Definition>(statement);
          rule.first == first && rule.second == second) {
        rule.int_ports.clear();
        rule.where = {};
        return std::move(rule);
      }
    }
    return std::nullopt;
  }
  return definition;
}

}  // namespace

std::optional<Definition> built_in_rule(Symbol first, Symbol second, const Agents& agents,
                                        bool copies_integers) {
  if (!has_built_in_rules(first)) {
    return std::nullopt;
  }
  auto definition = find_built_in(first, second, agents, copies_integers);
  if (definition) {
    for (reducer::Case& option : definition->rule.cases) {
      if (option.body) {
        option.body->last_binds_right = true;
      }
    }
  }
  return definition;
}

std::vector<Symbol> built_in_companions(Symbol agent, const Agents& agents) {
  if (agent == merger_agent()) {
    return {tuple_agent(2), nil_agent(), cons_agent()};
  }
  if (const auto function = function_of(agent, agents)) {
    return {*function, tuple_agent(2), tuple_agent(std::max(function->arity(), 2U))};
  }
  const Program rules = written_rules(agent);
  std::vector<Symbol> companions;
  for (const Agents::Use& use : rules.agents.uses()) {
    companions.push_back(use.symbol);
  }
  return companions;
}

bool has_built_in_rules(Symbol agent) {
  return annihilates(agent) || agent == eraser_agent() || is_percent(agent) ||
         !rule_text(agent).empty();
}

}  // namespace joinable::inpla
