// An abstract machine for the interaction calculus, with constant work for each interaction.
//
// It keeps a stack of equations. Solving one follows the names on both sides, and ends in binding a
// name or in an interaction. The interpreter (machine.cpp) can perform any interaction, with exact
// integers, and says what each means. The first time that it meets two symbols it also compiles
// their rule (compile.cpp), and from then on threaded code (execute.cpp) does the same work faster
// and hands back whatever is out of the ordinary.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "lib/reducer/code_table.hpp"

namespace joinable::reducer {

/// Why an active pair does not reduce.
enum class Obstacle : std::uint8_t { no_rule, not_a_number, division_by_zero };

/// What the machine asks of its owner.
struct Hooks {
  /// The rule must live until `forget_rules`.
  std::function<OrientedRule(Symbol, Symbol)> find_rule;
  /// Takes over a pair that does not reduce. It may build and connect terms.
  std::function<void(Value, Value, Obstacle)> stuck;
  /// A random number that is not negative. Needed only if a rule draws one.
  std::function<std::int64_t()> random;
  /// If set, sees every interaction before it happens, and nothing is compiled.
  std::function<void(Value, Value)> observe;
  /// If set, sees a rule with its two cells before any name in them is followed, and nothing is
  /// compiled.
  std::function<void(const PairRule&, Value, Value)> inspect_step;
  /// If set, sees each expression that the interpreter is about to evaluate.
  std::function<void(const Expr&, std::span<const Integer>)> inspect_expression;
};

class Machine {
 public:
  Machine(Hooks hooks, std::optional<Symbol> immediate, Budget& budget);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  ~Machine();

  /// Builds the terms of `body` over `fields`, and gives each equation to `equate`. Builds nothing
  /// and returns false if it would divide by zero.
  bool build(const Body& body, std::span<const Value> fields,
             const std::function<void(Value, Value)>& equate);
  /// Adds an equation.
  void connect(Value left, Value right);
  /// Solves every equation.
  void run();
  /// After `run` has thrown: the two sides of each equation that is left, or nothing if it stopped
  /// in the middle of a step.
  [[nodiscard]] std::optional<std::span<const Value>> unsolved() const;
  /// Forgets the net, and keeps the compiled rules.
  void clear();
  /// To be called, between runs, when `find_rule` changes its answers.
  void forget_rules();

  [[nodiscard]] Heap& heap() { return heap_; }
  [[nodiscard]] const Heap& heap() const { return heap_; }
  [[nodiscard]] std::uint64_t loops() const { return loops_; }
  /// The symbol of a cell or of an integer.
  [[nodiscard]] Symbol symbol(Value value) const;
  [[nodiscard]] std::span<const Value> fields(Value cell) const;
  [[nodiscard]] Integer number(Value value) const;
  Value make_cell(Symbol symbol, std::span<const Value> fields);
  /// Frees a cell or an integer, but not what its fields hold.
  void release(Value value);

 private:
  friend class Compiler;
  friend struct Processor;
  using Pair = std::array<Value, 2>;

  Tag tag_for(Symbol symbol);
  [[nodiscard]] std::uint32_t size_of(Tag tag) const {
    return tag < first_symbol_tag ? 0 : field_count(symbols_[(tag - first_symbol_tag) / 2]);
  }
  Value make_number(const Integer& number);
  Value pack(Tag tag, std::span<const Value> fields);
  void grow_stack();
  void push(Value left, Value right);
  void bind(Value name, Value term);

  /// Runs compiled code until no equation is left, or returns an active pair for the interpreter.
  std::optional<Pair> execute();
  /// The active pair that `block` had taken apart when it gave up.
  Pair restore(const Block& block);

  void interpret(Pair pair);
  void resume(Value waiting, Value arrival);
  OrientedRule look_up(Pair pair);
  /// Adds the code for an ordered pair of tags to the table, if it can be compiled.
  void compile(std::array<Tag, 2> tags, OrientedRule found);
  /// Whether the rule's integers are all there. If not, the pair waits or is stuck.
  bool gather_numbers(const PairRule& rule, Pair cells, Pair pair);
  const Body* choose(const PairRule& rule, Obstacle& obstacle);
  [[nodiscard]] std::optional<Integer> value_of(const Expr& expression) const;
  bool draw(std::span<const Draw> draws);
  bool compute(const Body& body);
  template <class Equate>
  void assemble(const Body& body, std::span<const Value> fields, const Equate& equate);

  Hooks hooks_;
  std::optional<Symbol> immediate_;
  Budget& budget_;
  Heap heap_;
  Words stack_;
  std::size_t depth_ = 0;
  std::uint64_t loops_ = 0;
  bool is_between_steps_ = true;

  std::vector<Symbol> symbols_;
  std::unordered_map<Symbol, Tag> tags_;
  std::vector<Integer> bigs_;
  std::vector<Address> free_bigs_;
  std::uint64_t big_bytes_ = 0;

  std::unordered_map<std::uint64_t, OrientedRule> rules_;
  /// By opcode. Known once `execute` has run, which is before anything is compiled.
  const void* const* handlers_ = nullptr;
  std::deque<Block> blocks_;
  std::unordered_map<Value, Address> constants_;
  CodeTable table_;

  // The interpreter's scratch space.
  std::vector<Value> fields_;
  std::vector<Integer> variables_;
  std::vector<Integer> results_;
  std::vector<Value> wires_;
  std::vector<Value> terms_;
};

}  // namespace joinable::reducer
