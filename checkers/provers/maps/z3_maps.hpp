// Maps between nets as unknowns for Z3, and the definitions as formulas about them. Nothing here
// follows a wire: the search is all Z3's.
#pragma once

#include <optional>
#include <vector>

#include "checkers/smt/solver.hpp"
#include "lib/morphisms/question.hpp"

namespace joinable::smt {

/// The width of bit vectors that can take `count` values.
unsigned width_for(std::size_t count);
/// Whether the solver's formulas have a model with `formula`. Throws LimitError if Z3 cannot tell.
bool is_satisfiable(Solver& solver, Term formula);

/// For each port of the source, the position of its image in the carrier of the target.
class UnknownMap {
 public:
  /// Throws LimitError on nets too large to encode.
  UnknownMap(Solver& solver, Net source, Net target, Deadline deadline);

  [[nodiscard]] Term sends(Port port, Port image) const;
  [[nodiscard]] Term extends(const std::vector<PortPair>& given) const;
  [[nodiscard]] Term is_morphism() const;
  /// These two add to `is_morphism`.
  [[nodiscard]] Term is_almost_injective() const;
  [[nodiscard]] Term has_inverse() const;

  /// The map in the solver's last model.
  [[nodiscard]] Morphism value() const;

 private:
  [[nodiscard]] Term unknown(Port port) const { return images_[*source_.wiring().position(port)]; }

  Solver& solver_;
  Deadline deadline_;
  Net source_;
  Net target_;
  unsigned width_;
  std::vector<Term> images_;
};

/// Up to `limit` answers to the question.
std::vector<Morphism> solve_for_maps(const MapQuestion& question, std::size_t limit,
                                     const Deadline& deadline);

}  // namespace joinable::smt
