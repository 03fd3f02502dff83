// Puts invariants of families into words.
#pragma once

#include "checkers/reports/wording/describe.hpp"

namespace joinable {

/// For a decision with evidence::OnInvariant, and for an unknown one.
void word_invariant(const Subject& subject, Result& result);

}  // namespace joinable
