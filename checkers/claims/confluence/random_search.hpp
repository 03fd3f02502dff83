// The search among random nets, as a method for the confluence prover, which so needs no
// RapidCheck.
#pragma once

#include "checkers/provers/confluence/confluence.hpp"

namespace joinable {

/// It refers to the system, and needs no critical pairs.
Method<ConfluenceAnswer> random_refutation(const System& system, std::uint64_t seed);

}  // namespace joinable
