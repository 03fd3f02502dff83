// A file that makes one claim of a document again, with only some of its rules.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "checkers/reports/result.hpp"

namespace joinable::counterexamples {

/// Positions in `System::rules`, in ascending order.
using RuleSet = std::vector<std::uint32_t>;

/// The text of a .inet file that includes no other. A witness of `result` is given as named nets.
std::string excerpt(const Document& document, const Claim& claim, const Result& result,
                    const RuleSet& rules);

}  // namespace joinable::counterexamples
