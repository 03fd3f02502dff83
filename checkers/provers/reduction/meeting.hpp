// Whether one net reaches another, meets it, or comes to show it at its free ports.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// For `reduces`, `joinable` and `yields`. `more` are tried after the methods of this folder.
Outcome<evidence::Evidence> search_meeting(
    const Document& document, const Claim& claim, const CheckOptions& options,
    const Deadline& deadline, const std::vector<Method<evidence::Evidence>>& more = {});

}  // namespace joinable
