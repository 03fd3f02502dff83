// Makes the rules that a statement stands for: one for each choice of symbols from its groups.
#include <algorithm>

#include "lib/formats/inet/draft.hpp"
#include "lib/formats/text/fresh_names.hpp"

namespace joinable::inet {
namespace {

/// What a binder stands for in one instance: a symbol of its group, or else a member of a family.
struct Binding {
  const Binder* binder;
  const Group* group = nullptr;
  std::size_t choice = 0;
  Symbol member_symbol;

  [[nodiscard]] const Group::Member& member() const { return group->members[choice]; }
};

/// Gives a name to each empty one, after its hint, that no other and no constant has.
void name_the_rest(std::vector<std::string>& names, const std::vector<std::string_view>& hints,
                   const RuleInfo& info, const Constants& constants) {
  if (std::ranges::none_of(names, &std::string::empty)) {
    return;
  }
  FreshNames fresh;
  for (const std::string& name : names) {
    fresh.reserve(name);
  }
  for (const auto& wire : info.wire_names) {
    fresh.reserve(wire.second);
  }
  const std::size_t first_hinted = names.size() - hints.size();
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string stem =
        i < first_hinted ? "_" + std::to_string(i) : std::string(hints[i - first_hinted]);
    while (names[i].empty() || constants.contains(names[i])) {
      names[i] = fresh.make(stem);
    }
  }
}

/// One rule of a schema. The ports and the parameters of the cells that binders stand for become
/// further free ports and variables, after those that are written.
class Instance {
 public:
  Instance(const WrittenRule& written, const std::vector<Binding>& bindings, Draft& draft)
      : written_(written), bindings_(bindings), draft_(draft), brought_(bindings.size()) {}

  Rule make(RuleInfo info) {
    const Context left = fill_left();
    std::vector<Branch> branches;
    for (const WrittenBranch& written : written_.branches) {
      Sum& right = branches.emplace_back(Branch{written.guard}).right;
      if (written.shorthand) {
        right.push_back(expand_shorthand(written, written_.left, left, draft_));
      }
      for (const WrittenNet& summand : written.summands) {
        right.push_back(fill_right(summand));
      }
    }
    info.ports.resize(left.interface().size());
    info.variables.resize(info.variables.size() + variable_hints_.size());
    name_the_rest(info.ports, port_hints_, info, {});
    name_the_rest(info.variables, variable_hints_, {}, draft_.constants);
    return {left, std::move(branches), std::move(info)};
  }

 private:
  /// What the cells of one binder add to the left side.
  struct Brought {
    std::size_t cells = 0;
    std::size_t first_port = 0;
    std::vector<Expr> parameters;
  };

  [[nodiscard]] std::size_t binding_of(const Placeholder& placeholder) const {
    const auto found = std::ranges::find_if(bindings_, [&](const Binding& binding) {
      return binding.binder->name.is(placeholder.name.text);
    });
    return static_cast<std::size_t>(found - bindings_.begin());
  }

  static std::string_view hint(const std::optional<std::vector<Token>>& names, std::size_t i,
                               std::string_view otherwise) {
    const std::string_view name = names ? (*names)[i].text : "_";
    return name[0] >= 'a' && name[0] <= 'z' ? name : otherwise;
  }

  /// `side` with the symbols of this instance. The new free ports of each cell take the positions
  /// in the interface from the one that `first_port` gives for its placeholder.
  template <class FirstPort>
  Context fill(const WrittenNet& side, const FirstPort& first_port) {
    const Net& net = side.context.net();
    if (!bindings_.empty()) {
      draft_.count_wires(net.carrier().size() / 2);
    }
    if (side.placeholders.empty()) {
      return side.context;
    }
    std::vector<PortPair> wires = net.wiring().wires();
    std::vector<Cell> cells = net.cells();
    Interface interface = side.context.interface();
    Port fresh = net.fresh_port();
    for (const Placeholder& placeholder : side.placeholders) {
      const std::size_t position = binding_of(placeholder);
      const Binding& binding = bindings_[position];
      Cell& cell = cells[placeholder.cell];
      if (binding.group == nullptr) {
        cell.symbol = binding.member_symbol;
        continue;
      }
      const std::size_t first = first_port(placeholder);
      cell.symbol = binding.member().symbol;
      cell.parameters = brought_[position].parameters;
      draft_.count_wires(cell.symbol.arity());
      interface.resize(std::max(interface.size(), first + cell.symbol.arity()));
      for (std::size_t i = 0; i < cell.symbol.arity(); ++i, fresh += 2) {
        cell.ports.push_back(fresh);
        wires.emplace_back(fresh, fresh + 1);
        interface[first + i] = fresh + 1;
      }
    }
    return {Net(wires, std::move(cells), {net.loops().begin(), net.loops().end()}),
            std::move(interface)};
  }

  Context fill_left() {
    return fill(written_.left, [&](const Placeholder& placeholder) {
      const std::size_t position = binding_of(placeholder);
      const auto [symbol, shape] = bindings_[position].member();
      Brought& brought = brought_[position];
      for (std::size_t i = 0; brought.cells == 0 && i < symbol.parameter_count(); ++i) {
        brought.parameters.push_back(Expr::variable(
            static_cast<std::uint32_t>(written_.info.variables.size() + variable_hints_.size())));
        variable_hints_.push_back(hint(shape->parameters, i, "n"));
      }
      ++brought.cells;
      brought.first_port = written_.info.ports.size() + port_hints_.size();
      for (std::size_t i = 0; i < symbol.arity(); ++i) {
        port_hints_.push_back(hint(shape->ports, i, "x"));
      }
      return brought.first_port;
    });
  }

  Context fill_right(const WrittenNet& summand) {
    std::vector<std::size_t> uses(bindings_.size());
    for (const Placeholder& placeholder : summand.placeholders) {
      const std::size_t position = binding_of(placeholder);
      if (++uses[position] > 1 && bindings_[position].group != nullptr) {
        throw Fault(placeholder.name.span,
                    quoted(placeholder.name) +
                        " stands twice on the right side, but may do so only once; `commute` "
                        "copies a cell");
      }
    }
    for (const Placeholder& placeholder : written_.left.placeholders) {
      const std::size_t position = binding_of(placeholder);
      const Binding& binding = bindings_[position];
      if (binding.group != nullptr && binding.member().symbol.arity() > 0 &&
          uses[position] < brought_[position].cells) {
        throw Fault(placeholder.name.span,
                    "the right side drops " + quoted(placeholder.name) +
                        ", which leaves its auxiliary ports unconnected; use it there once, or "
                        "write `commute` or `annihilate`");
      }
    }
    return fill(summand, [&](const Placeholder& placeholder) {
      return brought_[binding_of(placeholder)].first_port;
    });
  }

  const WrittenRule& written_;
  const std::vector<Binding>& bindings_;
  Draft& draft_;
  std::vector<Brought> brought_;
  std::vector<std::string_view> port_hints_;
  std::vector<std::string_view> variable_hints_;
};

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
  for_each_choice(bindings, [&] {
    if (!bindings.empty() && ++draft.instances_made > Draft::max_instances) {
      throw LimitError("the limit of " + std::to_string(Draft::max_instances) +
                       " rules for the schemas of a file");
    }
  });
  std::vector<Rule> rules;
  for_each_choice(bindings, [&] {
    const std::string choice = describe_choice(bindings);
    for (const WrittenRule& rule : schema.rules) {
      RuleInfo info = rule.info;
      info.instance = choice;
      try {
        rules.push_back(Instance(rule, bindings, draft).make(std::move(info)));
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
