// From a claim to a verdict whose evidence has been replayed, and to and from certificates.
#pragma once

#include <string>
#include <vector>

#include "checkers/claims/decision.hpp"

namespace joinable {

/// Throws InputError on a claim that is bad input, and InternalFault.
Decision decide(const Document& document, const Claim& claim, const CheckOptions& options);
/// The same where the time limit has begun to run. `options.stop` cancels `deadline`.
Decision decide(const Document& document, const Claim& claim, const CheckOptions& options,
                const Deadline& deadline);

/// Decisions on claims about a document.
struct DecidedDocument {
  const Document* document;
  std::vector<Decision> decisions;
  /// The text of the claim for each decision; empty if those are the claims of the document.
  std::vector<std::string> claims;
};
/// The text of a certificate file.
std::string certify(const std::vector<DecidedDocument>& documents);

struct ReplayedDecisions {
  Document document;
  std::vector<Decision> decisions;
};
/// Checks a certificate without search, and gives the verdicts that it establishes. Throws
/// InputError if it cannot be read, and kernel::Rejected if its evidence does not hold.
std::vector<ReplayedDecisions> replay_decisions(const std::string& path, const std::string& text,
                                                const CheckOptions& options);

}  // namespace joinable
