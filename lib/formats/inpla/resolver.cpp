#include "lib/formats/inpla/resolver.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "lib/base/machine_words.hpp"
#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/flaws.hpp"

namespace joinable::inpla {
namespace {

using reducer::Body;
using reducer::Draw;

std::string in_quotes(std::string_view text) { return "`" + std::string(text) + "`"; }

/// `draws` are those in the right operand of `op`, which `left` may cut short.
void skip_draws(Op op, const Expr& left, std::span<Draw> draws) {
  if (op != Op::logical_and && op != Op::logical_or) {
    return;
  }
  for (Draw& draw : draws) {
    draw.is_reached = both(op == Op::logical_and ? left : negation(left), draw.is_reached);
  }
}

class Resolver {
 public:
  Resolver(const StatementSyntax& syntax, const StatementScope& scope)
      : syntax_(syntax), forest_(syntax.forest), scope_(scope) {}

  std::optional<Definition> rule() {
    auto [first, second] = syntax_.pair;
    const auto is_bare = [&](NodeId id) {
      return forest_[id].kind == Node::Kind::name || forest_[id].kind == Node::Kind::int_name;
    };
    if (is_bare(first) && is_bare(second)) {
      scope_.warn(syntax_.span,
                  "this rule is never used: an integer or a wildcard needs an agent on the other "
                  "side",
                  "unused-rule");
      return std::nullopt;
    }
    definition_.where = scope_.source.locate(syntax_.span);
    definition_.is_turned = is_bare(first);
    if (definition_.is_turned) {
      std::swap(first, second);
    }
    find_computed_names();
    definition_.first = declare_agent(first);
    if (!is_bare(second)) {
      definition_.second = declare_agent(second);
    } else if (forest_[second].kind == Node::Kind::int_name) {
      definition_.second = use(integer_agent(), forest_[second]);
      declare_field(forest_[second], false);
    } else {
      computed_.erase(forest_[second].text);
      declare_field(forest_[second], false);
    }
    next_variable_ = static_cast<std::uint32_t>(definition_.field_names.size());
    for (const CaseSyntax& option : syntax_.cases) {
      reducer::Case& resolved = definition_.rule.cases.emplace_back();
      resolved.otherwise = option.otherwise;
      if (option.guard) {
        resolved.guard = expression(*option.guard, integers_, resolved.draws);
      } else {
        resolved.body = body(option.body);
      }
    }
    if (definition_.second == integer_agent() && definition_.first == dup_agent()) {
      note(syntax_.span, Flaw::Reach::step, "is skipped where Dup finds an integer in a port");
    }
    finish_flaws(definition_.rule);
    return std::move(definition_);
  }

  NetStatement net() {
    if (syntax_.marks.first) {
      throw Fault(*syntax_.marks.first, "a reuse mark may stand only on the right side of a rule");
    }
    NetStatement result{
        {}, {}, scope_.source.locate(syntax_.span), scope_.program.statements.size()};
    result.body = body(syntax_.cases.front().body);
    result.globals = std::move(definition_.field_names);
    find_heads(result);
    finish_flaws({.cases = {{.body = result.body}}});
    result.flaw = std::move(definition_.flaw);
    return result;
  }

 private:
  using Integers = std::unordered_map<std::string_view, Expr>;
  struct Field {
    std::uint32_t index;
    Span span;
  };
  /// How a right side uses a name that is no integer.
  struct Usage {
    std::uint32_t count = 0;
    std::optional<std::uint32_t> wire;
  };

  void note(Span span, Flaw::Reach reach, const std::string& text) {
    keep_worst(definition_.flaw, {reach, scope_.source.locate(span), text});
  }

  void find_heads(NetStatement& net) const {
    const BodySyntax& syntax = syntax_.cases.front().body;
    std::unordered_set<std::string_view> seen;
    for (const auto& binding : syntax.bindings) {
      seen.insert(binding.first.text);
    }
    for (auto [head, other] : syntax.equations) {
      if (forest_[head].kind != Node::Kind::name) {
        std::swap(head, other);
      }
      if (const std::string_view name = forest_[head].text;
          forest_[head].kind == Node::Kind::name) {
        const bool is_global = usages_.contains(name) && usages_.at(name).count == 1;
        if (is_global) {
          net.heads.emplace(name);
        }
        if (!is_global ||
            (forest_[other].kind == Node::Kind::name && seen.contains(forest_[other].text))) {
          net.unsafe_heads.emplace(name);
        }
      }
      for (const NodeId side : {head, other}) {
        forest_.walk(side, is_structure, [&](NodeId id) {
          seen.insert(forest_[id].kind == Node::Kind::name ? forest_[id].text : "");
        });
      }
    }
  }

  void finish_flaws(const reducer::PairRule& rule) {
    find_flaws(syntax_, scope_, definition_.flaw);
    if (divides_at_random(rule)) {
      note(syntax_.span, Flaw::Reach::draws, "may divide by zero for some random numbers");
    }
  }

  /// Inpla computes with a port that lacks `int` as if it had it.
  void find_computed_names() {
    const auto add = [&](NodeId id) {
      if (forest_[id].kind == Node::Kind::name) {
        computed_.insert(forest_[id].text);
      }
    };
    for (NodeId id = 0; id < forest_.size(); ++id) {
      if (!is_structure(forest_[id])) {
        std::ranges::for_each(forest_.children(id), add);
      }
    }
    for (const CaseSyntax& option : syntax_.cases) {
      if (option.guard) {
        add(*option.guard);
      }
      for (const auto& binding : option.body.bindings) {
        add(binding.second);
      }
    }
  }

  Symbol declare_agent(NodeId id) {
    const Node& node = forest_[id];
    if (is_integer(node, {}) || node.kind == Node::Kind::percent) {
      throw Fault(node.span, "each side of `><` must be an agent, a name or `(int name)`");
    }
    const Symbol symbol = symbol_of(node);
    for (const NodeId port : forest_.children(id)) {
      if (forest_[port].kind != Node::Kind::name && forest_[port].kind != Node::Kind::int_name) {
        throw Fault(forest_[port].span,
                    "on the left side of a rule, a port must be a name or `int name`");
      }
      declare_field(forest_[port], true);
    }
    return symbol;
  }

  void declare_field(const Node& node, bool is_port) {
    const auto index = static_cast<std::uint32_t>(definition_.field_names.size());
    if (!fields_.try_emplace(node.text, Field{index, node.span}).second) {
      throw Fault(node.span, in_quotes(node.text) + " occurs twice on the left side of the rule");
    }
    definition_.field_names.emplace_back(node.text);
    if (node.kind == Node::Kind::name && !computed_.contains(node.text)) {
      wired_fields_.push_back(node.text);
      return;
    }
    if (node.kind == Node::Kind::name) {
      scope_.warn(node.span,
                  "the rule computes with " + in_quotes(node.text) + ", so it is read as `int " +
                      std::string(node.text) + "`",
                  "missing-int");
      if (syntax_.cases.size() > 1 || count_of(node.text) != 2) {
        note(node.span, Flaw::Reach::program,
             "lacks `int` before " + in_quotes(node.text) + ", and Inpla may refuse it");
      }
    }
    use(integer_agent(), node);
    integers_.emplace(node.text, Expr::variable(index));
    definition_.rule.numbers.push_back(index);
    if (is_port) {
      definition_.int_ports.push_back({index, scope_.source.locate(node.span)});
    }
  }

  [[nodiscard]] std::size_t count_of(std::string_view name) const {
    std::size_t count = 0;
    for (NodeId id = 0; id < forest_.size(); ++id) {
      count += forest_[id].kind == Node::Kind::name && forest_[id].text == name ? 1 : 0;
    }
    return count;
  }

  Symbol use(Symbol symbol, const Node& node) {
    Agents& agents = scope_.program.agents;
    if (agents.contains(symbol)) {
      return symbol;
    }
    if (written_name(symbol) != symbol.name()) {
      const std::uint32_t arity = agents.find(node.text)->arity();
      scope_.warn(node.span,
                  in_quotes(node.text) + " is known with " + std::to_string(arity) +
                      (arity == 1 ? " port" : " ports") + " and has " +
                      std::to_string(symbol.arity()) + " here, so this is another agent",
                  "arity-changes");
      note(node.span, Flaw::Reach::program,
           "gives " + in_quotes(node.text) +
               " another number of ports, and to Inpla it is still the same agent");
    }
    agents.add(symbol, scope_.source.locate(node.span), scope_.program.statements.size());
    return symbol;
  }

  Symbol symbol_of(const Node& node) {
    switch (node.kind) {
      case Node::Kind::tuple:
        return use(tuple_agent(node.child_count), node);
      case Node::Kind::nil:
        return use(nil_agent(), node);
      case Node::Kind::cons:
        return use(cons_agent(), node);
      case Node::Kind::percent:
        return use(percent_agent(node.text), node);
      case Node::Kind::agent:
        return use(scope_.program.agents.named(node.text, node.child_count), node);
      default:
        throw Fault(node.span, "`int` may stand only on the left side of a rule");
    }
  }

  [[nodiscard]] bool is_integer(const Node& node, const Integers& integers) const {
    return !is_structure(node) || node.kind == Node::Kind::number ||
           (node.kind == Node::Kind::name && integers.contains(node.text)) ||
           (node.kind == Node::Kind::agent && node.child_count == 0 &&
            scope_.constants.contains(node.text));
  }

  Expr expression(NodeId root, const Integers& integers, std::vector<Draw>& draws) {
    std::vector<Expr> values;
    // For each value, how many draws came before those in it.
    std::vector<std::size_t> earlier_draws;
    const auto is_operation = [](const Node& node) { return !is_structure(node); };
    forest_.walk(root, is_operation, [&](NodeId id) {
      const Node& node = forest_[id];
      if (node.kind == Node::Kind::random) {
        draws.push_back({next_variable_, values.back()});
        values.back() = Expr::variable(next_variable_++);
      } else if (node.kind != Node::Kind::operation) {
        values.push_back(atom(node, integers));
        earlier_draws.push_back(draws.size());
      } else if (node.child_count == 1) {
        if (node.op == Op::logical_not) {
          scope_.warn(
              node.span,
              "Inpla 0.13.4 gives 0 for most uses of " + in_quotes(node.text) +
                  ", whatever the operand; it is read as negation here, and `== 0` works in both",
              "negation");
        }
        values.back() = Expr::unary(node.op, values.back());
      } else {
        warn_of_precedence(id);
        const Expr right = values.back();
        values.pop_back();
        skip_draws(node.op, values.back(), std::span(draws).subspan(earlier_draws.back()));
        earlier_draws.pop_back();
        values.back() = Expr::binary(node.op, values.back(), right);
      }
      if (values.back().is_constant() && !fits_word(values.back().value())) {
        note(node.span, Flaw::Reach::values, "has an integer that wraps in Inpla");
      }
    });
    return values.back();
  }

  [[nodiscard]] Expr atom(const Node& node, const Integers& integers) const {
    if (!is_integer(node, integers)) {
      throw Fault(node.span, node.kind == Node::Kind::name
                                 ? in_quotes(node.text) +
                                       " is no integer: only `int` ports and names bound "
                                       "by `where` or `let` can be computed with"
                                 : "expected an integer, or a name defined by `const`");
    }
    if (node.kind == Node::Kind::name) {
      return integers.at(node.text);
    }
    const bool is_literal = node.kind == Node::Kind::number;
    const Integer value =
        is_literal ? Integer::parse(node.text) : scope_.constants.find(node.text)->second;
    if ((!is_literal || syntax_.action == Action::rule) && is_cut(value)) {
      scope_.warn(node.span,
                  "Inpla 0.13.4 cuts constants, and most numbers in rules, to 31 bits; this one "
                  "is read whole",
                  "wide-integer");
    }
    return Expr::constant(value);
  }

  void warn_of_precedence(NodeId id) const {
    if (forest_[id].op != Op::equal && forest_[id].op != Op::not_equal) {
      return;
    }
    for (const NodeId child : forest_.children(id)) {
      const Node& node = forest_[child];
      if (!node.in_parentheses && (node.op == Op::logical_and || node.op == Op::logical_or)) {
        scope_.warn(node.span,
                    "in Inpla " + in_quotes(node.text) + " binds tighter than " +
                        in_quotes(forest_[id].text) + ", so this is one operand of the comparison",
                    "precedence");
      }
    }
  }

  /// Inpla takes such a name for a wire, and replaces its other use by the rest of the equation.
  void warn_of_bindings_as_wires(const BodySyntax& syntax) const {
    for (const auto& binding : syntax.bindings) {
      const auto is_use = [&](NodeId id) {
        return forest_[id].kind == Node::Kind::name && forest_[id].text == binding.first.text;
      };
      std::size_t uses = 0;
      bool is_a_side = false;
      for (const auto& [left, right] : syntax.equations) {
        for (const NodeId side : {left, right}) {
          is_a_side = is_a_side || is_use(side);
          forest_.walk(side, is_structure, [&](NodeId id) { uses += is_use(id) ? 1 : 0; });
        }
      }
      if (is_a_side && uses > 1) {
        scope_.warn(
            binding.first.span,
            in_quotes(binding.first.text) +
                " is a whole side of an equation and is used again, so Inpla "
                "takes it for a wire and loses its value; write the expression there instead",
            "binding-as-wire");
      }
    }
  }

  Body body(const BodySyntax& syntax) {
    Body result;
    Integers integers = integers_;
    for (const auto& [name, value] : syntax.bindings) {
      if (fields_.contains(name.text) && !integers_.contains(name.text)) {
        throw Fault(name.span,
                    in_quotes(name.text) + " is a port of the rule, and cannot be bound");
      }
      if (!integers.try_emplace(name.text, expression(value, integers, result.draws)).second) {
        scope_.warn(name.span,
                    in_quotes(name.text) + " has a value already, and Inpla keeps that one",
                    "bound-again");
        note(name.span, Flaw::Reach::step, "binds " + in_quotes(name.text) + " again");
      }
    }
    warn_of_bindings_as_wires(syntax);
    values_.clear();
    usages_.clear();
    for (const auto& [left, right] : syntax.equations) {
      count_and_compute(left, integers, result.draws);
      count_and_compute(right, integers, result.draws);
    }
    for (const auto& [left, right] : syntax.equations) {
      for (const NodeId side : {left, right}) {
        forest_.walk(side, is_structure, [&](NodeId id) { write(id, result); });
      }
      result.equation();
    }
    for (const std::string_view name : wired_fields_) {
      if (!usages_.contains(name)) {
        throw Fault(fields_.at(name).span, in_quotes(name) + " is not used on " +
                                               (syntax_.cases.size() == 1 ? "the" : "every") +
                                               " right side; connect it to Eraser to drop it");
      }
    }
    return result;
  }

  /// Counts the names of a term and computes its integers. It goes through the ports in the order
  /// in which Inpla does, so that random numbers land in the same places.
  void count_and_compute(NodeId root, const Integers& integers, std::vector<Draw>& draws) {
    for (std::vector<NodeId> open{root}; !open.empty();) {
      const NodeId id = open.back();
      open.pop_back();
      const Node& node = forest_[id];
      const auto children = forest_.children(id);
      if (is_integer(node, integers)) {
        values_.emplace(id, expression(id, integers, draws));
      } else if (node.kind == Node::Kind::name) {
        ++usages_[node.text].count;
      } else if (node.kind == Node::Kind::tuple) {
        open.insert(open.end(), children.rbegin(), children.rend());
      } else {
        open.insert(open.end(), children.begin(), children.end());
      }
    }
  }

  void write(NodeId id, Body& result) {
    const Node& node = forest_[id];
    if (const auto value = values_.find(id); value != values_.end()) {
      use(integer_agent(), node);
      result.number(value->second);
    } else if (node.kind == Node::Kind::name) {
      write_name(node, result);
    } else {
      result.cell(symbol_of(node));
    }
  }

  void write_name(const Node& node, Body& result) {
    Usage& usage = usages_.at(node.text);
    if (const auto field = fields_.find(node.text); field != fields_.end()) {
      if (usage.count > 1) {
        throw Fault(node.span, in_quotes(node.text) +
                                   " is used more than once on the right side; only an `int` port "
                                   "can be, and Dup copies any other");
      }
      result.field(field->second.index);
    } else if (usage.count > 2) {
      throw Fault(node.span, in_quotes(node.text) + " occurs " + std::to_string(usage.count) +
                                 " times, but a wire has two ends");
    } else if (usage.count == 2) {
      usage.wire = usage.wire.value_or(result.wires);
      result.wire(*usage.wire);
    } else if (syntax_.action == Action::rule) {
      throw Fault(node.span,
                  in_quotes(node.text) + " occurs only once in the rule, but a wire has two ends");
    } else {
      result.field(static_cast<std::uint32_t>(definition_.field_names.size()));
      definition_.field_names.emplace_back(node.text);
    }
  }

  const StatementSyntax& syntax_;
  const Forest& forest_;
  const StatementScope& scope_;
  Definition definition_;
  std::unordered_set<std::string_view> computed_;
  std::unordered_map<std::string_view, Field> fields_;
  std::vector<std::string_view> wired_fields_;
  Integers integers_;
  std::uint32_t next_variable_ = 0;
  // For the right side at hand.
  std::unordered_map<NodeId, Expr> values_;
  std::unordered_map<std::string_view, Usage> usages_;
};

}  // namespace

std::optional<Definition> resolve_rule(const StatementSyntax& syntax, const StatementScope& scope) {
  return Resolver(syntax, scope).rule();
}

NetStatement resolve_net(const StatementSyntax& syntax, const StatementScope& scope) {
  return Resolver(syntax, scope).net();
}

}  // namespace joinable::inpla
