// Puts evidence about termination into words.
#include "checkers/reports/wording/termination.hpp"

#include <algorithm>

#include "checkers/evidence/evidence.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

std::string on_parameters(const std::vector<evidence::Rank>& precedence) {
  const auto has_keys = [](const evidence::Rank& rank) { return !rank.keys.empty(); };
  return std::ranges::any_of(precedence, has_keys) ? " on parameters" : "";
}

struct OrderName {
  std::string operator()(const evidence::Weights& /*order*/) const { return "weights"; }
  std::string operator()(const evidence::Countdown& /*order*/) const {
    return "weights on parameters";
  }
  std::string operator()(const evidence::Tensors& order) const {
    return order.semiring + " tensors";
  }
  std::string operator()(const evidence::Interpretation& order) const {
    return order.dimension == 1 ? "a polynomial interpretation" : "a matrix interpretation";
  }
  std::string operator()(const evidence::PathOrder& order) const {
    return (order.multisets.empty() ? "a lexicographic path order" : "a recursive path order") +
           on_parameters(order.precedence);
  }
  std::string operator()(const evidence::KnuthBendix& order) const {
    return "a Knuth-Bendix order" + on_parameters(order.precedence);
  }
  std::string operator()(const evidence::CyclicLeftSides& /*order*/) const {
    return "cycles in left sides";
  }
  std::string operator()(const evidence::RankingFunction& /*order*/) const {
    return "a ranking function on calls";
  }
};

}  // namespace

std::string describe(std::span<const evidence::Round> rounds) {
  std::vector<std::string> names;
  std::string text;
  for (const evidence::Round& round : rounds) {
    std::string name = std::visit(OrderName{}, round.order);
    if (std::ranges::count(names, name) == 0) {
      text += (names.empty() ? "" : ", then ") + name;
      names.push_back(std::move(name));
    }
  }
  return text;
}

void word_termination(const Subject& subject, Result& result) {
  const auto* found = subject.decision.evidence ? &subject.decision.evidence->value : nullptr;
  if (const auto* proof = std::get_if<evidence::TerminationProof>(found)) {
    result.reason = proof->rounds.empty() ? "no rules" : "by " + describe(proof->rounds);
  } else if (const auto* endless = std::get_if<evidence::EndlessDerivation>(found)) {
    const evidence::Loop& loop = endless->loop;
    result.reason = "a net contains itself again after " + counted(loop.steps.size(), "step");
    result.derivation = named_diagram(subject.document.system, loop.start, loop.steps, {});
    const Context& end = end_of(*result.derivation, result.derivation->left).summands[loop.summand];
    const bool is_exact = std::ranges::equal(
        loop.start.net().cells(), loop.cells, [&](const Cell& cell, std::uint32_t copy) {
          return cell.parameters == end.net().cells()[copy].parameters;
        });
    result.derivation->left_end =
        is_exact ? "which contains the start net"
                 : "which contains the start net but for parameters that no step tests";
  }
}

}  // namespace joinable
