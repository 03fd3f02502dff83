#include "lib/formats/inpla/globals.hpp"

#include <algorithm>
#include <utility>

namespace joinable::inpla {

using reducer::address_of;

std::optional<Value> Globals::find(const std::string& name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? std::nullopt : std::optional(found->second);
}

const Globals::Entry* Globals::entry(Value term) const {
  if (reducer::tag_of(term) != reducer::global_tag) {
    return nullptr;
  }
  const auto found = entries_.find(address_of(term));
  return found == entries_.end() ? nullptr : &found->second;
}

std::optional<Value> Globals::add_end(const std::string& name) {
  const auto [found, is_new] = names_.try_emplace(name);
  if (is_new) {
    found->second = machine_.heap().new_name(reducer::global_tag);
    entries_[address_of(found->second)] = {name, 0};
    ages_.try_emplace(name, ages_.size());
  }
  const bool has_room = ++entries_.at(address_of(found->second)).ends <= 2;
  return has_room ? std::optional(found->second) : std::nullopt;
}

void Globals::forget(Value name) {
  if (const Entry* known = entry(name)) {
    names_.erase(known->name);
    entries_.erase(address_of(name));
  }
}

void Globals::collect() {
  for (const reducer::Address spent : machine_.heap().take_spent_globals()) {
    forget(reducer::tagged(reducer::global_tag, spent));
  }
}

// Inpla keeps names in 127 chains, by the sum of their first, middle and last character, with the
// newest first in each chain.
std::pair<int, std::size_t> Globals::rank(Value value) const {
  const std::string& name = entry(value)->name;
  return {(name.front() + name[(name.size() - 1) / 2] + name.back()) % 127,
          ages_.size() - ages_.at(name)};
}

std::vector<Value> Globals::all() const {
  std::vector<Value> result;
  result.reserve(names_.size());
  for (const auto& [name, value] : names_) {
    result.push_back(value);
  }
  std::ranges::sort(result, {}, [&](Value value) { return rank(value); });
  return result;
}

// A bound name stands in at most one term, so the only cycle that a walk can meet is through the
// name at which it starts.
void Globals::walk(Value name, const std::function<void(Value)>& visit) const {
  const reducer::Heap& heap = machine_.heap();
  for (std::vector<Value> open{heap[address_of(name)]}; !open.empty();) {
    const Value term = open.back();
    open.pop_back();
    ++terms_walked_;
    if (term == reducer::unbound || term == name) {
      continue;
    }
    if (reducer::is_name(term)) {
      open.push_back(heap[address_of(term)]);
    } else if (reducer::is_cell(term)) {
      std::ranges::copy(machine_.fields(term), std::back_inserter(open));
    }
    visit(term);
  }
}

std::optional<Value> Globals::referrer(Value name) const {
  if (machine_.heap()[address_of(name)] != reducer::unbound && entry(name)->ends == 1) {
    return std::nullopt;
  }
  std::optional<Value> last;
  for (const auto& other : names_) {
    walk(other.second, [&](Value term) {
      if (term == name && (!last || rank(*last) < rank(other.second))) {
        last = other.second;
      }
    });
  }
  return last;
}

// What may still have an end elsewhere is left in the heap, where that end can use it.
void Globals::free(Value name) {
  reducer::Heap& heap = machine_.heap();
  const bool is_bound = heap[address_of(name)] != reducer::unbound;
  if (is_bound && entry(name)->ends == 1) {
    walk(name, [&](Value term) {
      if (!reducer::is_name(term)) {
        machine_.release(term);
      } else if (heap[address_of(term)] != reducer::unbound) {
        heap.release_name(term);
      } else if (entry(term) != nullptr && --entries_.at(address_of(term)).ends == 0) {
        forget(term);
      }
    });
    heap.release_name(name);
  }
  forget(name);
  collect();
}

}  // namespace joinable::inpla
