// Decides and words a claim, as `check` does.
#pragma once

#include "checkers/claims/decide.hpp"
#include "checkers/reports/wording/describe.hpp"

namespace joinable::testing_support {

struct Checked : Decision {
  Result result;
};

inline Checked checked(const Document& document, const Claim& claim,
                       const CheckOptions& options = {}) {
  const Decision decision = decide(document, claim, options);
  return {decision, describe(document, claim, decision)};
}

/// The results of the first document of a certificate.
inline std::vector<Result> replayed(const std::string& certificate) {
  const auto [document, decisions] = replay_decisions("saved.json", certificate, {}).at(0);
  std::vector<Result> results;
  results.reserve(decisions.size());
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    results.push_back(describe(document, document.claims[i], decisions[i]));
  }
  return results;
}

}  // namespace joinable::testing_support
