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

/// Fills in the witness, with its reason, its cause and, unless the claim has a `not`, advice.
void present_divergence(const System& system, const evidence::Divergence& divergence,
                        const Deadline& deadline, Result& result);

}  // namespace joinable
