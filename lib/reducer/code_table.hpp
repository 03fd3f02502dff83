// Finds compiled code by the way in and the tags of two terms. It is a hash table with linear
// probing, kept a quarter full, because a lookup is part of many interactions and has to be a
// handful of instructions without a call.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "lib/reducer/code.hpp"

namespace joinable::reducer {

class CodeTable {
 public:
  /// Null if there is none. The tag of a small integer is 0.
  [[nodiscard]] const Instruction* find(Entry entry, Tag first, Tag second) const {
    return slots_[position(key(entry, first, second))].code;
  }

  void add(const Block& block) {
    if (4 * ++count_ > slots_.size()) {
      mask_ = 2 * mask_ + 1;
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(mask_ + 1))) {
        if (slot.code != nullptr) {
          slots_[position(slot.key)] = slot;
        }
      }
    }
    const std::uint64_t added = key(block.entry, block.tags[0], block.tags[1]);
    slots_[position(added)] = {added, block.code.data()};
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    const Instruction* code = nullptr;
  };

  /// Tags are even, which leaves two bits for the entry.
  static std::uint64_t key(Entry entry, Tag first, Tag second) {
    const auto bits = static_cast<Tag>(entry);
    return std::uint64_t{first | (bits & 1)} << 32 | second | bits >> 1;
  }

  /// The slot that has `wanted`, or the empty one where it belongs.
  [[nodiscard]] std::size_t position(std::uint64_t wanted) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    std::size_t at = (wanted * golden_ratio >> 36) & mask_;
    while (slots_[at].key != wanted && slots_[at].code != nullptr) {
      at = (at + 1) & mask_;
    }
    return at;
  }

  std::size_t mask_ = 255;
  std::vector<Slot> slots_ = std::vector<Slot>(mask_ + 1);
  std::size_t count_ = 0;
};

}  // namespace joinable::reducer
