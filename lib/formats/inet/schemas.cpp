// Makes the rules that a statement stands for: one for each choice of symbols from its groups.
#include <algorithm>

#include "lib/formats/inet/instance.hpp"

namespace joinable::inet {
namespace {

template <class Visit>
void for_each_side(WrittenRule& rule, const Visit& visit) {
  visit(rule.left);
  for (WrittenBranch& branch : rule.branches) {
    std::ranges::for_each(branch.summands, visit);
  }
}

/// Makes `binder` a member variable of the transform, with a symbol that no cell has.
Symbol add_member_variable(const Binder& binder, RuleStatement& statement, Draft& draft) {
  if (!statement.transform) {
    throw Fault(binder.domain.span,
                quoted(binder.domain) + " is no group, and only a transform can be over a family");
  }
  const std::size_t family = family_position(binder.domain, draft);
  const std::size_t ports = draft.document.families[family].ports.size();
  const std::optional<std::size_t> net = draft.net_names.find(binder.domain);
  const bool has_header = (net ? draft.nets[*net] : draft.families[family]).has_header;
  for (WrittenRule& rule : statement.schema->rules) {
    for_each_side(rule, [&](const WrittenNet& side) {
      for (const Placeholder& placeholder : side.placeholders) {
        if (placeholder.name.is(binder.name.text)) {
          Token name = binder.domain;
          name.span = placeholder.name.span;
          require_header_fits(name, side.context.net().cells()[placeholder.cell], ports,
                              has_header);
        }
      }
    });
  }
  const std::string stem =
      (starts_with_capital(binder.name.text) ? "" : "T") + unquote(binder.name);
  const Symbol symbol = draft.symbols.make_fresh(stem, std::max<std::size_t>(ports, 1) - 1);
  draft.document.transforms[*statement.transform].over.push_back({symbol, family});
  return symbol;
}

void require_use_as_group_symbol(const Binder& binder, WrittenRule& rule) {
  const auto is_bound = [&](const Placeholder& cell) { return cell.name.is(binder.name.text); };
  if (std::ranges::none_of(rule.left.placeholders, is_bound)) {
    throw Fault(binder.name.span, quoted(binder.name) + " does not stand on the left side");
  }
  for_each_side(rule, [&](const WrittenNet& side) {
    for (const Placeholder& cell : side.placeholders) {
      if (is_bound(cell) && side.context.net().cells()[cell.cell].ports.size() > 1) {
        throw Fault(cell.name.span,
                    quoted(cell.name) + " is written without arguments: it brings its own ports");
      }
    }
  });
}

std::vector<Binding> bind_domains(RuleStatement& statement, Draft& draft) {
  std::vector<Binding> bindings;
  for (const Binder& binder : statement.schema->binders) {
    const Token& domain = binder.domain;
    const bool is_group = draft.group_names.contains(domain.text);
    const bool is_family = draft.family_names.contains(domain.text);
    if (is_group && is_family && statement.transform) {
      throw Fault(domain.span, quoted(domain) + " is both a group and a family; rename one");
    }
    if (!is_group && (is_family || draft.net_names.contains(domain.text))) {
      bindings.push_back({&binder, nullptr, 0, add_member_variable(binder, statement, draft)});
      continue;
    }
    if (!is_group && statement.transform) {
      throw Fault(domain.span, "no group or family is called " + quoted(domain));
    }
    const Group& group = draft.groups[draft.group_names.position(domain)];
    if (group.members.empty()) {
      throw ReportedFault();
    }
    for (WrittenRule& rule : statement.schema->rules) {
      require_use_as_group_symbol(binder, rule);
    }
    bindings.push_back({&binder, &group});
  }
  return bindings;
}

/// Calls `visit` with each choice of symbols in `bindings`, in the order of their groups.
template <class Visit>
void for_each_choice(std::vector<Binding>& bindings, const Visit& visit) {
  // A binder leaves a symbol for each that follows it in the same `in`.
  std::vector<std::size_t> followers(bindings.size());
  for (std::size_t i = bindings.size(); i-- > 1;) {
    followers[i - 1] = bindings[i].binder->follows_previous ? followers[i] + 1 : 0;
  }
  const auto is_exhausted = [&](std::size_t i) {
    const Binding& binding = bindings[i];
    return binding.group == nullptr
               ? binding.choice > 0
               : binding.choice + followers[i] >= binding.group->members.size();
  };
  for (std::size_t settled = 0;;) {
    for (std::size_t i = settled; i < bindings.size(); ++i) {
      const bool follows = bindings[i].group != nullptr && bindings[i].binder->follows_previous;
      bindings[i].choice = follows ? bindings[i - 1].choice + 1 : 0;
      if (is_exhausted(i)) {
        return;
      }
    }
    visit();
    settled = bindings.size();
    for (; settled > 0 && (++bindings[settled - 1].choice, is_exhausted(settled - 1));) {
      --settled;
    }
    if (settled == 0) {
      return;
    }
  }
}

std::string describe_choice(const std::vector<Binding>& bindings) {
  std::string text;
  for (const Binding& binding : bindings) {
    if (binding.group != nullptr) {
      text.append(text.empty() ? "" : ", ").append(binding.binder->name.text).append(" = ");
      text.append(binding.member().symbol.name());
    }
  }
  return text;
}

std::vector<std::vector<Span>> take_cell_spans(WrittenRule& rule) {
  std::vector<std::vector<Span>> spans;
  spans.push_back(std::move(rule.left.cell_spans));
  for (WrittenBranch& branch : rule.branches) {
    if (branch.shorthand) {
      spans.push_back({branch.shorthand->span});
    }
    for (WrittenNet& summand : branch.summands) {
      spans.push_back(std::move(summand.cell_spans));
    }
  }
  return spans;
}

void expand(RuleStatement& statement, Draft& draft) {
  Schema& schema = *statement.schema;
  for (WrittenRule& rule : schema.rules) {
    for_each_side(rule, [&](WrittenNet& side) { write_out(side, false, draft); });
    std::erase_if(rule.info.wire_names,
                  [&](const auto& wire) { return !rule.left.context.net().place(wire.first); });
    rule.info.where = statement.source->locate(statement.span);
  }
  std::vector<Binding> bindings = bind_domains(statement, draft);
  std::size_t choices = 0;
  for_each_choice(bindings, [&] {
    ++choices;
    if (!bindings.empty() && ++draft.instances_made > Draft::max_instances) {
      throw LimitError("the limit of " + std::to_string(Draft::max_instances) +
                       " rules for the schemas of a file");
    }
  });
  std::vector<Rule> rules;
  std::vector<LastInstance> last(schema.rules.size());
  rules.reserve(choices * schema.rules.size());
  for_each_choice(bindings, [&] {
    const std::string choice = describe_choice(bindings);
    for (std::size_t i = 0; i < schema.rules.size(); ++i) {
      WrittenRule& rule = schema.rules[i];
      RuleInfo info = choices == 1 ? std::move(rule.info) : rule.info;
      info.instance = choice;
      try {
        rules.push_back(instantiate(rule, bindings, std::move(info), last[i], draft));
      } catch (const Fault& fault) {
        throw Fault(fault.span, (choice.empty() ? "" : "for " + choice + ": ") + fault.what());
      }
    }
  });
  if (rules.empty() && statement.transform) {
    throw Fault(statement.span, "this makes no transform: the group has too few symbols");
  }
  if (rules.empty()) {
    draft.warn(*statement.source, {"empty-schema", statement.span,
                                   "this schema makes no rule: its group has too few symbols"});
  }
  statement.rules = std::move(rules);
  if (schema.rules.size() == 1) {
    statement.cell_spans = take_cell_spans(schema.rules[0]);
  }
  statement.schema.reset();
}

}  // namespace

void add_rules(RuleStatement statement, Draft& draft) {
  bool stands_alone = statement.schema->binders.empty();
  for (WrittenRule& rule : statement.schema->rules) {
    for_each_side(rule, [&](const WrittenNet& side) { stands_alone &= side.placeholders.empty(); });
  }
  if (stands_alone) {
    expand(statement, draft);
  }
  draft.rules.push_back(std::move(statement));
}

void expand_rules(Draft& draft) {
  for (RuleStatement& statement : draft.rules) {
    if (statement.schema && draft.instances_made <= Draft::max_instances) {
      draft.attempt(*statement.source, statement.span, [&] { expand(statement, draft); });
    }
  }
}

}  // namespace joinable::inet
