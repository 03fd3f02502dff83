#include "checkers/reports/wording/runs.hpp"

#include <algorithm>
#include <cmath>

#include "checkers/kernel/members/stuck_pairs.hpp"
#include "checkers/reports/result.hpp"
#include "lib/base/words.hpp"
#include "lib/formats/inpla/agents.hpp"
#include "lib/rewriting/deadlocks.hpp"

namespace joinable {
namespace {

std::string with_parameters(const Cell& cell) {
  std::string values;
  for (const Expr& parameter : cell.parameters) {
    values += (values.empty() ? "" : ", ") + print(parameter);
  }
  return cell.symbol.name() + (values.empty() ? "" : "[" + values + "]");
}

/// The first of the stuck pairs of two symbols, and how many there are.
struct StuckPairs {
  const Cell* first;
  const Cell* second;
  kernel::PairFate fate;
  std::size_t count = 1;
};

/// For the first few pairs of symbols.
std::vector<StuckPairs> stuck_pairs_of(const System& system, const Sum& sum) {
  constexpr std::size_t most = 5;
  // The run may have used up its time, and few pairs need Z3 at all.
  const Deadline deadline = Deadline::after(3 * grace_seconds);
  kernel::PairFates fates(system, deadline);
  std::vector<StuckPairs> found;
  for (const Context& summand : sum) {
    const Net& net = summand.net();
    for (const Cell& cell : net.cells()) {
      const std::optional<Place> place = net.place(net.peer(cell.ports[0]));
      if (!place || place->slot != 0 || &net.cells()[place->cell] < &cell) {
        continue;
      }
      const Cell& partner = net.cells()[place->cell];
      kernel::PairFate fate = kernel::PairFate::unknown;
      try {
        fate = fates(cell.symbol, cell.parameters, partner.symbol, partner.parameters);
      } catch (const Error&) {
        return found;  // Z3 is missing or out of time, and the normal form stands without it.
      }
      const auto known = std::ranges::find_if(found, [&](const StuckPairs& pairs) {
        return std::minmax(pairs.first->symbol, pairs.second->symbol) ==
               std::minmax(cell.symbol, partner.symbol);
      });
      if (is_stuck(fate) && known != found.end()) {
        ++known->count;
      } else if (is_stuck(fate) && found.size() < most) {
        found.push_back({&cell, &partner, fate});
      }
    }
  }
  return found;
}

}  // namespace

std::vector<Diagnostic> normal_form_warnings(const System& system, const NetDefinition& net,
                                             const Sum& normal_form) {
  std::vector<Diagnostic> warnings;
  const auto warn = [&](const char* code, const std::string& what) {
    warnings.push_back({.severity = Severity::warning,
                        .where = net.where,
                        .message = "the normal form of `" + net.name + "` has " + what,
                        .code = code});
  };
  for (const auto& [first, second, fate, count] : stuck_pairs_of(system, normal_form)) {
    warn("unhandled-pair",
         "the active pair " + with_parameters(*first) + " >< " + with_parameters(*second) +
             (fate == kernel::PairFate::no_branch ? ", whose values no rule takes"
                                                  : ", which no rule handles") +
             (count > 1 ? ", and " + std::to_string(count - 1) + " more with these symbols" : ""));
  }
  for (const Context& summand : normal_form) {
    if (const Cell* cell = find_vicious_circle(summand.net())) {
      warn("vicious-circle", "a vicious circle through " + cell->symbol.name() +
                                 ": each principal port on it meets an auxiliary port");
      break;
    }
  }
  return warnings;
}

std::vector<BusyRule> busiest_rules(const System& system, const reducer::Profile& profile) {
  constexpr std::size_t most = 5;
  std::vector<BusyRule> rules;
  for (const auto& [cause, steps] : profile.counts()) {
    const auto* pair = std::get_if<std::pair<Symbol, Symbol>>(&cause);
    const std::string name =
        pair != nullptr
            ? inpla::describe_agent(pair->first) + " >< " + inpla::describe_agent(pair->second)
            : describe(system.rules[std::get<std::uint32_t>(cause)]);
    const auto percent =
        std::lround(100 * static_cast<double>(steps) / static_cast<double>(profile.total()));
    const std::string share = profile.is_exact() ? counted(steps, "step")
                              : percent == 0
                                  ? "under 1% of the steps"
                                  : "about " + std::to_string(percent) + "% of the steps";
    rules.push_back({name, steps, !profile.is_exact(), (name + ": ").append(share)});
  }
  std::ranges::stable_sort(rules, std::greater(), &BusyRule::steps);
  rules.resize(std::min(rules.size(), most));
  return rules;
}

}  // namespace joinable
