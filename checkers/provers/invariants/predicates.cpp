#include "checkers/provers/invariants/predicates.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace joinable::invariants {
namespace {

template <class Visit>
void for_each_subterm(const Expr& expr, const Visit& visit) {
  visit(expr);
  for (const Expr& operand : expr.operands()) {
    for_each_subterm(operand, visit);
  }
}

std::set<Id> variables_of(const Expr& expr) {
  std::set<Id> variables;
  for_each_subterm(expr, [&](const Expr& part) {
    if (part.op() == Op::variable) {
      variables.insert(part.index());
    }
  });
  return variables;
}

/// Calls `visit` with the label, the position and the expression of each parameter of one side.
template <class Visit>
void for_each_parameter(const Model& model, Id production, bool of_left, const Visit& visit) {
  const flow::Production& rule = model.productions()[production];
  const std::vector<const Cell*>& cells = model.provenance(production).cells;
  const std::size_t end = of_left ? rule.left_count : cells.size();
  for (std::size_t cell = of_left ? 0 : rule.left_count; cell < end; ++cell) {
    for (Id i = 0; cells[cell] != nullptr && i < cells[cell]->parameters.size(); ++i) {
      visit(rule.labels[cell], i, cells[cell]->parameters[i]);
    }
  }
}

class PredicateCollector {
 public:
  explicit PredicateCollector(Effort effort) : room_(std::size_t{8} * (effort + 1)) {
    for (std::int64_t small = -2; small <= 2 + std::int64_t{effort}; ++small) {
      bounds_.insert(small);
    }
    for (const Op op : {Op::less, Op::less_equal, Op::equal}) {
      add_atom(Expr::binary(op, Expr::variable(0), Expr::variable(1)));
    }
  }

  void add_condition(const Expr& condition) {
    if (const Op op = condition.op();
        op == Op::logical_and || op == Op::logical_or || op == Op::logical_not) {
      for (const Expr& operand : condition.operands()) {
        add_condition(operand);
      }
      return;
    }
    add_atom(condition);
    add_constants(condition);
  }

  void add_constants(const Expr& expr) {
    for_each_subterm(expr, [&](const Expr& part) {
      if (part.is_constant() && bounds_.size() < 2 * room_) {
        bounds_.insert({part.value() - 1, part.value(), part.value() + 1});
      } else if (part.op() == Op::remainder && part.operands()[1].is_constant()) {
        add_residues(part.operands()[1].value());
      }
    });
  }

  /// Keeps a comparison of one or two variables, and its negation.
  void add_atom(const Expr& atom) {
    const std::set<Id> variables = variables_of(atom);
    std::vector<Expr>& kept = variables.size() == 1 ? unary_ : binary_;
    if (variables.empty() || variables.size() > 2 || kept.size() >= 2 * room_) {
      return;
    }
    std::vector<Expr> renaming(atom.variable_bound(), Expr::variable(1));
    renaming[*variables.begin()] = Expr::variable(0);
    const Expr renamed = substitute(atom, renaming);
    for (const Expr& literal : {renamed, negation(renamed)}) {
      if (const Expr total = both(defined(literal), literal);
          !is_bound(total) && std::ranges::find(kept, total) == kept.end()) {
        kept.push_back(total);
      }
    }
  }

  PredicateTemplates finish() && {
    PredicateTemplates templates{{{}, {}}, std::move(binary_)};
    for (const Integer& bound : bounds_) {
      const Expr constant = Expr::constant(bound);
      templates.unary[0].push_back(Expr::binary(Op::greater_equal, Expr::variable(0), constant));
      templates.unary[1].push_back(Expr::binary(Op::less_equal, Expr::variable(0), constant));
    }
    std::ranges::reverse(templates.unary[0]);
    for (Expr& atom : unary_) {
      templates.unary.push_back({std::move(atom)});
    }
    return templates;
  }

 private:
  /// Whether the bounds near the constants say as much.
  static bool is_bound(const Expr& atom) {
    return atom.op() >= Op::less && atom.op() <= Op::equal &&
           atom.operands()[0].op() == Op::variable && atom.operands()[1].is_constant();
  }

  void add_residues(const Integer& modulus) {
    constexpr std::int64_t largest = 8;
    if (modulus < 2 || modulus > largest) {
      return;
    }
    const Expr remainder = Expr::binary(Op::remainder, Expr::variable(0), Expr::constant(modulus));
    for (Integer residue = 0; residue < modulus; residue = residue + 1) {
      add_atom(Expr::binary(Op::equal, remainder, Expr::constant(residue)));
    }
  }

  std::size_t room_;
  std::set<Integer> bounds_;
  std::vector<Expr> unary_;
  std::vector<Expr> binary_;
};

}  // namespace

std::vector<std::vector<Id>> tested_parameters(const Model& model) {
  std::vector<std::vector<Id>> result(model.label_count());
  if (model.family().draws_numbers) {
    return result;
  }
  using Parameter = std::pair<Id, Id>;
  std::vector<Parameter> open;
  std::map<Parameter, std::vector<Parameter>> computed_from;
  for (Id production = 0; production < model.productions().size(); ++production) {
    const std::set<Id> guarded = variables_of(model.condition(production));
    std::map<Id, Parameter> binders;
    for_each_parameter(model, production, true, [&](Id label, Id i, const Expr& pattern) {
      if (pattern.op() != Op::variable || guarded.contains(pattern.index())) {
        open.emplace_back(label, i);
      } else if (const auto [first, is_new] = binders.try_emplace(pattern.index(), label, i);
                 !is_new) {
        open.insert(open.end(), {first->second, {label, i}});
      }
    });
    for_each_parameter(model, production, false, [&](Id label, Id i, const Expr& value) {
      if (model.document().system.ranges.contains(model.symbol(label))) {
        open.emplace_back(label, i);
      }
      for (const Id variable : variables_of(value)) {
        if (const auto binder = binders.find(variable); binder != binders.end()) {
          computed_from[{label, i}].push_back(binder->second);
        }
      }
    });
  }
  std::set<Parameter> tested;
  while (!open.empty()) {
    const Parameter parameter = open.back();
    open.pop_back();
    if (tested.insert(parameter).second) {
      std::ranges::copy(computed_from[parameter], std::back_inserter(open));
    }
  }
  for (const auto& [label, position] : tested) {
    result[label].push_back(position);
  }
  return result;
}

PredicateTemplates guess_predicates(const Model& model, Effort effort) {
  PredicateCollector collector(effort);
  for (const auto& range : model.document().system.ranges) {
    collector.add_condition(range.second);
  }
  // From the last, since a pattern comes last and matters most.
  for (auto production = static_cast<Id>(model.productions().size()); production-- > 0;) {
    if (const Expr condition = model.condition(production); !condition.is_constant()) {
      collector.add_condition(condition);
    }
    for_each_parameter(model, production, true, [&](Id, Id, const Expr& pattern) {
      if (pattern.is_constant()) {
        collector.add_condition(same_value(Expr::variable(0), pattern));
      }
    });
  }
  for (Id production = 0; effort > 1 && production < model.productions().size(); ++production) {
    for_each_parameter(model, production, false,
                       [&](Id, Id, const Expr& value) { collector.add_constants(value); });
  }
  return std::move(collector).finish();
}

}  // namespace joinable::invariants
