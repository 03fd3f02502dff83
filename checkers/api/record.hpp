// What an answer holds beyond its public fields. The command line makes its reports from it.
#pragma once

#include <span>
#include <string>

#include "checkers/claims/decision.hpp"
#include "checkers/reports/result.hpp"
#include "joinable/check.hpp"

namespace joinable {

struct Answer::Record {
  Decision decision;
  Result result;
  std::string explanation;
};

/// `check`, where the time limit has begun to run.
Answer check(const Document& document, const Claim& claim, const CheckOptions& options,
             const Deadline& deadline);
/// The wording gets what is left of `deadline`.
Answer make_answer(const Document& document, const Claim& claim, Decision decision,
                   const Deadline& deadline);

/// Throws Error for an answer that the checkers did not give.
const Answer::Record& record_of(const Answer& answer);

/// `omitted` has an error for each file of the run that is not among `documents`.
std::string write_certificate(std::span<const CheckedDocument> documents,
                              std::span<const Diagnostic> omitted);

/// Throws Error on options out of range.
void validate(const CheckOptions& options);

}  // namespace joinable
