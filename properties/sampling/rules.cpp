// A left side is drawn first, and each right side is then built to fit its interface. Some typed
// interfaces fit few nets; when a few attempts find none, the left side itself is one.
#include "properties/sampling/rules.hpp"

#include <algorithm>
#include <array>

#include "properties/sampling/nets.hpp"

namespace joinable::sampling {
namespace {

constexpr int right_side_tries = 20;
constexpr int attachment_tries = 8;

std::optional<Draft> active_pair_of(const NetFamily& family, Symbol a, Symbol b) {
  Draft draft(family);
  const std::uint32_t first = draft.add_cell(a);
  const std::uint32_t second = draft.add_cell(b);
  return draft.join(draft.port(first, 0), draft.port(second, 0)) ? std::optional(draft)
                                                                 : std::nullopt;
}

std::optional<Draft> find_active_pair(Dice& dice, const NetFamily& family) {
  std::vector<Symbol> firsts = family.symbols;
  std::vector<Symbol> seconds = family.symbols;
  dice.shuffle(firsts);
  dice.shuffle(seconds);
  for (const Symbol a : firsts) {
    for (const Symbol b : seconds) {
      if (auto draft = active_pair_of(family, a, b)) {
        return draft;
      }
    }
  }
  return std::nullopt;
}

Draft any_left_shape(Dice& dice, const NetFamily& family, const RuleShapes& shapes) {
  constexpr std::array<std::uint32_t, 6> cell_counts{1, 1, 2, 2, 2, 3};
  // A bare wire can be matched on a loop, so loops cannot be ignored beside it.
  const bool has_bare_wire =
      shapes.bare_wires && (family.loops || family.acyclic) && dice.percent(30);
  Draft draft(family);
  draft.ensure_loops(shapes.loops && dice.percent(30) ? 1 : 0);
  const bool is_cell_free = (has_bare_wire || draft.loops() > 0) && dice.percent(25);
  for (std::uint32_t count = is_cell_free ? 0 : dice.pick(cell_counts); count > 0; --count) {
    const std::vector<Port> open = draft.open_ports();
    const Cell cell = draft.cells()[draft.add_cell(dice.pick(family.symbols))];
    bool is_settled = open.empty() || dice.percent(10);
    for (int i = 0; i < attachment_tries && !is_settled; ++i) {
      const Port old_port = dice.pick(open);
      is_settled = draft.join(old_port, dice.pick(cell.ports));
    }
  }
  draft.wire(dice, 10);
  if (has_bare_wire) {
    draft.add_bare_wire();
  }
  return draft;
}

class RuleBuilder {
 public:
  RuleBuilder(Dice& dice, const NetFamily& family, const RuleShapes& shapes,
              std::uint32_t max_cells)
      : dice_(dice), family_(family), shapes_(shapes), max_cells_(max_cells) {}

  Rule build() {
    draw_left();
    for (std::uint32_t guards = variables_ > 0 ? dice_.below(3) : 0; guards > 0; --guards) {
      add_branch(guard());
    }
    if (branches_.empty() || dice_.percent(50)) {
      add_branch(Expr::constant(1));
    }
    return {left_, branches_};
  }

 private:
  void draw_left() {
    std::optional<Draft> draft;
    if (shapes_.interaction_only || dice_.percent(30)) {
      draft = find_active_pair(dice_, family_);
    }
    if (!draft) {
      draft = any_left_shape(dice_, family_, shapes_);
    }
    for (std::uint32_t cell = 0; cell < draft->cells().size(); ++cell) {
      for (Expr& parameter : draft->parameters(cell)) {
        parameter = dice_.percent(20) ? leaf() : Expr::variable(variables_++);
      }
      if (!is_in_range(family_, draft->cells()[cell])) {
        std::ranges::generate(draft->parameters(cell),
                              [&] { return Expr::variable(variables_++); });
      }
    }
    left_ = draft->finish();
  }

  void add_branch(const Expr& condition) {
    branches_.push_back({condition, {}});
    const std::uint32_t summands = shapes_.sums && dice_.percent(50) ? dice_.below(4) : 1;
    for (std::uint32_t i = 0; i < summands; ++i) {
      add_summand();
    }
  }

  void add_summand() {
    Sum& sum = branches_.back().right;
    sum.push_back(left_);
    for (int i = 0; i < right_side_tries; ++i) {
      const std::uint32_t cells = dice_.below(dice_.below(max_cells_ + std::size_t{1}) + 1);
      if (auto right = random_replacement(dice_, family_, left_, cells, [&] { return number(); })) {
        sum.back() = std::move(*right);
        if (respects(family_, Rule(left_, branches_))) {
          return;
        }
      }
    }
    sum.back() = left_;
  }

  Expr small_constant() { return Expr::constant(dice_.between(-2, 3)); }

  Expr leaf() {
    return variables_ > 0 && dice_.percent(70) ? Expr::variable(dice_.below(variables_))
                                               : small_constant();
  }

  /// Products and quotients of two variables are rare, because no solver decides them all.
  Expr number() {
    constexpr std::array sums{Op::add, Op::subtract};
    constexpr std::array products{Op::multiply, Op::divide, Op::remainder};
    Expr first = leaf();
    if (variables_ == 0 || dice_.percent(55)) {
      return first;
    }
    if (dice_.percent(10)) {
      return Expr::unary(Op::negate, first);
    }
    const bool is_sum = dice_.percent(60);
    const Expr second = is_sum || dice_.percent(10) ? leaf() : small_constant();
    return Expr::binary(is_sum ? dice_.pick(sums) : dice_.pick(products), first, second);
  }

  Expr comparison() {
    constexpr std::array orders{Op::less,          Op::less_equal, Op::greater,
                                Op::greater_equal, Op::equal,      Op::not_equal};
    const Expr first = Expr::variable(dice_.below(variables_));
    const Expr second = number();
    return Expr::binary(dice_.pick(orders), first, second);
  }

  Expr guard() {
    Expr first = dice_.percent(10) ? Expr::unary(Op::logical_not, number()) : comparison();
    if (dice_.percent(75)) {
      return first;
    }
    const Expr second = comparison();
    return Expr::binary(dice_.percent(50) ? Op::logical_and : Op::logical_or, first, second);
  }

  Dice& dice_;
  const NetFamily& family_;
  const RuleShapes& shapes_;
  std::uint32_t max_cells_;
  std::uint32_t variables_ = 0;
  Context left_;
  std::vector<Branch> branches_;
};

}  // namespace

void require_left_sides(const NetFamily& family, const RuleShapes& shapes) {
  require_consistent(family);
  if (family.symbols.empty()) {
    throw Error("rules need a family with at least one symbol");
  }
  if (Dice any(0); shapes.interaction_only && !find_active_pair(any, family)) {
    throw Error("no two principal ports of the family can be joined");
  }
}

System empty_system(const NetFamily& family) {
  return {.signature = family.signature,
          .assume_acyclic = family.acyclic,
          .ignore_loops = !family.acyclic && !family.loops,
          .ranges = family.ranges};
}

bool respects(const NetFamily& family, const std::vector<Context>& sides) {
  const auto is_member = [&](const Context& side) { return contains(family, side.net()); };
  return std::ranges::all_of(sides, is_member) &&
         (family.signature.empty() || !find_type_fault(family.signature, sides));
}

bool respects(const NetFamily& family, const Rule& rule) {
  std::vector<Context> sides{rule.left()};
  for (const Branch& branch : rule.branches()) {
    sides.insert(sides.end(), branch.right.begin(), branch.right.end());
  }
  return respects(family, sides) && (!family.acyclic || keeps_acyclic(empty_system(family), rule));
}

Rule random_rule(Dice& dice, const NetFamily& family, const RuleShapes& shapes,
                 std::uint32_t max_cells) {
  return RuleBuilder(dice, family, shapes, max_cells).build();
}

}  // namespace joinable::sampling
