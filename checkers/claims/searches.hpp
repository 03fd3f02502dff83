// The searches behind the claims about reduction other than `confluent`.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

Outcome<evidence::Evidence> search_termination(const System& system, const CheckOptions& options,
                                               const Deadline& deadline);

/// For `reduces` and `joinable`.
Outcome<evidence::Evidence> search_meeting(const Document& document, const Claim& claim,
                                           const CheckOptions& options, const Deadline& deadline);

}  // namespace joinable
