// The two engines for claims about maps. Both throw InputError on a claim that is bad input, and
// LimitError at a bound.
#pragma once

#include <exception>
#include <optional>

#include "checkers/evidence/maps.hpp"
#include "checkers/kernel/maps/map_questions.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// Whether the evidence is for the claim without its `not`.
bool affirms(const evidence::MapEvidence& evidence);

evidence::MapEvidence decide_natively(const Document& document, const Claim& claim,
                                      const Deadline& deadline);
evidence::MapEvidence search_renaming(const kernel::RenamingQuestion& question,
                                      const Deadline& deadline);
evidence::MapEvidence examine_square(const Document& document, const Claim& claim,
                                     const Deadline& deadline);

/// Evidence that the claim without its `not` is true, or nothing if Z3 finds that it is false.
std::optional<evidence::MapEvidence> prove_with_z3(const Document& document, const Claim& claim,
                                                   const Deadline& deadline);

/// Thrown for a side of a square that extends in two ways, which is bad input.
struct AmbiguousSide : std::exception {
  AmbiguousSide(std::size_t position, Morphism first, Morphism second)
      : side(position), one(std::move(first)), another(std::move(second)) {}
  std::size_t side;
  Morphism one;
  Morphism another;
};

}  // namespace joinable
