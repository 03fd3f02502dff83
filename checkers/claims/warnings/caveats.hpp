// Warnings about a verdict that is true and says less than it seems to, as where a slip in a name
// leaves nothing to prove. No verdict rests on them.
#pragma once

#include <cstdint>
#include <vector>

#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// Whether a claim with this outcome speaks of every net or every run, and not of one example.
/// `holds` is about the claim without its `not`.
bool is_universal(const Claim& claim, bool holds);

/// Whether to run programs, or only to read the document, as a replay does.
enum class Scrutiny : std::uint8_t { reading, running };

/// For a claim whose universal side was proved or has passed its tests. Gives those that were found
/// by the deadline.
std::vector<Diagnostic> find_caveats(const Document& document, const Claim& claim,
                                     Scrutiny scrutiny, const Deadline& deadline);

/// One for each range that no value meets, as far as that can be told by the deadline.
std::vector<Diagnostic> empty_range_warnings(const Document& document, const Deadline& deadline);

}  // namespace joinable
