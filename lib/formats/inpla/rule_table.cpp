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

}  // namespace

const Definition* RuleTable::define(const Definition& definition) {
  return std::exchange(definition.second ? pairs_[std::minmax(definition.first, *definition.second)]
                                         : wildcards_[definition.first],
                       &definition);
}

bool RuleTable::is_in_force(const Definition& definition) const {
  return &definition == (definition.second
                             ? pairs_.at(std::minmax(definition.first, *definition.second))
                             : wildcards_.at(definition.first));
}

Choice RuleTable::choose(Symbol left, Symbol right) const {
  if (const auto found = pairs_.find(std::minmax(left, right)); found != pairs_.end()) {
    // Between two cells of one agent, Inpla matches the left with the second pattern.
    return {Choice::Origin::program, *found->second, found->second->second == left};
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
    if (has_wildcard(agent) && other != integer_agent()) {
      return {Choice::Origin::wildcard, instantiate(*wildcards_.at(agent), other), swapped};
    }
  }
  return {};
}

}  // namespace joinable::inpla
