#include "lib/formats/inpla/trial.hpp"

#include <algorithm>
#include <string>

#include "lib/base/machine_words.hpp"
#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/flaws.hpp"

namespace joinable::inpla {

void TrialWatch::stop_if(bool may_differ) {
  if (may_differ) {
    throw Stop();
  }
}

void TrialWatch::spend(std::uint64_t work) {
  work_ += work;
  stop_if(work_ + globals_.terms_walked() > most_work_);
}

bool TrialWatch::is_bound(Value name) const {
  return machine_.heap()[reducer::address_of(name)] != reducer::unbound;
}

void TrialWatch::before_statement(const std::optional<Flaw>& flaw) {
  stop_if(flaw && flaw->reach == Flaw::Reach::program);
  spend(1);
}

void TrialWatch::before_net(const NetStatement& net) {
  stop_if(has_torn_wire_ || (net.flaw && net.flaw->reach != Flaw::Reach::draws));
  net_ = &net;
  open_names_.clear();
  std::size_t older = 0;
  for (const std::string& name : net.globals) {
    if (const std::optional<Value> value = globals_.find(name)) {
      stop_if(globals_.entry(*value)->ends > 1);
      ++older;
      if (!is_bound(*value)) {
        open_names_.insert(*value);
      }
    } else {
      stop_if(++names_made_ > most_global_names);
    }
    stop_if(agents_.find(name).has_value());
  }
  may_close_cycle_ = older > 1;
  stop_if(std::ranges::any_of(
      net.unsafe_heads, [&](const std::string& name) { return globals_.find(name).has_value(); }));
}

// Inpla puts the term in the place of an open name, which it looks for only under other names.
void TrialWatch::before_taking_up(Value name) {
  stop_if(open_names_.contains(name) && (is_bound(name) || !globals_.referrer(name)));
  spend(1);
}

bool TrialWatch::lies_on_cycle(Value name) const {
  const reducer::Heap& heap = machine_.heap();
  bool comes_back = heap[reducer::address_of(name)] == name;
  globals_.walk(name, [&](Value term) {
    comes_back = comes_back ||
                 (reducer::is_name(term) && heap[reducer::address_of(term)] == name) ||
                 (reducer::is_cell(term) && std::ranges::count(machine_.fields(term), name) > 0);
  });
  return comes_back;
}

// Inpla's search for a name never leaves a cycle.
void TrialWatch::after_net() {
  if (may_close_cycle_) {
    for (const Value name : globals_.all()) {
      stop_if(lies_on_cycle(name));
      spend(1);
    }
  }
}

// Inpla may free a wire whose other end is still in use.
void TrialWatch::before_freeing(Value name) {
  std::unordered_set<Value> single_ends;
  globals_.walk(name, [&](Value term) {
    const Globals::Entry* global = globals_.entry(term);
    if (reducer::is_name(term) && !is_bound(term) && (global == nullptr || global->ends > 1) &&
        single_ends.erase(term) == 0) {
      single_ends.insert(term);
    }
  });
  has_torn_wire_ = has_torn_wire_ || !single_ends.empty();
  spend(1);
}

void TrialWatch::before_choice(Symbol left, Symbol right, const Choice& choice) const {
  const std::optional<Flaw>& flaw = choice.definition.flaw;
  stop_if(flaw && flaw->reach != Flaw::Reach::draws);
  stop_if(choice.origin == Choice::Origin::wildcard && choice.swapped &&
          !finds_wildcard_on_the_right(right, left, agents_));
  stop_if(built_in_may_differ(left, right, table_, agents_, *net_, true) ||
          built_in_may_differ(right, left, table_, agents_, *net_, true));
  // Each half of a Merger is an agent like any other to Dup, Eraser and wildcards.
  for (const auto& [half, list] : {std::pair(left, right), std::pair(right, left)}) {
    stop_if(half == merging_agent() && !is_nil(list) && !is_cons(list));
  }
}

void TrialWatch::before_step(const reducer::PairRule& rule, Value first, Value second) {
  const auto fields_of = [&](const Value& term) {
    return reducer::is_cell(term) ? machine_.fields(term) : std::span(&term, 1);
  };
  const std::span<const Value> own = fields_of(first);
  for (const std::uint32_t field : rule.numbers) {
    stop_if(!reducer::is_small(field < own.size() ? own[field]
                                                  : fields_of(second)[field - own.size()]));
  }
  if (const Symbol agent = machine_.symbol(first);
      is_percent(agent) && is_tuple(machine_.symbol(second)) && !fields_of(second).empty()) {
    const Value ports = fields_of(second).front();
    stop_if(built_in_may_differ(agent, machine_.symbol(second), table_, agents_, *net_,
                                reducer::is_cell(ports)));
  }
  std::size_t size = 0;
  for (const reducer::Case& option : rule.cases) {
    size = std::max(size, option.body ? option.body->items.size() : 0);
  }
  spend(rule.cases.size() + size);
}

std::uint64_t TrialWatch::before_computing(const Expr& expr, std::span<const Integer> variables) {
  std::uint64_t size = 1;
  for (const Expr& operand : expr.operands()) {
    size += before_computing(operand, variables);
  }
  if (may_overflow(expr.op())) {
    stop_if(!fits_word(evaluate(expr, variables).value_or(0)));
  }
  spend(may_overflow(expr.op()) ? size : 1);
  return size;
}

}  // namespace joinable::inpla
