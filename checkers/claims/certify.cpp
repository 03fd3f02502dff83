// Saves decisions as a certificate, and establishes them again from one.
#include <algorithm>
#include <map>

#include "checkers/claims/decide.hpp"
#include "checkers/evidence/json/certificate.hpp"
#include "checkers/kernel/claims.hpp"
#include "checkers/search/portfolio.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable {
namespace {

std::string recorded_name(Verdict verdict) {
  return verdict == Verdict::proved    ? "proved"
         : verdict == Verdict::refuted ? "refuted"
                                       : "unknown";
}

/// Reads the saved input, and nothing from the file system. A reader of the certificate takes its
/// sources for what was checked, so each must be read, and no path may stand for two texts.
Document saved_document(const CertifiedDocument& saved) {
  std::map<std::string, const std::string*> unread;
  for (const Source& source : saved.sources) {
    kernel::require(unread.emplace(source.path, &source.text).second, "two sources have one path");
  }
  kernel::require(!unread.empty(), "a document has no source");
  Document document = read_file(saved.sources[0].path, [&](const std::string& path) {
    const auto found = unread.find(path);
    if (found == unread.end()) {
      throw Error("it is not in the certificate");
    }
    return *found->second;
  });
  for (const Source& source : document.sources) {
    unread.erase(source.path);
  }
  kernel::require(unread.empty(), "it has a source that the input never reads");
  if (saved.replaces_claims) {
    kernel::require(!saved.claims.empty(), "a document has no claim");
    std::vector<std::string> claims;
    std::ranges::transform(saved.claims, std::back_inserter(claims), &CertifiedClaim::claim);
    replace_claims(document, claims);
  }
  return document;
}

Decision replay_claim(const Document& document, const Claim& claim, const CertifiedClaim& saved,
                      const CheckOptions& options) {
  kernel::require(saved.claim == claim.text,
                  "a verdict is for a claim that the input does not make");
  Decision result{.bound = {Bound::Kind::not_recorded}};
  if (saved.evidence) {
    const Deadline deadline = Deadline::after(options.timeout_seconds);
    const std::stop_callback cancel(options.stop, [&deadline] { deadline.cancel(); });
    const std::size_t solvers_before = smt::Solver::started();
    try {
      result = settle({document, claim, options, deadline, deadline}, {saved.evidence});
    } catch (const kernel::Departed& departure) {
      // An earlier release wrote such evidence in good faith, and the other verdicts stand.
      return {.bound = {Bound::Kind::not_recorded, departure.what()}};
    } catch (const LimitError& limit) {
      throw kernel::Rejected("the check of `" + claim.text + "` stopped at " + limit.what());
    }
    result.replay_used_solver = smt::Solver::started() > solvers_before;
    add_caveats(document, claim, Scrutiny::reading, deadline, result);
  }
  kernel::require(saved.verdict == recorded_name(result.verdict),
                  "a verdict is not the one that its evidence gives");
  return result;
}

}  // namespace

std::string certify(const std::vector<DecidedDocument>& documents,
                    std::span<const Diagnostic> omitted) {
  Certificate certificate;
  for (const Diagnostic& error : omitted) {
    certificate.omitted.push_back({error.where.file, error.message});
  }
  for (const auto& [document, decisions, claims] : documents) {
    CertifiedDocument& saved =
        certificate.documents.emplace_back(CertifiedDocument{document->sources});
    saved.replaces_claims =
        !document->asserted.empty() ||
        (!claims.empty() && !std::ranges::equal(claims, document->claims, {}, {}, &Claim::text));
    for (std::size_t i = 0; i < decisions.size(); ++i) {
      const auto& evidence = decisions[i].evidence;
      saved.claims.push_back({claims.empty() ? document->claims.at(i).text : claims.at(i),
                              recorded_name(decisions[i].verdict),
                              evidence ? std::optional(*evidence) : std::nullopt});
    }
  }
  return to_json(certificate);
}

std::vector<ReplayedDecisions> replay_decisions(const std::string& path, const std::string& text,
                                                const CheckOptions& options) {
  std::vector<ReplayedDecisions> replayed;
  const Certificate certificate = certificate_from_json(path, text);
  for (const CertifiedDocument& saved : certificate.documents) {
    auto& [document, results] = replayed.emplace_back(ReplayedDecisions{saved_document(saved)});
    kernel::require(saved.claims.size() == document.claims.size(),
                    "the verdicts are not one for each claim");
    for (std::size_t i = 0; i < saved.claims.size(); ++i) {
      results.push_back(replay_claim(document, document.claims[i], saved.claims[i], options));
    }
  }
  if (!replayed.empty()) {
    for (const auto& [file, reason] : certificate.omitted) {
      replayed.front().document.warnings.push_back(
          {.severity = Severity::warning,
           .where = {file},
           .message = "the certificate does not cover this file, whose check failed: " + reason,
           .code = not_certified_code});
    }
  }
  return replayed;
}

}  // namespace joinable
