// The threaded code that runs compiled rules. It is one function, so that the machine's state stays
// in the processor's registers and each instruction jumps straight to the next. Instructions that
// handle cells come in one variant for each number of fields, which leaves them without loops.
#include <utility>

#include "lib/reducer/machine.hpp"

namespace joinable::reducer {

/// The state that every instruction needs, copied out of the machine.
struct Processor {
  Machine& machine;
  Value* words = machine.heap_.words();
  Value* top = machine.stack_.data() + machine.depth_;

  [[gnu::always_inline]] Value& slot(Value name) const { return words[name >> 32]; }
  [[gnu::always_inline]] bool is_unbound(Value term) const {
    return is_name(term) && slot(term) == unbound;
  }

  [[gnu::always_inline]] Value take(Address list, std::uint32_t size) {
    if (words[list] == 0) [[unlikely]] {
      machine.heap_.refill(list, size);
      words = machine.heap_.words();
    }
    const Value block = words[list];
    const Value next = words[block];
    words[list] = next;
    // After a while a free list is in no order, so the processor cannot foresee its next block.
    __builtin_prefetch(words + next);
    return block;
  }
  [[gnu::always_inline]] void give(Address list, Value block) const {
    words[block] = words[list];
    words[list] = block;
  }

  [[gnu::always_inline]] void new_name(Address target) {
    const Value name = take(Heap::free_names, 1);
    words[name] = unbound;
    words[target] = name << 32;
  }

  /// Replaces a bound name by its term until there is none. False if it ends at an unbound name.
  [[gnu::always_inline]] bool follow(Value& term) const {
    while (is_name(term)) {
      const Value bound = slot(term);
      if (bound == unbound) {
        return false;
      }
      if (tag_of(term) == name_tag) [[likely]] {
        give(Heap::free_names, term >> 32);
      } else {
        give(Heap::spent_globals, term >> 32);
      }
      term = bound;
    }
    return true;
  }

  [[gnu::always_inline]] void bind(Value name, Value term) const {
    if (is_name(term) && (term == name || slot(term) != unbound)) [[unlikely]] {
      machine.bind(name, term);
    } else {
      slot(name) = term;
    }
  }

  /// Whether an equation was settled by binding one of its sides.
  [[gnu::always_inline]] bool bind_either(Value left, Value right) const {
    if (is_unbound(left)) {
      bind(left, right);
      return true;
    }
    if (is_unbound(right)) {
      bind(right, left);
      return true;
    }
    return false;
  }

  [[gnu::always_inline]] void push(Value left, Value right) {
    if (top == machine.stack_.data() + machine.stack_.size()) [[unlikely]] {
      const std::size_t depth = machine.stack_.size();
      machine.grow_stack();
      top = machine.stack_.data() + depth;
    }
    top[0] = left;
    top[1] = right;
    top += 2;
  }

  template <std::size_t Size>
  [[gnu::always_inline]] void unpack(Value cell, Address target) const {
    if constexpr (Size > 0) {
      const Value block = cell >> 32;
#pragma GCC unroll 5
      for (std::size_t i = 0; i < Size; ++i) {
        words[target + i] = words[block + i];
      }
      give(Size, block);
    }
  }

  template <std::size_t Size>
  [[gnu::always_inline]] Value make(const Instruction& instruction) {
    if constexpr (Size == 0) {
      return instruction.tag;
    } else {
      const Value block = take(Size, Size);
#pragma GCC unroll 5
      for (std::size_t i = 0; i < Size; ++i) {
        words[block + i] = words[instruction.in[i]];
      }
      return block << 32 | instruction.tag;
    }
  }

  template <std::size_t Size, bool OnRight>
  [[gnu::always_inline]] void link_cell(const Instruction& instruction) {
    const Value cell = make<Size>(instruction);
    const Value other = words[instruction.subject];
    if (is_unbound(other)) {
      slot(other) = cell;
    } else {
      push(OnRight ? other : cell, OnRight ? cell : other);
    }
  }

  /// The operands may be the very registers that they go to, so all are read before any is written.
  template <std::size_t... I>
  [[gnu::always_inline]] void pass(const Instruction& instruction,
                                   std::index_sequence<I...> /*fields*/) const {
    [[maybe_unused]] const std::array<Value, sizeof...(I)> fields{words[instruction.in[I]]...};
    ((words[first_fields + I] = fields[I]), ...);
  }

  /// Finds the code for two terms, and makes it the guess. False if there is none.
  [[gnu::always_inline]] bool look_up(Guess& guess, Entry entry, Value first, Value second) const {
    const auto key = [](Value term) { return is_small(term) ? 0 : tag_of(term); };
    const Instruction* const code = machine.table_.find(entry, key(first), key(second));
    if (code != nullptr) {
      guess = {code, TagTest::of(first), TagTest::of(second)};
    }
    return code != nullptr;
  }

  [[gnu::always_inline]] bool are_small(const Instruction& instruction) const {
    const auto& in = instruction.in;
    return is_small(words[in[0]] & words[in[1]] & words[in[2]] & words[in[3]]);
  }
  [[gnu::always_inline]] std::int64_t operand(const Instruction& instruction, int which) const {
    return static_cast<std::int64_t>(words[instruction.in[which]]);
  }
};

// clang-format off
#define JOINABLE_SIZES(X) X(0) X(1) X(2) X(3) X(4) X(5)
#define JOINABLE_SIZES_WITH(X, n) X(n, 0) X(n, 1) X(n, 2) X(n, 3) X(n, 4) X(n, 5)
#define JOINABLE_SIZE_PAIRS(X) \
  JOINABLE_SIZES_WITH(X, 0) JOINABLE_SIZES_WITH(X, 1) JOINABLE_SIZES_WITH(X, 2) \
  JOINABLE_SIZES_WITH(X, 3) JOINABLE_SIZES_WITH(X, 4) JOINABLE_SIZES_WITH(X, 5)
#define JOINABLE_GO(step) { pc += (step); goto* pc->handler; }

std::optional<Machine::Pair> Machine::execute() {
#define JOINABLE_ENTER(m, n) &&enter_##m##_##n,
#define JOINABLE_ENTER_CHECKED(m, n) &&enter_checked_##m##_##n,
#define JOINABLE_MAKE(n) &&make_##n,
#define JOINABLE_LINK_CELL(n) &&link_cell_##n,
#define JOINABLE_LINK_TO_CELL(n) &&link_to_cell_##n,
#define JOINABLE_CALL(n) &&call_##n,
  // In the order of `Opcode`.
  static const void* const handlers[] = {
      JOINABLE_SIZE_PAIRS(JOINABLE_ENTER) JOINABLE_SIZE_PAIRS(JOINABLE_ENTER_CHECKED)
      JOINABLE_SIZES(JOINABLE_MAKE) JOINABLE_SIZES(JOINABLE_LINK_CELL)
      JOINABLE_SIZES(JOINABLE_LINK_TO_CELL) JOINABLE_SIZES(JOINABLE_CALL)
      &&unpack_wide, &&allocate_wide, &&store, &&name, &&two_names, &&link, &&link_last, &&solve,
      &&next_equation, &&move, &&add, &&subtract, &&multiply, &&divide, &&remainder, &&jump_less,
      &&jump_less_equal, &&jump_equal, &&jump_not_equal, &&jump_unless_small, &&check,
      &&check_one, &&give_up};
  static_assert(std::size(handlers) == opcode_count);
  handlers_ = handlers;

  Processor cpu{*this};
  const Instruction start;
  const Instruction* pc = &start;
  const auto allowance = static_cast<std::int64_t>(budget_.allowance());
  std::int64_t fuel = allowance;
  Value left = 0;
  Value right = 0;
  std::int64_t result = 0;
  std::optional<Pair> unfinished;

#define JOINABLE_SOLVE(guess)                                                       \
  if (!cpu.follow(right)) {                                                         \
    cpu.bind(right, left);                                                          \
    goto next_equation;                                                             \
  }                                                                                 \
  if (!cpu.follow(left)) {                                                          \
    cpu.slot(left) = right;                                                         \
    goto next_equation;                                                             \
  }                                                                                 \
  if (!pc->guess.first.fits(left) || !pc->guess.second.fits(right)) [[unlikely]] {  \
    if (!cpu.look_up(pc->guess, Entry::pair, left, right)) {                        \
      goto hand_over;                                                               \
    }                                                                               \
  }                                                                                 \
  if (--fuel < 0) [[unlikely]] {                                                    \
    ++fuel;                                                                         \
    goto hand_over;                                                                 \
  }                                                                                 \
  cpu.words[first_term] = left;                                                     \
  cpu.words[second_term] = right;                                                   \
  pc = pc->guess.code;                                                              \
  JOINABLE_GO(0)

next_equation:
  if (cpu.top == stack_.data()) [[unlikely]] {
    goto leave;
  }
  cpu.top -= 2;
  left = cpu.top[0];
  right = cpu.top[1];
  JOINABLE_SOLVE(popped)

#define JOINABLE_ENTER_HANDLERS(m, n)                                               \
enter_##m##_##n:                                                                    \
  cpu.unpack<m>(left, first_fields);                                                \
  cpu.unpack<n>(right, second_fields(m));                                           \
  JOINABLE_GO(1)                                                                    \
enter_checked_##m##_##n:                                                            \
  cpu.unpack<m>(left, first_fields);                                                \
  cpu.unpack<n>(right, second_fields(m));                                           \
  if (!cpu.are_small(*pc)) [[unlikely]] {                                           \
    goto give_up;                                                                   \
  }                                                                                 \
  JOINABLE_GO(1)
  JOINABLE_SIZE_PAIRS(JOINABLE_ENTER_HANDLERS)

#define JOINABLE_CELL_HANDLERS(n)                                                   \
make_##n: {                                                                         \
  const Value cell = cpu.make<n>(*pc);                                              \
  cpu.words[pc->subject] = cell;                                                    \
  JOINABLE_GO(1)                                                                    \
}                                                                                   \
link_cell_##n:                                                                      \
  cpu.link_cell<n, false>(*pc);                                                     \
  JOINABLE_GO(1)                                                                    \
link_to_cell_##n:                                                                   \
  cpu.link_cell<n, true>(*pc);                                                      \
  JOINABLE_GO(1)                                                                    \
call_##n:                                                                           \
  right = cpu.words[pc->subject];                                                   \
  if (!pc->own.second.fits(right)) {                                                \
    if (!cpu.follow(right)) {                                                       \
      left = cpu.make<n>(*pc);                                                      \
      cpu.slot(right) = left;                                                       \
      goto next_equation;                                                           \
    }                                                                               \
    if (!pc->own.second.fits(right) &&                                              \
        !cpu.look_up(pc->own, pc->entry, pc->tag, right)) [[unlikely]] {            \
      left = cpu.make<n>(*pc);                                                      \
      goto call_failed;                                                             \
    }                                                                               \
  }                                                                                 \
  if (--fuel < 0) [[unlikely]] {                                                    \
    ++fuel;                                                                         \
    left = cpu.make<n>(*pc);                                                        \
    goto call_failed;                                                               \
  }                                                                                 \
  cpu.pass(*pc, std::make_index_sequence<n>());                                     \
  cpu.words[second_term] = right;                                                   \
  pc = pc->own.code;                                                                \
  JOINABLE_GO(0)
  JOINABLE_SIZES(JOINABLE_CELL_HANDLERS)

unpack_wide: {
  const Value block = cpu.words[pc->in[0]] >> 32;
  for (std::uint32_t field = 0; field < pc->tag; ++field) {
    cpu.words[pc->subject + field] = cpu.words[block + field];
  }
  cpu.give(pc->extra, block);
  JOINABLE_GO(1)
}
allocate_wide: {
  const Value block = cpu.take(pc->extra, pc->in[0]);
  cpu.words[pc->subject] = block << 32 | pc->tag;
  JOINABLE_GO(1)
}
store:
  cpu.words[(cpu.words[pc->subject] >> 32) + pc->tag] = cpu.words[pc->in[0]];
  JOINABLE_GO(1)
name:
  cpu.new_name(pc->subject);
  JOINABLE_GO(1)
two_names:
  cpu.new_name(pc->subject);
  cpu.new_name(pc->subject + 1);
  JOINABLE_GO(1)

link:
  left = cpu.words[pc->in[0]];
  right = cpu.words[pc->in[1]];
  if (!cpu.bind_either(left, right)) {
    cpu.push(left, right);
  }
  JOINABLE_GO(1)
link_last:
  left = cpu.words[pc->in[0]];
  right = cpu.words[pc->in[1]];
  if (cpu.is_unbound(left)) {
    cpu.bind(left, right);
    goto next_equation;
  }
  JOINABLE_SOLVE(own)
solve:
  left = cpu.words[pc->in[0]];
  right = cpu.words[pc->in[1]];
  JOINABLE_SOLVE(own)

  // The word of an integer n is 2n + 1, so it overflows exactly where n leaves 63 bits.
#define JOINABLE_COMPUTE(overflows)                                                 \
  if (overflows) [[unlikely]] {                                                     \
    goto give_up;                                                                   \
  }                                                                                 \
  cpu.words[pc->subject] = static_cast<Value>(result) | 1;                          \
  JOINABLE_GO(1)
#define JOINABLE_A cpu.operand(*pc, 0)
#define JOINABLE_B cpu.operand(*pc, 1)
move:
  cpu.words[pc->subject] = cpu.words[pc->in[0]];
  JOINABLE_GO(1)
add:
  JOINABLE_COMPUTE(__builtin_add_overflow(JOINABLE_A, JOINABLE_B - 1, &result))
subtract:
  JOINABLE_COMPUTE(__builtin_sub_overflow(JOINABLE_A, JOINABLE_B, &result))
multiply:
  JOINABLE_COMPUTE(__builtin_mul_overflow(JOINABLE_A >> 1, JOINABLE_B - 1, &result))
divide:
  JOINABLE_COMPUTE(JOINABLE_B >> 1 == 0 ||
                   __builtin_mul_overflow((JOINABLE_A >> 1) / (JOINABLE_B >> 1), 2, &result))
remainder:
  JOINABLE_COMPUTE(JOINABLE_B >> 1 == 0 ||
                   __builtin_mul_overflow((JOINABLE_A >> 1) % (JOINABLE_B >> 1), 2, &result))

#define JOINABLE_JUMP_IF(condition) if (condition) { pc = pc->own.code; JOINABLE_GO(0) } JOINABLE_GO(1)
jump_less:
  JOINABLE_JUMP_IF(JOINABLE_A < JOINABLE_B)
jump_less_equal:
  JOINABLE_JUMP_IF(JOINABLE_A <= JOINABLE_B)
jump_equal:
  JOINABLE_JUMP_IF(JOINABLE_A == JOINABLE_B)
jump_not_equal:
  JOINABLE_JUMP_IF(JOINABLE_A != JOINABLE_B)
jump_unless_small:
  JOINABLE_JUMP_IF(!is_small(cpu.words[pc->in[0]]))
check:
  if (cpu.are_small(*pc)) [[likely]] JOINABLE_GO(1)
  goto give_up;
check_one:
  if (is_small(cpu.words[pc->in[0]])) [[likely]] JOINABLE_GO(1)
  // clang-format on

give_up:
  ++fuel;
  unfinished = restore(blocks_[pc->extra]);
  goto leave;
call_failed:
  if (pc->entry == Entry::call_right) {
    std::swap(left, right);
  }
hand_over:
  unfinished = Pair{left, right};
leave:
  depth_ = static_cast<std::size_t>(cpu.top - stack_.data());
  budget_.spend(static_cast<std::uint64_t>(allowance - fuel));
  return unfinished;
}

}  // namespace joinable::reducer
