#include "lib/reducer/machine.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace joinable::reducer {
namespace {

constexpr std::uint32_t waiting_fields = 3;

Tag rule_tag(Value value) { return is_number(value) ? 0 : tag_of(value); }

}  // namespace

Machine::Machine(Hooks hooks, std::optional<Symbol> immediate, Budget& budget)
    : hooks_(std::move(hooks)), immediate_(immediate), budget_(budget), heap_(budget) {
  grow_stack();
}

Machine::~Machine() { budget_.release(stack_.size() * sizeof(Value) + big_bytes_); }

Tag Machine::tag_for(Symbol symbol) {
  const auto [entry, is_new] =
      tags_.try_emplace(symbol, first_symbol_tag + 2 * static_cast<Tag>(symbols_.size()));
  if (is_new) {
    symbols_.push_back(symbol);
  }
  return entry->second;
}

Symbol Machine::symbol(Value value) const {
  return is_number(value) ? immediate_.value() : symbols_[(tag_of(value) - first_symbol_tag) / 2];
}

std::span<const Value> Machine::fields(Value cell) const {
  return {&heap_[address_of(cell)], size_of(tag_of(cell))};
}

Integer Machine::number(Value value) const {
  return is_small(value) ? Integer(small_value(value)) : bigs_[address_of(value)];
}

Value Machine::make_number(const Integer& number) {
  if (const auto word = number.to_int64(); word && fits_small(*word)) {
    return small(*word);
  }
  const std::uint64_t bytes = sizeof(Integer) + footprint(number);
  budget_.borrow(bytes);
  big_bytes_ += bytes;
  if (free_bigs_.empty()) {
    free_bigs_.push_back(static_cast<Address>(bigs_.size()));
    bigs_.emplace_back();
  }
  const Address place = free_bigs_.back();
  free_bigs_.pop_back();
  bigs_[place] = number;
  return tagged(big_tag, place);
}

Value Machine::pack(Tag tag, std::span<const Value> fields) {
  if (fields.empty()) {
    return tag;
  }
  const Address cell = heap_.allocate(static_cast<std::uint32_t>(fields.size()));
  std::ranges::copy(fields, &heap_[cell]);
  return tagged(tag, cell);
}

Value Machine::make_cell(Symbol symbol, std::span<const Value> fields) {
  return pack(tag_for(symbol), fields);
}

void Machine::release(Value value) {
  if (tag_of(value) == big_tag) {
    const std::uint64_t bytes =
        sizeof(Integer) + footprint(std::exchange(bigs_[address_of(value)], 0));
    budget_.release(bytes);
    big_bytes_ -= bytes;
    free_bigs_.push_back(address_of(value));
  } else if (is_cell(value) && size_of(tag_of(value)) > 0) {
    heap_.release(address_of(value), size_of(tag_of(value)));
  }
}

void Machine::grow_stack() {
  const std::size_t more = std::max<std::size_t>(stack_.size() / 4 * 2, 256);
  budget_.borrow(more * sizeof(Value));
  stack_.resize(stack_.size() + more);
}

void Machine::push(Value left, Value right) {
  if (depth_ == stack_.size()) {
    grow_stack();
  }
  stack_.data()[depth_++] = left;
  stack_.data()[depth_++] = right;
}

// Skipping the bound names at the head of `term` is what finds every loop: a name can only come to
// be bound to itself.
void Machine::bind(Value name, Value term) {
  assert(is_name(name) && heap_[address_of(name)] == unbound);
  while (tag_of(term) == name_tag && heap_[address_of(term)] != unbound) {
    heap_.release_name(std::exchange(term, heap_[address_of(term)]));
  }
  if (term == name) {
    heap_.release_name(name);
    ++loops_;
  } else {
    heap_[address_of(name)] = term;
  }
}

void Machine::connect(Value left, Value right) {
  if (is_name(left) && heap_[address_of(left)] == unbound) {
    bind(left, right);
  } else if (is_name(right) && heap_[address_of(right)] == unbound) {
    bind(right, left);
  } else {
    push(left, right);
  }
}

void Machine::run() {
  is_between_steps_ = false;
  while (const auto pair = execute()) {
    const std::uint64_t steps = budget_.steps();
    try {
      budget_.tick();
      interpret(*pair);
    } catch (const LimitError&) {
      // The interpreter changes the pair only after it has counted the step.
      if (budget_.steps() == steps) {
        push((*pair)[0], (*pair)[1]);
        is_between_steps_ = true;
      }
      throw;
    }
  }
  assert(depth_ == 0);
  is_between_steps_ = true;
  budget_.reserve(0);
}

std::optional<std::span<const Value>> Machine::unsolved() const {
  return is_between_steps_ ? std::optional(std::span<const Value>(stack_.data(), depth_))
                           : std::nullopt;
}

void Machine::clear() {
  heap_.clear();
  depth_ = 0;
  loops_ = 0;
  budget_.release(std::exchange(big_bytes_, 0));
  bigs_.clear();
  free_bigs_.clear();
}

void Machine::forget_rules() {
  table_ = {};
  blocks_.clear();
  rules_ = {};
}

Machine::Pair Machine::restore(const Block& block) {
  Pair pair{heap_[first_term], heap_[second_term]};
  const std::array starts{first_fields, second_fields(size_of(block.tags[0]))};
  for (const std::size_t side : {0, 1}) {
    if (const Tag tag = block.tags[side]; tag != 0) {
      terms_.assign(&heap_[starts[side]], &heap_[starts[side]] + size_of(tag));
      pair[side] = pack(tag, terms_);
    }
  }
  if (block.entry == Entry::call_right) {
    std::swap(pair[0], pair[1]);
  }
  return pair;
}

OrientedRule Machine::look_up(Pair pair) {
  const std::array tags{rule_tag(pair[0]), rule_tag(pair[1])};
  const std::uint64_t key = std::uint64_t{tags[0]} << 32 | tags[1];
  if (const auto known = rules_.find(key); known != rules_.end()) {
    return known->second;
  }
  const OrientedRule found = hooks_.find_rule(symbol(pair[0]), symbol(pair[1]));
  rules_.emplace(key, found);
  if (found.rule != nullptr && !hooks_.observe && !hooks_.inspect_step) {
    compile(tags, found);
  }
  return found;
}

void Machine::interpret(Pair pair) {
  assert(!is_name(pair[0]) && !is_name(pair[1]));
  if (tag_of(pair[0]) == waiting_tag) {
    resume(pair[0], pair[1]);
    return;
  }
  if (tag_of(pair[1]) == waiting_tag) {
    resume(pair[1], pair[0]);
    return;
  }
  const auto [rule, swapped] = look_up(pair);
  if (rule == nullptr) {
    hooks_.stuck(pair[0], pair[1], Obstacle::no_rule);
    return;
  }
  const Pair cells = swapped ? Pair{pair[1], pair[0]} : pair;
  if (hooks_.inspect_step) {
    hooks_.inspect_step(*rule, cells[0], cells[1]);
  }
  if (!gather_numbers(*rule, cells, pair)) {
    return;
  }
  Obstacle obstacle = Obstacle::no_rule;
  const Body* const body = choose(*rule, obstacle);
  if (body == nullptr) {
    hooks_.stuck(pair[0], pair[1], obstacle);
    return;
  }
  budget_.step();
  if (budget_.wants_sample()) {
    budget_.sample(body->rule ? Profile::Cause(*body->rule)
                              : std::pair(symbol(cells[0]), symbol(cells[1])));
  }
  if (hooks_.observe) {
    hooks_.observe(pair[0], pair[1]);
  }
  for (const Value cell : cells) {
    if (is_cell(cell)) {
      release(cell);
    }
  }
  for (const std::uint32_t field : rule->numbers) {
    release(fields_[field]);
  }
  assemble(*body, fields_, [&](Value left, Value right, bool is_last) {
    if (is_last && body->last_binds_right) {
      push(left, right);
    } else {
      connect(left, right);
    }
  });
}

void Machine::resume(Value waiting, Value arrival) {
  const Address cell = address_of(waiting);
  const Pair pair{heap_[cell], heap_[cell + 1]};
  heap_[static_cast<Address>(small_value(heap_[cell + 2]))] = arrival;
  heap_.release(cell, waiting_fields);
  push(pair[0], pair[1]);
}

bool Machine::gather_numbers(const PairRule& rule, Pair cells, Pair pair) {
  fields_.clear();
  std::uint32_t first_count = 0;
  for (const Value cell : cells) {
    first_count = static_cast<std::uint32_t>(fields_.size());
    if (is_number(cell)) {
      fields_.push_back(cell);
    } else {
      std::ranges::copy(fields(cell), std::back_inserter(fields_));
    }
  }
  for (const std::uint32_t field : rule.numbers) {
    const Address place = field < first_count ? address_of(cells[0]) + field
                                              : address_of(cells[1]) + field - first_count;
    Value& value = fields_[field];
    while (is_name(value) && heap_[address_of(value)] != unbound) {
      heap_.release_name(std::exchange(value, heap_[address_of(value)]));
      heap_[place] = value;
    }
    if (is_name(value)) {
      heap_[place] = small(0);
      bind(value, pack(waiting_tag, std::array{pair[0], pair[1], small(place)}));
      return false;
    }
    if (!is_number(value)) {
      hooks_.stuck(pair[0], pair[1], Obstacle::not_a_number);
      return false;
    }
  }
  variables_.resize(fields_.size());
  for (std::size_t field = 0; field < fields_.size(); ++field) {
    if (is_number(fields_[field])) {
      variables_[field] = number(fields_[field]);
    }
  }
  return true;
}

const Body* Machine::choose(const PairRule& rule, Obstacle& obstacle) {
  for (std::size_t at = 0; at < rule.cases.size();) {
    const Case& option = rule.cases[at];
    const auto verdict = draw(option.draws) ? value_of(option.guard) : std::nullopt;
    if (verdict &&
        (*verdict == 0 || (option.direct_number && !is_small(fields_[*option.direct_number])))) {
      at = option.otherwise;
    } else if (verdict && !option.body) {
      ++at;
    } else if (verdict && compute(*option.body)) {
      return &*option.body;
    } else {
      obstacle = Obstacle::division_by_zero;
      break;
    }
  }
  return nullptr;
}

std::optional<Integer> Machine::value_of(const Expr& expression) const {
  if (hooks_.inspect_expression) {
    hooks_.inspect_expression(expression, variables_);
  }
  return evaluate(expression, variables_);
}

bool Machine::draw(std::span<const Draw> draws) {
  for (const auto& [variable, bound, is_reached] : draws) {
    variables_.resize(std::max<std::size_t>(variables_.size(), variable + 1));
    if (evaluate(is_reached, variables_) == Integer(0)) {
      continue;
    }
    const auto size = value_of(bound);
    if (!size || *size == 0) {
      return false;
    }
    variables_[variable] = Integer(hooks_.random()) % *size;
  }
  return true;
}

bool Machine::compute(const Body& body) {
  if (!draw(body.draws)) {
    return false;
  }
  results_.clear();
  for (const Expr& expression : body.numbers) {
    auto value = value_of(expression);
    if (!value) {
      return false;
    }
    results_.push_back(std::move(*value));
  }
  return true;
}

template <class Equate>
void Machine::assemble(const Body& body, std::span<const Value> fields, const Equate& equate) {
  loops_ += body.loops;
  wires_.assign(body.wires, unbound);
  terms_.clear();
  for (const Item& item : body.items) {
    switch (item.kind) {
      case Item::Kind::field:
        terms_.push_back(fields[item.index]);
        break;
      case Item::Kind::wire:
        if (wires_[item.index] == unbound) {
          wires_[item.index] = heap_.new_name();
        }
        terms_.push_back(wires_[item.index]);
        break;
      case Item::Kind::number:
        terms_.push_back(make_number(results_[item.index]));
        break;
      case Item::Kind::cell: {
        const std::size_t first = terms_.size() - field_count(item.symbol);
        const Value cell = make_cell(item.symbol, std::span(terms_).subspan(first));
        terms_.resize(first);
        terms_.push_back(cell);
        break;
      }
      case Item::Kind::equation:
        assert(terms_.size() == 2);
        equate(terms_[0], terms_[1], &item == &body.items.back());
        terms_.clear();
        break;
    }
  }
}

bool Machine::build(const Body& body, std::span<const Value> fields,
                    const std::function<void(Value, Value)>& equate) {
  if (!compute(body)) {
    return false;
  }
  assemble(body, fields, [&](Value left, Value right, bool /*is_last*/) { equate(left, right); });
  return true;
}

}  // namespace joinable::reducer
