// Why a transform that is sound may still not be what its writer thinks.
#pragma once

#include "checkers/claims/warnings/caveats.hpp"
#include "checkers/claims/warnings/warning_list.hpp"

namespace joinable {

/// For a claim `sound`. Throws LimitError and smt::MissingSolver.
void warn_of_transform(const Document& document, const Claim& claim, Scrutiny scrutiny,
                       const Deadline& deadline, WarningList& warnings);

}  // namespace joinable
