// A commuting square with corner T is a pushout when the comparison c from the pushout P of its
// span is an isomorphism. If it is not, either no morphism from T mediates into P, or one does, u,
// and then c u mediates from the square to itself beside the identity.
#include "checkers/provers/maps/engines.hpp"
#include "lib/morphisms/search.hpp"
#include "lib/pushouts/mediation.hpp"

namespace joinable {
namespace {

evidence::Images images_of(const Morphism& f) { return {f.images().begin(), f.images().end()}; }

decltype(evidence::CompletedSquare::finding) judge_square(const Square& square,
                                                          const Deadline& deadline) {
  for (const Port port : square.f().source().carrier()) {
    if (square.h()(square.f()(port)) != square.k()(square.g()(port))) {
      return evidence::NotCommuting{port};
    }
  }
  const Square least = std::get<Square>(pushout(square.f(), square.g()));
  const Morphism comparison = mediating_morphism(least, square).value();
  if (is_isomorphism(comparison)) {
    return evidence::Universal();
  }
  MapAnswer back = search_morphism(
      {square.corner(), least.corner(), MorphismKind::any, mediating_pairs(square, least)},
      deadline);
  if (auto* none = std::get_if<obstacle::Obstacle>(&back)) {
    return evidence::NoMediator{least.corner(), images_of(least.h()), images_of(least.k()),
                                std::move(*none)};
  }
  const Morphism u(square.corner(), least.corner(), std::get<evidence::Images>(std::move(back)));
  return evidence::SecondMediator{images_of(compose(comparison, u))};
}

}  // namespace

evidence::MapEvidence examine_square(const Document& document, const Claim& claim,
                                     const Deadline& deadline) {
  const auto questions = kernel::pose_square(document, claim);
  std::vector<Morphism> sides;
  std::optional<std::uint32_t> broken;
  for (std::uint32_t side = 0; side < questions.size(); ++side) {
    const std::size_t before = sides.size();
    const auto take = [&](const Morphism& extension) {
      if (sides.size() > before) {
        throw AmbiguousSide(side, sides.back(), extension);
      }
      sides.push_back(extension);
      return true;
    };
    for_each_morphism(questions[side], take, deadline);
    if (sides.size() == before && !broken) {
      broken = side;
    }
  }
  if (broken) {
    evidence::MapEvidence none;
    auto& [side, why] = none.finding.emplace<evidence::NoExtension>();
    side = *broken;
    why = std::get<obstacle::Obstacle>(search_morphism(questions[side], deadline));
    return none;
  }
  evidence::CompletedSquare square{
      .finding = judge_square({sides[0], sides[1], sides[2], sides[3]}, deadline)};
  for (const Morphism& side : sides) {
    square.sides.push_back(images_of(side));
  }
  return {std::move(square)};
}

}  // namespace joinable
