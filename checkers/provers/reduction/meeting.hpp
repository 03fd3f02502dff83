// Whether two given nets meet.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// For `reduces` and `joinable`.
Outcome<evidence::Evidence> search_meeting(const Document& document, const Claim& claim,
                                           const CheckOptions& options, const Deadline& deadline);

}  // namespace joinable
