// Inpla never checks an `int` port. One whose contents a rule only passes on or drops therefore
// works with any term, and programs that rely on that must run.
#include <algorithm>
#include <utility>

#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {
namespace {

using reducer::Item;

void note_variables(const Expr& expression, std::vector<bool>& is_read) {
  if (expression.op() == Op::variable && expression.index() < is_read.size()) {
    is_read[expression.index()] = true;
  }
  for (const Expr& operand : expression.operands()) {
    note_variables(operand, is_read);
  }
}

}  // namespace

void pass_unread_integers(Definition& definition) {
  reducer::PairRule& rule = definition.rule;
  std::vector<bool> is_read(definition.field_names.size());
  const auto is_field = [&](const Expr& number) {
    return number.op() == Op::variable && std::ranges::binary_search(rule.numbers, number.index());
  };
  for (const reducer::Case& option : rule.cases) {
    note_variables(option.guard, is_read);
    for (const auto& draw : option.body ? option.body->draws : option.draws) {
      note_variables(draw.bound, is_read);
    }
    if (!option.body) {
      continue;
    }
    std::vector<int> passes(is_read.size());
    for (const Expr& number : option.body->numbers) {
      is_field(number) ? void(++passes[number.index()]) : note_variables(number, is_read);
    }
    for (const std::uint32_t field : rule.numbers) {
      // A dropped port is not freed, as in Inpla. The integer of the active pair itself is.
      const bool is_port = std::ranges::count(definition.int_ports, field, &IntPort::field) > 0;
      is_read[field] = is_read[field] || passes[field] > 1 || (passes[field] == 0 && !is_port);
    }
  }
  for (reducer::Case& option : rule.cases) {
    if (!option.body) {
      continue;
    }
    const std::vector<Expr> numbers = std::exchange(option.body->numbers, {});
    for (const Item& item : std::exchange(option.body->items, {})) {
      if (item.kind != Item::Kind::number) {
        option.body->add(item);
      } else if (const Expr& number = numbers[item.index];
                 is_field(number) && !is_read[number.index()]) {
        option.body->field(number.index());
      } else {
        option.body->number(number);
      }
    }
  }
  std::erase_if(rule.numbers, [&](std::uint32_t field) { return !is_read[field]; });
}

}  // namespace joinable::inpla
