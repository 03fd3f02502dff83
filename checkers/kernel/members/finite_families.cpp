// By induction on derivations, lists that are closed under every alternative hold all members.
#include "checkers/kernel/members/finite_families.hpp"

#include <algorithm>
#include <set>

#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::kernel {
namespace {

/// Calls `visit` on each way to choose a position below each of `sizes`.
void for_each_combination(const std::vector<std::size_t>& sizes,
                          const std::function<void(const std::vector<std::size_t>&)>& visit) {
  std::vector<std::size_t> choice(sizes.size());
  for (bool is_left = std::ranges::count(sizes, 0) == 0; is_left;) {
    visit(choice);
    std::size_t i = 0;
    for (; i < sizes.size() && ++choice[i] == sizes[i]; ++i) {
      choice[i] = 0;
    }
    is_left = i < sizes.size();
  }
}

void check_closed(const Document& document, std::size_t family,
                  const std::vector<evidence::ListedFamily>& listed, const Deadline& deadline) {
  const std::vector<Alternative>& alternatives = document.families[family].alternatives;
  const auto& [values, members] = listed[family];
  require(values.size() == alternatives.size(), "the values are not one list for each alternative");
  const std::set<Member> derivations(members.begin(), members.end());
  std::set<std::string> nets;
  const auto net_of = [&](const Member& member) {
    return fingerprint({member_net(document, family, member)}, deadline);
  };
  const auto is_listed = [&](const Member& member) {
    if (derivations.contains(member)) {
      return true;
    }
    if (nets.empty()) {
      std::ranges::transform(members, std::inserter(nets, nets.end()), net_of);
    }
    return nets.contains(net_of(member));
  };
  for (std::uint32_t i = 0; i < alternatives.size(); ++i) {
    const Alternative& alternative = alternatives[i];
    require(lists_all_values(document.system, alternative, values[i], deadline),
            "a parameter can have a value that is not listed");
    const Expr range = in_range(document.system, alternative.net.net());
    std::vector<std::size_t> sizes;
    sizes.reserve(values[i].size() + alternative.nonterminals.size());
    for (const std::vector<Integer>& of_variable : values[i]) {
      sizes.push_back(of_variable.size());
    }
    for (const Nonterminal& nonterminal : alternative.nonterminals) {
      sizes.push_back(listed[nonterminal.family].members.size());
    }
    for_each_combination(sizes, [&](const std::vector<std::size_t>& choice) {
      deadline.enforce();
      Member member{{i}, {}};
      auto next = choice.begin();
      for (const std::vector<Integer>& of_variable : values[i]) {
        member.values.push_back(of_variable[*next++]);
      }
      if (evaluate(range, member.values) == Integer(0)) {
        return;
      }
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        member.append(listed[nonterminal.family].members[*next++]);
      }
      require(is_listed(member), "a member is not listed");
    });
  }
}

}  // namespace

bool lists_all_values(const System& system, const Alternative& alternative,
                      const std::vector<std::vector<Integer>>& values, const Deadline& deadline) {
  constexpr std::uint32_t budget = 20'000'000;
  if (values.size() != variable_count(alternative) || values.empty()) {
    return values.size() == variable_count(alternative);
  }
  smt::Solver solver(deadline);
  std::vector<smt::Term> is_unlisted;
  for (std::uint32_t variable = 0; variable < values.size(); ++variable) {
    std::vector<smt::Term> differs;
    differs.reserve(values[variable].size());
    for (const Integer& value : values[variable]) {
      differs.push_back(solver.variable(variable) != solver.number(value));
    }
    is_unlisted.push_back(solver.all(differs));
  }
  solver.add(solver.holds(in_range(system, alternative.net.net())));
  return solver.check_with(solver.any(is_unlisted), budget) == smt::Answer::unsat;
}

void check_listing(const Document& document, std::size_t family,
                   const std::vector<evidence::ListedFamily>& listed, const Deadline& deadline) {
  require(listed.size() == document.families.size(), "the lists are not one for each family");
  const std::vector<std::size_t> used = families_used(document, family);
  for (const std::size_t each : used) {
    // Only whole derivations can be put together.
    for (const Member& member : listed[each].members) {
      deadline.enforce();
      member_net(document, each, member);
    }
  }
  for (const std::size_t each : used) {
    check_closed(document, each, listed, deadline);
  }
}

}  // namespace joinable::kernel
