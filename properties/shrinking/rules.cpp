// A rule shrinks in its branches, its guards and its right sides, and by the loops of its left
// side. The cells of the left side stay, and with them the interface and the variables.
#include "properties/shrinking/rules.hpp"

#include "properties/sampling/rules.hpp"
#include "properties/shrinking/nets.hpp"

namespace joinable::shrinking {
namespace {

Shrinks<Branch> smaller_branches(const RuleShapes& shapes, const Branch& branch) {
  Shrinks<Branch> shrinks;
  if (!branch.guard.is_constant()) {
    shrinks.emplace_back([branch] { return Branch{Expr::constant(1), branch.right}; });
    for (const Expr& operand : branch.guard.operands()) {
      shrinks.emplace_back([branch, operand] { return Branch{operand, branch.right}; });
    }
  }
  add_wrapped(shrinks, smaller_sums(branch.right), [shapes, guard = branch.guard](const Sum& sum) {
    return shapes.sums || !sum.empty() ? std::optional(Branch{guard, sum}) : std::nullopt;
  });
  return shrinks;
}

/// Lists that lack an item, as long as one is left, and then lists with one item shrunk.
template <class Item, class Shrink>
Shrinks<std::vector<Item>> smaller_lists(const std::vector<Item>& items, Shrink shrink) {
  auto shrinks = items.size() > 1 ? without_one(items) : Shrinks<std::vector<Item>>();
  const auto shared = std::make_shared<const std::vector<Item>>(items);
  for (std::size_t i = 0; i < items.size(); ++i) {
    add_wrapped(shrinks, shrink(items[i]), [shared, i](const Item& item) {
      std::vector<Item> changed = *shared;
      changed[i] = item;
      return changed;
    });
  }
  return shrinks;
}

}  // namespace

Shrinks<Rule> smaller_rules(const NetFamily& family, const RuleShapes& shapes, const Rule& rule) {
  Shrinks<Rule> shrinks;
  const Context& left = rule.left();
  add_wrapped(shrinks,
              smaller_lists(rule.branches(),
                            [&](const Branch& branch) { return smaller_branches(shapes, branch); }),
              [&family, left](const std::vector<Branch>& branches) {
                Rule smaller(left, branches);
                return sampling::respects(family, smaller) ? std::optional(smaller) : std::nullopt;
              });
  if (!left.net().loops().empty() && !left.net().cells().empty()) {
    shrinks.emplace_back([left, branches = rule.branches()] {
      return Rule(Context(without_loops(left.net()), left.interface()), branches);
    });
  }
  return shrinks;
}

Shrinks<System> smaller_systems(const NetFamily& family, const RuleShapes& shapes,
                                const System& system) {
  Shrinks<System> shrinks;
  add_wrapped(shrinks,
              smaller_lists(system.rules,
                            [&](const Rule& rule) { return smaller_rules(family, shapes, rule); }),
              [&family](const std::vector<Rule>& rules) {
                System smaller = sampling::empty_system(family);
                smaller.rules = rules;
                return smaller;
              });
  return shrinks;
}

}  // namespace joinable::shrinking
