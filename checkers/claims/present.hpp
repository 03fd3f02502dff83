// From evidence to a result, by way of the kernel. `check` and `replay` both come through here.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/results/result.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// Replays the evidence and words the verdict that it establishes. Throws kernel::Rejected, and
/// LimitError if the replay does not end in time. With `notes_solver`, the result says if the
/// kernel called Z3; no other thread may start a solver meanwhile.
Result establish(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline, bool notes_solver = false);

/// The verdict "unknown", for the given reason.
Result undecided(const Document& document, const Claim& claim, std::string reason);

}  // namespace joinable
