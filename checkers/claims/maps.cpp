// The claims about maps, from `isomorphic` to `pushout`.
#include <algorithm>

#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/maps/engines.hpp"
#include "checkers/search/portfolio.hpp"
#include "lib/formats/inet/map_text.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {

namespace {

Diagnostic ambiguity_error(const Document& document, const Claim& claim,
                           const AmbiguousSide& found) {
  const MapDefinition& map = document.maps[claim.operands[found.side]];
  const Port port = *std::ranges::find_if(found.one.source().carrier(),
                                          [&](Port p) { return found.one(p) != found.another(p); });
  const ShownNet source = show_net(document, map.source);
  const ShownNet target = show_net(document, map.target);
  return diagnose(document, Severity::error, claim.where,
                  "map " + map.name + " extends in several ways: port " + source.port(port) +
                      " may go to " + target.port(found.one(port)) + " or to " +
                      target.port(found.another(port)) + "; give its image");
}

evidence::MapEvidence search_maps(const Question& question) {
  const auto& [document, claim, options, deadline, replay_deadline] = question;
  const bool with_z3 = options.engine == Engine::z3;
  if (auto proof = with_z3 ? prove_with_z3(document, claim, deadline) : std::nullopt) {
    return std::move(*proof);
  }
  // Z3's "no" comes without a reason, which the reader and the kernel both need.
  evidence::MapEvidence found = decide_natively(document, claim, deadline);
  if (with_z3 && affirms(found)) {
    throw InternalFault("the two engines disagree on '" + claim.text + "'");
  }
  return found;
}

}  // namespace

Decision decide_on_maps(const Question& question) {
  try {
    Decision decision =
        settle(question, {evidence::Evidence{evidence::OnMaps{search_maps(question)}}});
    decision.engine = question.options.engine;
    return decision;
  } catch (const AmbiguousSide& found) {
    throw InputError({ambiguity_error(question.document, question.claim, found)});
  }
}

}  // namespace joinable
