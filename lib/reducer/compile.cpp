// Compiles a rule to the instructions of code.hpp. A rule that needs more registers than there are,
// a big constant, a random number or a loop is left to the interpreter.
#include <algorithm>
#include <utility>

#include "lib/reducer/machine.hpp"

namespace joinable::reducer {

class Compiler {
 public:
  Compiler(Machine& machine, Block& block) : machine_(machine), block_(block) {}

  /// `swapped` says that the rule's first cell is the block's second.
  bool compile(const PairRule& rule, bool swapped) {
    if (!enter(rule, swapped)) {
      return false;
    }
    const Address first_free = next_register_;
    std::vector<Label> labels(rule.cases.size() + 1);
    for (std::size_t at = 0; at < rule.cases.size() && possible_; ++at) {
      const Case& option = rule.cases[at];
      place(labels[at]);
      next_register_ = first_free;
      if (!option.draws.empty()) {
        return false;
      }
      if (option.direct_number) {
        jump(op_jump_unless_small, fields_[*option.direct_number], 0, labels[option.otherwise]);
      }
      branch(option.guard, false, labels[option.otherwise]);
      if (option.body) {
        build(*option.body);
      }
    }
    place(labels.back());
    emit({.op = op_give_up, .extra = number_});
    for (const auto& [from, to] : jumps_) {
      block_.code[from].own.code = &block_.code[to];
    }
    return possible_;
  }

 private:
  /// The jumps that lead to a place further on.
  using Label = std::vector<std::size_t>;
  /// A term in a register, or a narrow cell that is yet to be made, as the instruction for that.
  struct Term {
    Address place = 0;
    std::optional<Instruction> cell;
  };

  void emit(const Instruction& instruction) {
    block_.code.emplace_back(instruction).handler = machine_.handlers_[instruction.op];
  }
  void jump(Opcode op, Address a, Address b, Label& label) {
    label.push_back(block_.code.size());
    emit({.op = op, .in = {a, b}});
  }
  void jump_always(Label& label) { jump(op_jump_equal, first_term, first_term, label); }
  void place(const Label& label) {
    for (const std::size_t from : label) {
      jumps_.emplace_back(from, block_.code.size());
    }
  }

  Address new_registers(std::uint32_t count = 1) {
    const Address first = next_register_;
    next_register_ += count;
    possible_ = possible_ && next_register_ <= Heap::register_end;
    return first;
  }

  Address constant(Value value) {
    const auto [entry, is_new] = machine_.constants_.try_emplace(value, 0);
    if (is_new) {
      entry->second = machine_.heap_.allocate_permanent();
      machine_.heap_[entry->second] = value;
    }
    return entry->second;
  }

  bool enter(const PairRule& rule, bool swapped) {
    const std::array sizes{machine_.size_of(block_.tags[0]), machine_.size_of(block_.tags[1])};
    const std::array starts{first_fields, second_fields(sizes[0])};
    next_register_ = starts[1];
    new_registers(sizes[1]);
    if (!possible_) {
      return false;
    }
    for (const bool side : {swapped, !swapped}) {
      if (block_.tags[side] == 0) {
        fields_.push_back(side ? second_term : first_term);
      }
      for (std::uint32_t field = 0; field < sizes[side]; ++field) {
        fields_.push_back(starts[side] + field);
      }
    }
    std::vector<Address> checks;
    for (const std::uint32_t field : rule.numbers) {
      if (fields_[field] >= first_fields) {
        checks.push_back(fields_[field]);
      }
    }
    const std::array packed{block_.entry == Entry::pair ? sizes[0] : 0, sizes[1]};
    std::uint16_t variant = 0;
    if (std::max(sizes[0], sizes[1]) <= Heap::narrow) {
      variant = static_cast<std::uint16_t>(packed[0] * narrow_sizes + packed[1]);
    } else {
      for (const bool side : {false, true}) {
        if (packed[side] > 0) {
          emit({.op = op_unpack_wide,
                .tag = packed[side],
                .subject = starts[side],
                .extra = machine_.heap_.list_for(packed[side]),
                .in = {side ? second_term : first_term}});
        }
      }
    }
    if (checks.empty() && variant != 0) {
      emit({.op = static_cast<std::uint16_t>(op_enter + variant)});
    }
    for (std::size_t at = 0; at < checks.size(); at += 4) {
      Instruction check{.op = at + 1 == checks.size() ? op_check_one : op_check, .extra = number_};
      if (at == 0 && variant != 0) {
        check.op = op_enter_checked + variant;
      }
      for (std::size_t i = 0; i < 4; ++i) {
        check.in[i] = checks[std::min(at + i, checks.size() - 1)];
      }
      emit(check);
    }
    return true;
  }

  /// Jumps to `label` if the truth of `condition` is `when`.
  void branch(const Expr& condition, bool when, Label& label) {
    if (!possible_) {
      return;
    }
    const auto operands = condition.operands();
    const auto compare = [&](Opcode op, std::size_t first) {
      const Address a = value(operands[first]);
      jump(op, a, value(operands[1 - first]), label);
    };
    switch (const Op op = condition.op()) {
      case Op::constant:
        if (condition.is_true() == when) {
          jump_always(label);
        }
        break;
      case Op::logical_not:
        branch(operands[0], !when, label);
        break;
      case Op::logical_and:
      case Op::logical_or: {
        const bool decisive = op == Op::logical_or;
        Label end;
        branch(operands[0], decisive, decisive == when ? label : end);
        branch(operands[1], when, label);
        place(end);
        break;
      }
      case Op::equal:
      case Op::not_equal:
        compare((op == Op::equal) == when ? op_jump_equal : op_jump_not_equal, 0);
        break;
      case Op::less:
      case Op::greater:
        compare(when ? op_jump_less : op_jump_less_equal, (op == Op::less) == when ? 0 : 1);
        break;
      case Op::less_equal:
      case Op::greater_equal:
        compare(when ? op_jump_less_equal : op_jump_less, (op == Op::less_equal) == when ? 0 : 1);
        break;
      default: {
        const Address number = value(condition);
        jump(when ? op_jump_not_equal : op_jump_equal, number, constant(small(0)), label);
      }
    }
  }

  Address value(const Expr& expression) {
    if (!possible_) {
      return 0;
    }
    const auto operands = expression.operands();
    const auto arithmetic = [&](Opcode op, const Expr& left, const Expr& right) {
      const Address a = value(left);
      const Address b = value(right);
      emit({.op = op, .subject = new_registers(), .extra = number_, .in = {a, b}});
      return block_.code.back().subject;
    };
    switch (expression.op()) {
      case Op::constant: {
        const auto word = expression.value().to_int64();
        possible_ = word && fits_small(*word);
        return constant(small(word.value_or(0)));
      }
      case Op::variable:
        return fields_[expression.index()];
      case Op::negate:
        return arithmetic(op_subtract, Expr(), operands[0]);
      case Op::add:
        return arithmetic(op_add, operands[0], operands[1]);
      case Op::subtract:
        return arithmetic(op_subtract, operands[0], operands[1]);
      case Op::multiply:
        return arithmetic(op_multiply, operands[0], operands[1]);
      case Op::divide:
        return arithmetic(op_divide, operands[0], operands[1]);
      case Op::remainder:
        return arithmetic(op_remainder, operands[0], operands[1]);
      default: {
        const Address truth = new_registers();
        Label end;
        emit({.op = op_move, .subject = truth, .in = {constant(small(0))}});
        branch(expression, false, end);
        emit({.op = op_move, .subject = truth, .in = {constant(small(1))}});
        place(end);
        return truth;
      }
    }
  }

  void build(const Body& body) {
    possible_ = possible_ && body.draws.empty() && body.loops == 0;
    std::vector<Address> numbers;
    numbers.reserve(body.numbers.size());
    for (const Expr& number : body.numbers) {
      numbers.push_back(value(number));
    }
    const Address wires = new_registers(body.wires);
    for (std::uint32_t wire = 0; wire < body.wires && possible_; wire += 2) {
      emit({.op = wire + 1 < body.wires ? op_two_names : op_name, .subject = wires + wire});
    }
    std::vector<Term> terms;
    for (const Item& item : body.items) {
      if (!possible_) {
        return;
      }
      switch (item.kind) {
        case Item::Kind::field:
          terms.push_back({fields_[item.index]});
          break;
        case Item::Kind::wire:
          terms.push_back({wires + item.index});
          break;
        case Item::Kind::number:
          terms.push_back({numbers[item.index]});
          break;
        case Item::Kind::cell: {
          const std::size_t first = terms.size() - field_count(item.symbol);
          const Term made = cell(item.symbol, std::span(terms).subspan(first));
          terms.resize(first);
          terms.push_back(made);
          break;
        }
        case Item::Kind::equation:
          equate(terms[0], terms[1], &item == &body.items.back(), body.last_binds_right);
          terms.clear();
          break;
      }
    }
    if (body.items.empty()) {
      emit({.op = op_done});
    }
  }

  /// A narrow cell's `op` is its number of fields until it is known what becomes of it.
  Term cell(Symbol symbol, std::span<const Term> children) {
    const Tag tag = machine_.tag_for(symbol);
    const auto size = static_cast<std::uint32_t>(children.size());
    if (size <= Heap::narrow) {
      Instruction make{.op = static_cast<std::uint16_t>(size), .tag = tag};
      std::ranges::transform(children, make.in.begin(), [&](const Term& t) { return settle(t); });
      return {0, make};
    }
    const Address wide = new_registers();
    emit({.op = op_allocate_wide,
          .tag = tag,
          .subject = wide,
          .extra = machine_.heap_.list_for(size),
          .in = {size}});
    for (std::uint32_t field = 0; field < size; ++field) {
      emit({.op = op_store, .tag = field, .subject = wide, .in = {settle(children[field])}});
    }
    return {wide};
  }

  /// Puts a term into a register.
  Address settle(const Term& term) {
    if (!term.cell) {
      return term.place;
    }
    Instruction make = *term.cell;
    if (make.op == 0) {
      return constant(make.tag);
    }
    make.op += op_make;
    make.subject = new_registers();
    emit(make);
    return make.subject;
  }

  void equate(const Term& left, const Term& right, bool is_last, bool last_binds_right) {
    const bool on_right = !left.cell;
    const std::optional<Instruction>& cell = on_right ? right.cell : left.cell;
    if (!cell) {
      const Opcode last = last_binds_right ? op_solve : op_link_last;
      emit({.op = is_last ? last : op_link, .in = {settle(left), settle(right)}});
      return;
    }
    Instruction fused = *cell;
    fused.subject = settle(on_right ? left : right);
    fused.entry = on_right ? Entry::call_right : Entry::call_left;
    fused.op += is_last ? op_call : on_right ? op_link_to_cell : op_link_cell;
    emit(fused);
  }

  Machine& machine_;
  Block& block_;
  std::uint32_t number_ = static_cast<std::uint32_t>(machine_.blocks_.size());
  /// The register of each field, as the rule numbers them.
  std::vector<Address> fields_;
  std::vector<std::pair<std::size_t, std::size_t>> jumps_;
  Address next_register_ = 0;
  bool possible_ = true;
};

void Machine::compile(std::array<Tag, 2> tags, OrientedRule found) {
  for (const Entry entry : {Entry::pair, Entry::call_left, Entry::call_right}) {
    const bool turned = entry == Entry::call_right;
    Block block{entry, {tags[turned ? 1 : 0], tags[turned ? 0 : 1]}, {}};
    const bool is_called = block.tags[0] != 0 && size_of(block.tags[0]) <= Heap::narrow;
    if (entry != Entry::pair && !is_called) {
      continue;
    }
    if (!Compiler(*this, block).compile(*found.rule, found.swapped != turned)) {
      return;
    }
    table_.add(blocks_.emplace_back(std::move(block)));
  }
}

}  // namespace joinable::reducer
