// Puts evidence about termination into words.
#include <algorithm>

#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/words.hpp"

namespace joinable {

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
