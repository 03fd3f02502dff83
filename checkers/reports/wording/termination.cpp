// Puts evidence about termination into words.
#include "checkers/reports/wording/termination.hpp"

#include <algorithm>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/termination/termination.hpp"
#include "checkers/reports/notation.hpp"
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

/// "r ~ S[n] with n > 0": the start of a loop with a variable for each parameter, and its recurrent
/// set.
std::string recurrent_nets(const Document& document, const evidence::Loop& loop,
                           const Diagram& shown) {
  NamedSum general = shown.start;
  general.summands = {kernel::with_variables(loop.start)};
  const Expr& condition = loop.recurrent_set->condition;
  return reports::show_net(document, general, shown.variables) + " with " +
         (condition.is_true() ? "any values" : print(condition, shown.variables));
}

/// What the last net of a loop has to do with `start`, which names its first.
std::string ending(const evidence::Loop& loop, const Diagram& shown, const std::string& start) {
  const Context& end = end_of(shown, shown.left).summands[loop.summand];
  const bool is_exact = std::ranges::equal(
      loop.start.net().cells(), loop.cells, [&](const Cell& cell, std::uint32_t copy) {
        return cell.parameters == end.net().cells()[copy].parameters;
      });
  return "which contains " + start +
         (is_exact             ? ""
          : loop.recurrent_set ? " with other values"
                               : " but for parameters that no step tests");
}

}  // namespace

void word_loop(const Document& document, const evidence::Loop& loop, const Deadline& deadline,
               Result& result) {
  Diagram shown = named_diagram(document.system, loop.start, loop.steps, {}, deadline);
  const std::string steps = counted(loop.steps.size(), "step");
  result.reason = std::string(loop.stem ? "a net reaches one that" : "a net") +
                  " contains itself again after " + steps +
                  (loop.recurrent_set ? ", with values that let it go on" : "");
  if (loop.stem) {
    result.details.push_back({"loop", reports::show_net(document, shown.start) + " reduces in " +
                                          steps + " to " +
                                          reports::show_net(document, end_of(shown, shown.left)) +
                                          ", " + ending(loop, shown, "it")});
  }
  if (loop.recurrent_set) {
    result.details.push_back({"why", "Every net " + recurrent_nets(document, loop, shown) +
                                         " reduces to one that contains such a net again."});
  }
  if (loop.stem) {
    shown =
        named_diagram(document.system, loop.stem->start, loop.stem->passage.steps, {}, deadline);
  }
  shown.left_end =
      loop.stem ? "which contains the start of the loop" : ending(loop, shown, "the start net");
  result.derivation = std::move(shown);
}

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
    word_loop(subject.document, endless->loop, subject.deadline, result);
  }
}

}  // namespace joinable
