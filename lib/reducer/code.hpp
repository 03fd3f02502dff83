// The instructions that rules are compiled to.
//
// A rule's code first moves the fields of the active pair into registers and frees both cells, then
// tests and computes, and only then builds. So whatever it cannot finish (an overflow, an integer
// that has not arrived) is found while the pair can still be put back for the interpreter.
//
// Most rules end in an equation between a new cell and something else. `call` does not build that
// cell: it leaves the fields in the registers where the next rule expects them, and jumps there.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lib/reducer/heap.hpp"
#include "lib/reducer/pair_rule.hpp"

namespace joinable::reducer {

/// An operation that has a variant for each narrow number of fields takes this many opcodes.
inline constexpr std::uint16_t narrow_sizes = Heap::narrow + 1;

/// `subject` and `in` are addresses of registers or constants.
enum Opcode : std::uint8_t {
  /// Unpacks both cells; by the fields of the first, then of the second.
  op_enter = 0,
  /// The same, then gives up unless `in[0..3]` hold small integers.
  op_enter_checked = op_enter + narrow_sizes * narrow_sizes,
  /// subject = a cell of `tag` over `in`.
  op_make = op_enter_checked + narrow_sizes * narrow_sizes,
  /// Such a cell ~ subject, and subject ~ such a cell.
  op_link_cell = op_make + narrow_sizes,
  op_link_to_cell = op_link_cell + narrow_sizes,
  /// The last equation, between such a cell and subject.
  op_call = op_link_to_cell + narrow_sizes,
  /// Unpacks the `tag` fields of the cell in[0] to subject onwards; `extra` is its free list.
  op_unpack_wide = op_call + narrow_sizes,
  /// subject = a cell of `tag` with in[0] fields, yet to be stored; `extra` is its free list.
  op_allocate_wide,
  /// The field `tag` of subject = in[0].
  op_store,
  /// One or two new names, from subject onwards.
  op_name,
  op_two_names,
  /// in[0] ~ in[1]; the same as the last equation; and as one that binds the right name first.
  op_link,
  op_link_last,
  op_solve,
  /// Ends a rule that has no equation.
  op_done,
  /// subject = in[0], or in[0] with in[1].
  op_move,
  op_add,
  op_subtract,
  op_multiply,
  op_divide,
  op_remainder,
  /// Jump if in[0] and in[1] compare so.
  op_jump_less,
  op_jump_less_equal,
  op_jump_equal,
  op_jump_not_equal,
  op_jump_unless_small,
  /// Gives up unless `in[0..3]` hold small integers, or unless `in[0]` does.
  op_check,
  op_check_one,
  op_give_up,
  opcode_count
};

/// How control reaches a rule's code.
enum class Entry : std::uint8_t {
  /// With both cells in the heap.
  pair,
  /// By `call`, with the first cell in registers; it was on the left, or on the right.
  call_left,
  call_right
};

/// Recognises the small integers, or the cells of one symbol; at first, nothing.
struct TagTest {
  Tag mask = 0;
  Tag tag = 1;

  static TagTest of(Value term) {
    return is_small(term) ? TagTest{1, 1} : TagTest{~Tag{0}, tag_of(term)};
  }
  [[nodiscard]] bool fits(Value term) const { return (tag_of(term) & mask) == tag; }
};

struct Instruction;

/// The rule that came next last time, and the terms that it was for. Using it again saves the look
/// into the table, and lets the processor start on that rule before the terms have even been
/// loaded, since only a predicted branch depends on them.
struct Guess {
  const Instruction* code = nullptr;
  TagTest first;
  TagTest second;
};

struct Instruction {
  std::uint16_t op = op_done;
  /// For `call`.
  Entry entry = Entry::pair;
  std::uint32_t tag = 0;
  Address subject = 0;
  /// For an instruction that may give up, the number of its block.
  std::uint32_t extra = 0;
  std::array<Address, Heap::narrow> in{};
  /// The code that carries out `op`.
  const void* handler = nullptr;

  /// The rule for the instruction's own last equation; for a jump, where it goes.
  mutable Guess own;
  /// The rule for the equation taken from the stack when the instruction's own gave no work.
  mutable Guess popped;
};

/// The registers that hold the two terms of the active pair, and the fields of the first.
inline constexpr Address first_term = Heap::first_register;
inline constexpr Address second_term = first_term + 1;
inline constexpr Address first_fields = second_term + 1;
/// Where the fields of the second cell start, given how many the first has.
constexpr Address second_fields(std::uint32_t first_count) {
  return first_fields + (first_count > Heap::narrow ? first_count : Heap::narrow);
}

/// The code of one rule for one way in. The tag of an integer is 0.
struct Block {
  Entry entry = Entry::pair;
  std::array<Tag, 2> tags{};
  std::vector<Instruction> code;
};

}  // namespace joinable::reducer
