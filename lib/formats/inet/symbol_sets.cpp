// Groups, values and ranges: the statements that speak of symbols without making cells.
#include <algorithm>
#include <unordered_set>

#include "lib/base/words.hpp"
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

Symbol mentioned_symbol(const Token& name, std::optional<std::size_t> parameter_count,
                        const Draft& draft) {
  const std::optional<Symbol> symbol = draft.symbols.find(unquote(name));
  if (!symbol && !draft.errors.empty()) {
    throw ReportedFault();  // It may stand in the part of a statement that could not be read.
  }
  if (!symbol) {
    throw Fault(name.span, "no cell has the symbol " + quoted(name) +
                               "; if it is meant all the same, list its ports in parentheses");
  }
  if (parameter_count && *parameter_count != symbol->parameter_count()) {
    throw Fault(name.span, quoted(name) + " has " + counted(*parameter_count, "parameter") +
                               " here, but " + std::to_string(symbol->parameter_count()) +
                               " elsewhere");
  }
  return *symbol;
}

/// The symbol that is mentioned, or those of the group.
std::vector<Group::Member> members_of(const SymbolMention& mention, const Draft& draft) {
  if (mention.is_spelled_as_symbol() ||
      (!draft.group_names.contains(mention.name.text) && draft.symbols.find(mention.name.text))) {
    const auto count =
        mention.parameters ? std::optional(mention.parameters->size()) : std::nullopt;
    return {{mentioned_symbol(mention.name, count, draft), &mention}};
  }
  const Group& group = draft.groups[draft.group_names.position(mention.name)];
  if (group.members.empty()) {
    throw ReportedFault();
  }
  return group.members;
}

void resolve_groups(Draft& draft) {
  std::vector<std::vector<Use>> uses;
  for (const Group& group : draft.groups) {
    uses.emplace_back();
    for (const SymbolMention& mention : group.written) {
      const std::optional<std::size_t> used = draft.group_names.find(mention.name);
      if (used && !mention.is_spelled_as_symbol()) {
        uses.back().push_back({*used, mention.source, mention.name});
      }
    }
  }
  for (const std::size_t position : definition_order(uses, "group", draft)) {
    Group& group = draft.groups[position];
    draft.attempt(*group.written[0].source, group.written[0].name.span, [&] {
      std::vector<Group::Member> members;
      std::unordered_set<Symbol> seen;
      for (const SymbolMention& mention : group.written) {
        const std::vector<Group::Member> more = members_of(mention, draft);
        draft.count_wires(more.size());
        std::ranges::copy_if(more, std::back_inserter(members), [&](const Group::Member& member) {
          return seen.insert(member.symbol).second;
        });
      }
      group.members = std::move(members);
    });
  }
}

/// The condition on a cell's own parameters. A cell that does not fit the pattern, which may have
/// integers and repeated variables, is not restricted.
Expr range_of(const PendingRange& range) {
  std::vector<Expr> parameter_of_variable;
  Expr fits = Expr::constant(1);
  for (std::uint32_t i = 0; i < range.pattern.size(); ++i) {
    if (range.pattern[i].variable_bound() > parameter_of_variable.size()) {
      parameter_of_variable.push_back(Expr::variable(i));
    }
    fits = both(fits,
                same_value(Expr::variable(i), substitute(range.pattern[i], parameter_of_variable)));
  }
  const Expr condition = substitute(range.condition, parameter_of_variable);
  return either(negation(fits), both(defined(condition), condition));
}

}  // namespace

void resolve_symbols(Draft& draft) {
  Document& document = draft.document;
  resolve_groups(draft);
  std::set<Symbol> values;
  for (const SymbolMention& mention : draft.values) {
    draft.values_failed |= !draft.attempt(*mention.source, mention.name.span, [&] {
      for (const Group::Member& member : members_of(mention, draft)) {
        values.insert(member.symbol);
      }
    });
  }
  document.values.assign(values.begin(), values.end());
  for (const PendingRange& range : draft.ranges) {
    const Token& name = range.symbol.name;
    draft.attempt(*range.symbol.source, name.span, [&] {
      const Symbol symbol = mentioned_symbol(name, range.pattern.size(), draft);
      if (range.pattern.empty()) {
        throw Fault(name.span, quoted(name) + " has no parameter, so it has no range");
      }
      Expr& condition = document.system.ranges.emplace(symbol, Expr::constant(1)).first->second;
      condition = both(condition, range_of(range));
      document.range_places[symbol] = range.symbol.source->locate(name.span);
    });
  }
}

}  // namespace joinable::inet
