#include "checkers/kernel/transforms/goals.hpp"

#include <algorithm>
#include <ranges>

#include "checkers/kernel/members/member_nets.hpp"

namespace joinable::kernel {
namespace {

Context with_cell_replaced(const Context& host, std::uint32_t cell, const Context& net) {
  const Cell& old = host.net().cells()[cell];
  return exchange(host, {cell}, lone_cell(old.symbol, old.parameters), net);
}

/// From the last cell down, so that a replacement does not move those that are still to come.
Context with_symbol_replaced(Context host, Symbol symbol, const Context& net) {
  for (auto cell = static_cast<std::uint32_t>(host.net().cells().size()); cell-- > 0;) {
    if (host.net().cells()[cell].symbol == symbol) {
      host = with_cell_replaced(host, cell, net);
    }
  }
  return host;
}

/// The name of the cells that stand for parts of a member. No reader accepts it.
constexpr std::string_view part_name = "\npart";

/// The top of a member. Each part that is left open is a cell whose parameter tells it from the
/// others.
struct MemberForm {
  Context net;
  /// Holds for the values that its `_` can take.
  Expr condition = Expr::constant(1);
  std::uint32_t next_variable = 0;
  std::uint32_t next_part = 0;
  /// The open parts that belong to a family of the induction.
  std::vector<Context> smaller;
};

class MemberForms {
 public:
  MemberForms(const Document& document, const evidence::MemberInduction& induction)
      : document_(document), induction_(induction) {}

  /// Adds each way to put an alternative of `family` in the place of the cell `open` of `form`.
  void write_out(const MemberForm& form, const Cell& open, std::size_t family, std::uint32_t level,
                 std::vector<MemberForm>& forms) const {
    constexpr std::size_t most_forms = 4096;
    for (const Alternative& alternative : document_.families.at(family).alternatives) {
      MemberForm next = form;
      std::vector<Expr> values(variable_count(alternative));
      std::ranges::generate(values, [&] { return Expr::variable(next.next_variable++); });
      Context top(substitute(alternative.net.net(), values), alternative.net.interface());
      next.condition = both(next.condition, in_range(document_.system, top.net()));

      std::vector<std::pair<Cell, std::size_t>> to_unfold;
      for (const Nonterminal& nonterminal : std::views::reverse(alternative.nonterminals)) {
        const Context part = open_part(top.net().cells()[nonterminal.cell].symbol.arity(), next);
        top = with_cell_replaced(top, nonterminal.cell, part);
        if (std::ranges::count(induction_.families, nonterminal.family) > 0) {
          next.smaller.push_back(part);
        } else if (level < induction_.unfoldings) {
          to_unfold.emplace_back(part.net().cells()[0], nonterminal.family);
        }
      }
      next.net = with_cell_replaced(form.net, position_of(open, form.net), top);

      std::vector<MemberForm> unfolded{std::move(next)};
      for (const auto& [part, part_family] : to_unfold) {
        for (const MemberForm& partial : std::exchange(unfolded, {})) {
          write_out(partial, part, part_family, level + 1, unfolded);
        }
      }
      std::ranges::move(unfolded, std::back_inserter(forms));
      if (forms.size() > most_forms) {
        throw LimitError("the limit on the cases of an induction");
      }
    }
  }

  static Context open_part(std::uint32_t arity, MemberForm& form) {
    return lone_cell(Symbol(part_name, arity, 1), {Expr::constant(form.next_part++)});
  }

 private:
  static std::uint32_t position_of(const Cell& part, const Context& net) {
    const std::vector<Cell>& cells = net.net().cells();
    const auto found = std::ranges::find_if(cells, [&](const Cell& cell) {
      return cell.symbol == part.symbol && cell.parameters == part.parameters;
    });
    return static_cast<std::uint32_t>(found - cells.begin());
  }

  const Document& document_;
  const evidence::MemberInduction& induction_;
};

evidence::Law with_member(const evidence::Law& law, Symbol variable, const Context& member) {
  return {with_symbol_replaced(law.left, variable, member),
          with_symbol_replaced(law.right, variable, member), law.condition};
}

}  // namespace

std::vector<evidence::Law> laws_of(const System& system, const Transform& transform) {
  std::vector<evidence::Law> laws;
  for (const Rule& rule : transform.rules) {
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Sum& right = rule.branches()[branch].right;
      laws.push_back({rule.left(), right.size() == 1 ? right[0] : Context(),
                      both(rule.condition(branch), in_range(system, rule.left().net()))});
    }
  }
  return laws;
}

std::uint32_t law_count(const Transform& transform) {
  std::size_t count = 0;
  for (const Rule& rule : transform.rules) {
    count += rule.branches().size();
  }
  return static_cast<std::uint32_t>(count);
}

std::vector<Goal> goals_of(const Document& document, const System& system,
                           const Transform& transform,
                           const std::optional<evidence::MemberInduction>& induction) {
  require(std::ranges::none_of(transform.rules, &Rule::has_sums), "the transform makes a sum");
  const std::vector<evidence::Law> laws = laws_of(system, transform);
  std::vector<Goal> goals;
  if (!induction) {
    for (const evidence::Law& law : laws) {
      goals.push_back({{law.left, law.right, law.condition}});
    }
    return goals;
  }
  constexpr std::uint32_t most_unfoldings = 16;
  require(induction->variable < transform.over.size() && induction->unfoldings <= most_unfoldings,
          "the induction is on no variable of the transform");
  const auto [variable, own_family] = transform.over[induction->variable];
  require(std::ranges::count(induction->families, own_family) > 0,
          "the induction leaves out the family of its variable");
  for (const evidence::Law& law : laws) {
    MemberForm open{.next_variable = variable_count(law)};
    open.net = MemberForms::open_part(variable.arity(), open);
    std::vector<MemberForm> forms;
    for (const std::uint32_t family : induction->families) {
      require(family < document.families.size() &&
                  document.families[family].ports.size() == variable.arity() + 1,
              "a family of the induction does not fit its variable");
      MemberForms(document, *induction)
          .write_out(open, open.net.net().cells()[0], family, 0, forms);
    }
    for (const MemberForm& form : forms) {
      const evidence::Law instance = with_member(law, variable, form.net);
      Goal& goal = goals.emplace_back(
          Goal{{instance.left, instance.right, both(law.condition, form.condition)}});
      for (const Context& part : form.smaller) {
        for (const evidence::Law& known : laws) {
          goal.hypotheses.push_back(with_member(known, variable, part));
        }
      }
    }
  }
  return goals;
}

bool stands_for_member(const Transform& transform, Symbol symbol) {
  return symbol.name() == part_name ||
         std::ranges::count(transform.over, symbol, &MemberVariable::symbol) > 0;
}

System instance_of(const Document& document, const Transform& transform,
                   std::span<const Member> members) {
  require(members.size() == transform.over.size(), "the members are not one for each variable");
  System instance{transform.rules, document.system.signature, false, document.system.ignore_loops};
  for (std::size_t i = 0; i < members.size(); ++i) {
    const Symbol variable = transform.over[i].symbol;
    const Context member = member_net(document, transform.over[i].family, members[i]);
    for (Rule& rule : instance.rules) {
      std::vector<Branch> branches = rule.branches();
      for (Branch& branch : branches) {
        for (Context& summand : branch.right) {
          summand = with_symbol_replaced(summand, variable, member);
        }
      }
      rule = Rule(with_symbol_replaced(rule.left(), variable, member), std::move(branches));
    }
  }
  // No net keeps its loops then, so a left side with one would never match.
  for (Rule& rule : instance.rules) {
    if (instance.ignore_loops) {
      rule = Rule({without_loops(rule.left().net()), rule.left().interface()}, rule.branches());
    }
  }
  return instance;
}

}  // namespace joinable::kernel
