#include "checkers/claims/maps.hpp"

#include <algorithm>

#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/maps/engines.hpp"
#include "checkers/reports/wording/maps/map_text.hpp"
#include "checkers/search/portfolio.hpp"
#include "lib/formats/text/source_text.hpp"
#include "lib/morphisms/search.hpp"

namespace joinable {

bool affirms(const evidence::MapEvidence& evidence) {
  if (const auto* square = std::get_if<evidence::CompletedSquare>(&evidence.finding)) {
    return std::holds_alternative<evidence::Universal>(square->finding);
  }
  return std::holds_alternative<evidence::Extension>(evidence.finding) ||
         std::holds_alternative<evidence::Renaming>(evidence.finding);
}

void refuse_ambiguous(const Document& document, const Claim& claim, std::size_t side,
                      const Morphism& one, const Morphism& another) {
  const MapDefinition& map = document.maps[claim.operands[side]];
  const Port port =
      *std::ranges::find_if(one.source().carrier(), [&](Port p) { return one(p) != another(p); });
  const ShownNet source = show_net(document, map.source);
  const ShownNet target = show_net(document, map.target);
  throw InputError({diagnose(document, Severity::error, claim.where,
                             "map " + map.name + " extends in several ways: port " +
                                 source.port(port) + " may go to " + target.port(one(port)) +
                                 " or to " + target.port(another(port)) + "; give its image")});
}

evidence::MapEvidence decide_natively(const Document& document, const Claim& claim,
                                      const Deadline& deadline) {
  if (claim.kind == ClaimKind::pushout) {
    return examine_square(document, claim, deadline);
  }
  if (claim.kind == ClaimKind::isomorphic || claim.kind == ClaimKind::equal) {
    if (const auto question = kernel::pose_renaming(document, claim)) {
      return search_renaming(*question, deadline);
    }
  } else if (const auto question = kernel::pose_extension(document, claim)) {
    MapAnswer answer = search_morphism(*question, deadline);
    if (auto* images = std::get_if<evidence::Images>(&answer)) {
      return {evidence::Extension{std::move(*images)}};
    }
    return {evidence::NoExtension{0, std::get<obstacle::Obstacle>(std::move(answer))}};
  }
  return {evidence::OutlinesDiffer()};
}

Decision decide_on_maps(const Question& question) {
  const auto& [document, claim, options, deadline, replay_deadline] = question;
  const bool with_z3 = options.engine == Engine::z3;
  auto found = with_z3 ? prove_with_z3(document, claim, deadline) : std::nullopt;
  // Z3's "no" comes without a reason, which the reader and the kernel both need.
  if (!found) {
    found = decide_natively(document, claim, deadline);
    if (with_z3 && affirms(*found)) {
      throw InternalFault("the two engines disagree on '" + claim.text + "'");
    }
  }
  Decision decision = settle(question, {evidence::Evidence{evidence::OnMaps{std::move(*found)}}});
  decision.engine = options.engine;
  return decision;
}

MapDecision decide_map_claim(const Document& document, const Claim& claim,
                             const CheckOptions& options, const Deadline& deadline) {
  MapDecision decision;
  const bool with_z3 = options.engine == Engine::z3;
  try {
    if (with_z3) {
      decision.evidence = prove_with_z3(document, claim, deadline);
    }
    // Z3's "no" comes without a reason, which the reader and the kernel both need.
    if (!decision.evidence) {
      decision.evidence = decide_natively(document, claim, deadline);
      if (with_z3 && affirms(*decision.evidence)) {
        throw InternalFault("the two engines disagree on '" + claim.text + "'");
      }
    }
  } catch (const LimitError& limit) {
    return {{.where = claim.where,
             .claim = claim.text,
             .finding = "undecided",
             .reason = std::string("stopped at ") + limit.what()}};
  }
  decision.result = describe_map_evidence(document, claim, *decision.evidence);
  if (with_z3) {
    decision.result.reason += ", by Z3";
  }
  return decision;
}

}  // namespace joinable
