#include "checkers/reports/wording/runs.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

std::vector<Diagnostic> normal_form_warnings(const System& system, const NetDefinition& net,
                                             const Sum& normal_form) {
  constexpr std::size_t most_pairs = 5;
  std::vector<Diagnostic> warnings;
  const auto warn = [&](const char* code, const std::string& what) {
    warnings.push_back({.severity = Severity::warning,
                        .where = net.where,
                        .message = "the normal form of `" + net.name + "` has " + what,
                        .code = code});
  };
  // One warning for each two symbols, with the first such pair as the example.
  std::vector<std::pair<UnhandledPair, std::size_t>> kinds;
  const Cell* on_circle = nullptr;
  for (const Context& summand : normal_form) {
    on_circle = on_circle != nullptr ? on_circle : find_vicious_circle(summand.net());
    for (const UnhandledPair& pair : unhandled_pairs(system, summand.net())) {
      const auto known = std::ranges::find_if(kinds, [&](const auto& kind) {
        return std::minmax(kind.first.first->symbol, kind.first.second->symbol) ==
               std::minmax(pair.first->symbol, pair.second->symbol);
      });
      if (known != kinds.end()) {
        ++known->second;
      } else if (kinds.size() < most_pairs) {
        kinds.emplace_back(pair, 1);
      }
    }
  }
  for (const auto& [pair, count] : kinds) {
    warn("unhandled-pair",
         "the active pair " + with_parameters(*pair.first) + " >< " +
             with_parameters(*pair.second) +
             (pair.has_rule ? ", whose values no rule takes" : ", which no rule handles") +
             (count > 1 ? ", and " + std::to_string(count - 1) + " more with these symbols" : ""));
  }
  if (on_circle != nullptr) {
    warn("vicious-circle", "a vicious circle through " + on_circle->symbol.name() +
                               ": each principal port on it meets an auxiliary port");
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
    rules.push_back({name, steps, !profile.is_exact(), name + ": " + share});
  }
  std::ranges::stable_sort(rules, std::greater(), &BusyRule::steps);
  rules.resize(std::min(rules.size(), most));
  return rules;
}

}  // namespace joinable
