// Puts evidence about confluence into words. The evidence has been replayed.
#pragma once

#include <string>

#include "checkers/evidence/confluence.hpp"
#include "checkers/reports/result.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// The method, in one line.
std::string describe(const evidence::ConfluenceProof& proof);
/// "disjoint finite sets of reducts", or the kind of invariant.
std::string describe(const evidence::Apartness& apartness);

/// Fills in the witness, with its reason, its cause and advice.
void present_divergence(const System& system, const evidence::Divergence& divergence,
                        const Deadline& deadline, Result& result);

/// Names the rule, if there is one, for which cyclic overlaps had to be joined after all.
void note_cycle_maker(const System& system, Result& result);

}  // namespace joinable
