// Rounds of rule removal: the orders of the rounds, taken lexicographically, are well-founded, and
// no step by the rules goes up in them. A sum descends from a net as a finitely branching tree, so
// by Koenig's lemma it is enough to follow one summand at a time, as long as the rules that are
// left do not branch.
#include "checkers/kernel/termination/termination.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {

std::vector<bool> check_rounds(const System& system, std::span<const std::uint32_t> rules,
                               std::span<const evidence::Round> rounds, const Deadline& deadline) {
  Obligations open = obligations_of(system, rules);
  std::set<std::uint32_t> present(rules.begin(), rules.end());
  std::vector<bool> removed(system.rules.size());
  for (const evidence::Round& round : rounds) {
    require(discharge(open, round.order, deadline), "a rule may increase the order of a round");
    const std::vector<bool> is_open = open_rules(open);
    for (const std::uint32_t rule : round.removed) {
      require(present.erase(rule) == 1, "a round removes a rule that is not there");
      require(!is_open[rule], "a round removes a rule that does not decrease its order");
      removed[rule] = true;
    }
  }
  require(rounds.empty() || !copies_redexes(open), "a rule with a sum is not removed");
  return removed;
}

void check_termination(const System& system, std::span<const evidence::Round> rounds,
                       const Deadline& deadline) {
  std::vector<std::uint32_t> rules(system.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  require(std::ranges::count(check_rounds(system, rules, rounds, deadline), false) == 0,
          "some rule is removed in no round");
}

}  // namespace joinable::kernel
