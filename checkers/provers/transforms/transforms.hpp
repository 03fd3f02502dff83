// Decides the claim `sound` by all the methods of this folder.
#pragma once

#include "checkers/provers/transforms/notes.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// Without an answer, `notes` say what stood in the way of a proof.
Outcome<evidence::OnTransform> decide_soundness(const Document& document, const Claim& claim,
                                                const CheckOptions& options,
                                                const Deadline& deadline, TransformNotes& notes);

/// A value that some small program gives only before the transform, if a brief search finds one.
std::optional<Context> find_lost_value(const Document& document, const Claim& claim,
                                       const Deadline& deadline);

struct TransformTest {
  std::optional<evidence::OnTransform> counterexample;
  /// How many of the programs gave a value and had a place for the transform.
  std::size_t programs_with_values = 0;
};

/// The random search alone, for `joinable test`: `runs` contexts, or members if the claim has a
/// family, of up to about `most_cells` cells. Throws LimitError once the deadline has passed.
TransformTest test_transform(const Document& document, const Claim& claim, std::uint64_t seed,
                             std::size_t runs, std::size_t most_cells, const Deadline& deadline);

}  // namespace joinable
