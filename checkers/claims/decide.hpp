// The way in for the command line: from a claim to a verdict whose evidence has been replayed.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checkers/results/options.hpp"
#include "checkers/results/result.hpp"

namespace joinable {

namespace evidence {
struct Evidence;
}

/// A fault of ours, such as evidence that fails its own replay.
class InternalFault : public Error {
 public:
  using Error::Error;
};

struct Decision {
  Result result;
  /// Null exactly when the verdict is unknown.
  std::shared_ptr<const evidence::Evidence> evidence;
};

/// Throws InputError on a claim that is bad input, and InternalFault.
Decision decide(const Document& document, const Claim& claim, const CheckOptions& options);

/// Warnings about guards that take a solver to find. Starts none for rules without parameters.
std::vector<Diagnostic> guard_warnings(const Document& document, const CheckOptions& options);

/// A document with one decision for each of its claims.
struct DecidedDocument {
  const Document* document;
  std::vector<Decision> decisions;
};
/// The text of a certificate file.
std::string write_certificate(const std::vector<DecidedDocument>& documents);

struct ReplayedDocument {
  Document document;
  std::vector<Result> results;
};
/// Checks a certificate without search, and gives the verdicts that it establishes. Throws
/// InputError if it cannot be read, and kernel::Rejected if its evidence does not hold.
std::vector<ReplayedDocument> replay_certificate(const std::string& path, const std::string& text,
                                                 const CheckOptions& options);

}  // namespace joinable
