// The property that different orders of reduction can still meet. What the search finds on graphs
// is replayed by the kernel, by gluing, before it is shown.
#include <algorithm>

#include "checkers/claims/tester/properties.hpp"
#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/random_nets/random_peaks.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/tests.hpp"
#include "lib/base/words.hpp"
#include "properties/steps.hpp"

namespace joinable::tester {
namespace {

constexpr std::size_t max_listed_rules = 20;

void show_peak(Result& result, const Document& document, const RandomPeak& peak,
               const Deadline& deadline) {
  const System& system = document.system;
  const auto reducts = static_cast<std::uint32_t>(std::max(peak.left_reducts, peak.right_reducts));
  const evidence::Divergence divergence{peak.start, peak.left, peak.right, {reducts}};
  kernel::check_divergence(system, divergence, Deadline::after(replay_seconds));
  present_divergence(system, divergence, deadline, result);
  result.finding = "not confluent";
  result.scope = describe_scope(document);
  result.where = result.witness->left.front().where;
}

std::string kind_of_net(const System& system) {
  return system.assume_acyclic      ? "random acyclic net"
         : system.signature.empty() ? "random net"
                                    : "random well-typed net";
}

void show_coverage(Result& result, const System& system, const PeakSearch& search) {
  if (search.unended > 0) {
    result.details.push_back({"unfinished", "in " + counted(search.unended, "net") +
                                                ", reduction went on too long to compare orders"});
  }
  std::string idle;
  std::size_t count = 0;
  for (std::size_t rule = 0; rule < system.rules.size(); ++rule) {
    if (!search.fired[rule] && ++count <= max_listed_rules) {
      idle += (idle.empty() ? "" : ", ") + describe(system.rules[rule]);
    }
  }
  if (count > max_listed_rules) {
    idle += " and " + std::to_string(count - max_listed_rules) + " more";
  }
  if (count > 0) {
    result.details.push_back({"never fired", idle});
  } else {
    result.reason += system.rules.empty() ? "; there are no rules" : "; every rule fired";
  }
}

}  // namespace

Result test_orders(const Document& document, const Trials& trials, const Deadline& deadline) {
  const System& system = document.system;
  Result result = blank_result(document, "confluent");
  const PeakSearch search = search_peaks(system, trials, deadline);
  if (!search.peak) {
    conclude_unrefuted(result,
                       counted(search.nets, kind_of_net(system)) + " for confluence, " +
                           std::to_string(search.with_choice) + " with a choice of steps",
                       search.nets == trials.cases, trials, deadline);
    show_coverage(result, system, search);
    return result;
  }
  show_peak(result, document, *search.peak, deadline);
  add_seed(result, trials);
  result.verdict = Verdict::refuted;
  const auto asserts = [&](bool negated) {
    return std::ranges::any_of(document.claims, [&](const Claim& claim) {
      return claim.kind == ClaimKind::confluent && claim.negated == negated;
    });
  };
  if (asserts(true) && !asserts(false)) {
    // The replayed witness is a proof of what the file says, and no failure.
    result.claim = "not confluent";
    result.verdict = Verdict::proved;
  }
  return result;
}

}  // namespace joinable::tester
