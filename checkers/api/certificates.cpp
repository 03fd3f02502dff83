// Answers to and from certificates.
#include "checkers/api/record.hpp"
#include "checkers/claims/decide.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable {
namespace {

DecidedDocument decided(const Document& document, std::span<const Answer> answers) {
  if (document.sources.empty() || answers.empty()) {
    throw Error("a certificate needs a document that was read, and an answer about it");
  }
  DecidedDocument entry{&document};
  for (const Answer& answer : answers) {
    entry.decisions.push_back(record_of(answer).decision);
    entry.claims.push_back(record_of(answer).result.claim);
  }
  return entry;
}

}  // namespace

std::string write_certificate(const Document& document, std::span<const Answer> answers) {
  return certify({decided(document, answers)});
}

std::string write_certificate(std::span<const CheckedDocument> documents) {
  return write_certificate(documents, {});
}

std::string write_certificate(std::span<const CheckedDocument> documents,
                              std::span<const Diagnostic> omitted) {
  std::vector<DecidedDocument> entries;
  for (const auto& [document, answers] : documents) {
    if (!document) {
      throw Error("a checked document has no document");
    }
    entries.push_back(decided(*document, answers));
  }
  return certify(entries, omitted);
}

std::vector<CheckedDocument> replay_certificate(const std::string& text,
                                                const CheckOptions& options,
                                                const std::string& path) {
  validate(options);
  const Deadline first_limit = Deadline::after(options.timeout_seconds);
  std::vector<ReplayedDecisions> replayed;
  try {
    replayed = replay_decisions(path, text, options);
  } catch (const kernel::Rejected& rejection) {
    throw RejectedCertificate(rejection.what());
  }
  if (replayed.empty()) {
    throw InputError({.file = path}, "the certificate holds no verdict");
  }
  std::vector<CheckedDocument> documents;
  std::size_t claims = 0;
  for (auto& [document, decisions] : replayed) {
    CheckedDocument checked{std::make_shared<const Document>(std::move(document))};
    for (std::size_t i = 0; i < decisions.size(); ++i) {
      checked.answers.push_back(make_answer(*checked.document, checked.document->claims[i],
                                            std::move(decisions[i]),
                                            first_limit.repeated(++claims)));
    }
    documents.push_back(std::move(checked));
  }
  return documents;
}

}  // namespace joinable
