// A term of the machine in one word.
//
// An odd word is an integer of 63 bits. In an even word the high half is an address in the heap and
// the low half a tag: twice the code of a symbol, or one of the reserved tags. So a cell has no
// header, a cell without fields takes no memory, and finding a rule reads neither cell.
//
// A name is a wire between two places that are not principal ports. It is one word of the heap,
// empty until one end binds a term to it; the other end then takes the term and frees the word.
#pragma once

#include <cstdint>

namespace joinable::reducer {

using Value = std::uint64_t;
using Address = std::uint32_t;
using Tag = std::uint32_t;

inline constexpr Value unbound = 0;

inline constexpr Tag name_tag = 0;
/// A name that the machine's owner knows and can look at.
inline constexpr Tag global_tag = 2;
/// An integer of more than 63 bits; its address is a position in a table.
inline constexpr Tag big_tag = 4;
/// An active pair that waits for an integer. Its fields are the two cells and the place to fill.
inline constexpr Tag waiting_tag = 6;
inline constexpr Tag first_symbol_tag = 8;

constexpr Value tagged(Tag tag, Address address) { return Value{address} << 32 | tag; }
constexpr Tag tag_of(Value value) { return static_cast<Tag>(value); }
constexpr Address address_of(Value value) { return static_cast<Address>(value >> 32); }

constexpr bool is_small(Value value) { return (value & 1) != 0; }
constexpr bool is_number(Value value) { return is_small(value) || tag_of(value) == big_tag; }
constexpr bool is_name(Value value) { return (tag_of(value) & ~global_tag) == 0; }
constexpr bool is_cell(Value value) {
  return !is_small(value) && tag_of(value) >= first_symbol_tag;
}

constexpr Value small(std::int64_t number) { return static_cast<Value>(number) << 1 | 1; }
constexpr std::int64_t small_value(Value value) { return static_cast<std::int64_t>(value) >> 1; }
constexpr bool fits_small(std::int64_t number) { return small_value(small(number)) == number; }

}  // namespace joinable::reducer
