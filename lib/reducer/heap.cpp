#include "lib/reducer/heap.hpp"

#include <algorithm>
#include <cassert>

namespace joinable::reducer {

void Words::resize(std::size_t size) {
  Value* const old = data_.release();
  auto* const moved = static_cast<Value*>(std::realloc(old, size * sizeof(Value)));
  if (moved == nullptr) {
    data_.reset(old);
    throw LimitError("the memory that the system grants");
  }
  data_.reset(moved);
  size_ = size;
}

Heap::Heap(Budget& budget) : budget_(budget) {
  extend(register_end);
  std::fill_n(words(), register_end, 0);
}

Address Heap::allocate_permanent() {
  const Address word = extend(1);
  permanent_end_ = top_;
  return word;
}

void Heap::clear() {
  budget_.release(std::uint64_t{top_ - permanent_end_} * sizeof(Value));
  top_ = permanent_end_;
  std::fill_n(words(), first_register, 0);
  for (const auto& [fields, list] : wide_lists_) {
    (*this)[list] = 0;
  }
  name_blocks_.clear();
}

Address Heap::list_for(std::uint32_t fields) {
  if (fields <= narrow) {
    return fields;
  }
  if (const auto found = wide_lists_.find(fields); found != wide_lists_.end()) {
    return found->second;
  }
  const Address list = allocate_permanent();
  (*this)[list] = 0;
  wide_lists_.emplace(fields, list);
  return list;
}

Value Heap::new_name(Tag tag) {
  const Address name = take(free_names, 1);
  (*this)[name] = unbound;
  return tagged(tag, name);
}

void Heap::refill(Address list, std::uint32_t fields) {
  assert((*this)[list] == 0 && fields > 0);
  const std::uint32_t count = std::max(block_words / fields, 1U);
  const Address block = extend(count * fields);
  if (list == free_names) {
    name_blocks_.push_back(block);
  }
  for (std::uint32_t at = count; at-- > 0;) {
    give(list, block + at * fields);
  }
}

std::vector<Address> Heap::take_spent_globals() {
  std::vector<Address> spent;
  while ((*this)[spent_globals] != 0) {
    spent.push_back(take(spent_globals, 1));
    give(free_names, spent.back());
  }
  return spent;
}

std::vector<Address> Heap::live_names() const {
  std::vector<bool> is_free(top_);
  for (const Address list : {free_names, spent_globals}) {
    for (Value name = words()[list]; name != 0; name = words()[name]) {
      is_free[name] = true;
    }
  }
  std::vector<Address> live;
  for (const Address block : name_blocks_) {
    for (Address name = block; name < block + block_words; ++name) {
      if (!is_free[name]) {
        live.push_back(name);
      }
    }
  }
  return live;
}

Address Heap::take(Address list, std::uint32_t fields) {
  if ((*this)[list] == 0) {
    refill(list, fields);
  }
  const auto block = static_cast<Address>((*this)[list]);
  (*this)[list] = (*this)[block];
  return block;
}

Address Heap::extend(std::uint32_t words) {
  if (words > UINT32_MAX - top_) {
    throw LimitError("the 32 GiB that the reducer can address");
  }
  budget_.borrow(std::uint64_t{words} * sizeof(Value));
  const Address block = top_;
  top_ += words;
  if (top_ > words_.size()) {
    words_.resize(std::size_t{top_} + top_ / 2);
  }
  return block;
}

}  // namespace joinable::reducer
