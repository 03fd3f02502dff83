// The machine's memory: one array of words, which grows and may move, so all addresses are offsets.
// Its first words are the heads of the free lists and the registers of compiled code, which thus
// needs one base pointer for everything. A free block holds the address of the next in its first
// word.
#pragma once

#include <cstdlib>
#include <memory>
#include <unordered_map>
#include <vector>

#include "lib/reducer/budget.hpp"
#include "lib/reducer/value.hpp"

namespace joinable::reducer {

/// An array of words that the allocator can extend without copying or touching it.
class Words {
 public:
  [[nodiscard]] Value* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Throws LimitError if the system has no more memory.
  void resize(std::size_t size);

 private:
  struct Free {
    void operator()(Value* words) const { std::free(words); }
  };
  std::unique_ptr<Value, Free> data_;
  std::size_t size_ = 0;
};

class Heap {
 public:
  /// Cells with up to this many fields have instructions of their own.
  static constexpr std::uint32_t narrow = 5;
  /// The head of the list of free names. That of the narrow cells with n fields is the word n.
  static constexpr Address free_names = 0;
  /// The head of the list of global names that have been used up.
  static constexpr Address spent_globals = narrow + 1;
  static constexpr Address first_register = 8;
  static constexpr Address register_end = 512;

  explicit Heap(Budget& budget);
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap() { budget_.release(std::uint64_t{top_} * sizeof(Value)); }

  /// Pointers and references into the heap last until the next allocation.
  [[nodiscard]] Value* words() const { return words_.data(); }
  [[nodiscard]] Value& operator[](Address address) const { return words()[address]; }
  [[nodiscard]] std::size_t size() const { return top_; }

  /// A word that `clear` leaves alone.
  Address allocate_permanent();
  /// Frees all cells and names at once. What lies below the last permanent word is lost.
  void clear();

  /// The head of the free list for cells with `fields` fields, at least one.
  Address list_for(std::uint32_t fields);
  Address allocate(std::uint32_t fields) { return take(list_for(fields), fields); }
  void release(Address cell, std::uint32_t fields) { give(list_for(fields), cell); }
  Value new_name(Tag tag = name_tag);
  void release_name(Value name) {
    give(tag_of(name) == name_tag ? free_names : spent_globals, address_of(name));
  }
  /// Fills an empty free list.
  void refill(Address list, std::uint32_t fields);

  /// The global names that were used up since the last call. Their words are free from now on.
  std::vector<Address> take_spent_globals();
  /// Every name that is in use, global or not.
  [[nodiscard]] std::vector<Address> live_names() const;

 private:
  static constexpr std::uint32_t block_words = 512;

  Address take(Address list, std::uint32_t fields);
  void give(Address list, Address block) const {
    (*this)[block] = (*this)[list];
    (*this)[list] = block;
  }
  Address extend(std::uint32_t words);

  Budget& budget_;
  Words words_;
  Address top_ = 0;
  Address permanent_end_ = register_end;
  std::unordered_map<std::uint32_t, Address> wide_lists_;
  std::vector<Address> name_blocks_;
};

}  // namespace joinable::reducer
