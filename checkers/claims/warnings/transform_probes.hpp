// Two questions about a sound transform. Each is put to the provers as a claim about a variant of
// the document, at a low effort. Both throw LimitError once the deadline has passed.
#pragma once

#include <cstdint>
#include <set>

#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// The symbols that keep a result from being a value, where the transform changes that result.
/// Empty if no such result is found.
std::set<Symbol> symbols_of_changed_result(const Document& document, const Claim& claim,
                                           const Deadline& deadline);

enum class Applicability : std::uint8_t { somewhere, never, not_found };

/// Whether the transform of `sound t from F` has a place in some reduct of a member.
Applicability applicability(const Document& document, const Claim& claim, const Deadline& deadline);

}  // namespace joinable
