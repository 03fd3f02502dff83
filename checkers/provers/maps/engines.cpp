#include "checkers/provers/maps/engines.hpp"

#include "lib/morphisms/search.hpp"

namespace joinable {

bool affirms(const evidence::MapEvidence& evidence) {
  if (const auto* square = std::get_if<evidence::CompletedSquare>(&evidence.finding)) {
    return std::holds_alternative<evidence::Universal>(square->finding);
  }
  return std::holds_alternative<evidence::Extension>(evidence.finding) ||
         std::holds_alternative<evidence::Renaming>(evidence.finding);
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

}  // namespace joinable
