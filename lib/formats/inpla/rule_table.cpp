#include "lib/formats/inpla/rule_table.hpp"

#include <algorithm>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/built_in.hpp"

namespace joinable::inpla {
namespace {

Definition instantiate(const Definition& wildcard, Symbol agent) {
  Definition instance = wildcard;
  instance.second = agent;
  const std::uint32_t whole = wildcard.first.arity();
  instance.field_names.pop_back();
  for (std::uint32_t port = 1; port <= agent.arity(); ++port) {
    std::string name = wildcard.field_names.back() + std::to_string(port);
    while (std::ranges::find(wildcard.field_names, name) != wildcard.field_names.end()) {
      name += '\'';
    }
    instance.field_names.push_back(std::move(name));
  }
  for (reducer::Case& option : instance.rule.cases) {
    if (!option.body) {
      continue;
    }
    for (const reducer::Item& item : std::exchange(option.body->items, {})) {
      if (item.kind != reducer::Item::Kind::field || item.index != whole) {
        option.body->add(item);
        continue;
      }
      for (std::uint32_t port = 0; port < agent.arity(); ++port) {
        option.body->field(whole + port);
      }
      option.body->cell(agent);
    }
  }
  return instance;
}

std::pair<Symbol, std::optional<Symbol>> table_key(Symbol a, std::optional<Symbol> b) {
  return b && *b < a ? std::pair(*b, std::optional(a)) : std::pair(a, b);
}

}  // namespace

const Definition* RuleTable::written(Symbol a, std::optional<Symbol> b, std::size_t time) const {
  const auto found = histories_.find(table_key(a, b));
  if (found == histories_.end()) {
    return nullptr;
  }
  const auto later = std::ranges::lower_bound(found->second, time, {}, &History::value_type::first);
  return later == found->second.begin() ? nullptr : std::prev(later)->second;
}

const Definition* RuleTable::define(const Definition& definition) {
  const Definition* old = written(definition.first, definition.second, at_end);
  histories_[table_key(definition.first, definition.second)].emplace_back(definition_count_++,
                                                                          &definition);
  return old;
}

bool RuleTable::is_in_force(const Definition& definition) const {
  return &definition == written(definition.first, definition.second, at_end);
}

Choice RuleTable::choose(Symbol left, Symbol right, std::size_t time) const {
  if (const Definition* rule = written(left, right, time)) {
    // Between two cells of one agent, Inpla matches the left with the second pattern.
    return {Choice::Origin::program, *rule, rule->second == left};
  }
  for (const bool swapped : {false, true}) {
    const Symbol agent = swapped ? right : left;
    const Symbol other = swapped ? left : right;
    if (auto rule = built_in_rule(agent, other, agents_, copies_integers_)) {
      return {Choice::Origin::built_in, std::move(*rule), swapped};
    }
    if (agent == merger_agent() && other == tuple_agent(2)) {
      break;
    }
    if (const Definition* wildcard = written(agent, std::nullopt, time);
        wildcard != nullptr && other != integer_agent()) {
      return {Choice::Origin::wildcard, instantiate(*wildcard, other), swapped};
    }
  }
  return {};
}

bool RuleTable::depends_on_side(Symbol a, Symbol b, std::size_t time) const {
  const Choice one = choose(a, b, time);
  const Choice other = choose(b, a, time);
  return (one.origin == Choice::Origin::wildcard || other.origin == Choice::Origin::wildcard) &&
         (one.swapped == other.swapped || one.origin != other.origin);
}

}  // namespace joinable::inpla
