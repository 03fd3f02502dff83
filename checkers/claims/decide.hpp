// From a claim to a verdict whose evidence has been replayed, and to and from certificates.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "checkers/claims/decision.hpp"
#include "checkers/claims/warnings/caveats.hpp"

namespace joinable {

/// Throws InputError on a claim that is bad input, and InternalFault.
Decision decide(const Document& document, const Claim& claim, const CheckOptions& options);
/// The same where the time limit has begun to run. `options.stop` cancels `deadline`.
Decision decide(const Document& document, const Claim& claim, const CheckOptions& options,
                const Deadline& deadline);

/// Does nothing to a decision that is unknown, or rests on an example.
void add_caveats(const Document& document, const Claim& claim, Scrutiny scrutiny,
                 const Deadline& deadline, Decision& decision);

/// Decisions on claims about a document.
struct DecidedDocument {
  const Document* document;
  std::vector<Decision> decisions;
  /// The text of the claim for each decision; empty if those are the claims of the document.
  std::vector<std::string> claims;
};
/// The text of a certificate file. `omitted` has an error for each file that it does not cover.
std::string certify(const std::vector<DecidedDocument>& documents,
                    std::span<const Diagnostic> omitted = {});

/// The code of the warning that a replay adds to its first document for each such file.
inline constexpr const char* not_certified_code = "not-certified";

struct ReplayedDecisions {
  Document document;
  std::vector<Decision> decisions;
};
/// Checks a certificate without search, and gives the verdicts that it establishes. Throws
/// InputError if it cannot be read, and kernel::Rejected if its evidence does not hold.
std::vector<ReplayedDecisions> replay_decisions(const std::string& path, const std::string& text,
                                                const CheckOptions& options);

}  // namespace joinable
