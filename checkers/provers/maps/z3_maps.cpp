#include "checkers/provers/maps/z3_maps.hpp"

#include <bit>

#include "joinable/error.hpp"

namespace joinable::smt {
namespace {

constexpr std::size_t max_encoded_pairs = 1'000'000;

/// The conditions of the definition on one cell port: symbol, parameters and point are kept.
bool may_receive(const Net& source, Place from, const Net& target, Port image) {
  const auto to = target.place(image);
  return to && source.cells()[from.cell].symbol == target.cells()[to->cell].symbol &&
         source.cells()[from.cell].parameters == target.cells()[to->cell].parameters &&
         (from.slot == 0) == (to->slot == 0);
}

}  // namespace

unsigned width_for(std::size_t count) { return static_cast<unsigned>(std::bit_width(count | 1U)); }

bool is_satisfiable(Solver& solver, Term formula) {
  const Answer answer = solver.check_with(formula);
  if (answer == Answer::unknown) {
    throw LimitError("the limits of Z3, which gave no answer");
  }
  return answer == Answer::sat;
}

UnknownMap::UnknownMap(Solver& solver, Net source, Net target, Deadline deadline)
    : solver_(solver),
      deadline_(std::move(deadline)),
      source_(std::move(source)),
      target_(std::move(target)),
      width_(width_for(target_.carrier().size())) {
  if (source_.carrier().size() * target_.carrier().size() > max_encoded_pairs) {
    throw LimitError("the limit of " + std::to_string(max_encoded_pairs) +
                     " pairs of ports for the z3 engine");
  }
  for (std::size_t i = 0; i < source_.carrier().size(); ++i) {
    images_.push_back(solver.fresh_bits(width_));
  }
}

Term UnknownMap::sends(Port port, Port image) const {
  return unknown(port) == solver_.bits(*target_.wiring().position(image), width_);
}

Term UnknownMap::extends(const std::vector<PortPair>& given) const {
  std::vector<Term> pairs;
  pairs.reserve(given.size());
  for (const auto& [port, image] : given) {
    pairs.push_back(sends(port, image));
  }
  return solver_.all(pairs);
}

Term UnknownMap::is_morphism() const {
  std::vector<Term> laws;
  for (const Port port : source_.carrier()) {
    deadline_.enforce();
    const auto place = source_.place(port);
    std::vector<Term> choices;
    for (const Port image : target_.carrier()) {
      if (place && !may_receive(source_, *place, target_, image)) {
        continue;
      }
      const Term chosen = choices.emplace_back(sends(port, image));
      laws.push_back(implies(chosen, sends(source_.peer(port), target_.peer(image))));
      if (place) {
        laws.push_back(implies(
            chosen, sends(source_.cell_permutation()(port), target_.cell_permutation()(image))));
      }
    }
    laws.push_back(solver_.any(choices));
  }
  return solver_.all(laws);
}

Term UnknownMap::is_almost_injective() const {
  std::vector<Term> laws;
  for (const Port port : source_.carrier()) {
    if (source_.is_free(port)) {
      continue;
    }
    deadline_.enforce();
    const bool sealed = !source_.is_free(source_.peer(port));
    for (const Port other : source_.carrier()) {
      if (source_.is_free(other) ? sealed && source_.is_free(source_.peer(other)) : other < port) {
        laws.push_back(unknown(port) != unknown(other));
      }
    }
  }
  return solver_.all(laws);
}

Term UnknownMap::has_inverse() const {
  const UnknownMap back(solver_, target_, source_, deadline_);
  std::vector<Term> laws{back.is_morphism()};
  for (const Port port : source_.carrier()) {
    deadline_.enforce();
    for (const Port image : target_.carrier()) {
      laws.push_back(sends(port, image) == back.sends(image, port));
    }
  }
  return solver_.all(laws);
}

Morphism UnknownMap::value() const {
  return Morphism::from_function(source_, target_, [&](Port port) {
    return target_.carrier()[solver_.integer_of(unknown(port)).to_int64().value()];
  });
}

std::vector<Morphism> solve_for_maps(const MapQuestion& question, std::size_t limit,
                                     const Deadline& deadline) {
  Solver solver(deadline);
  const UnknownMap map(solver, question.source, question.target, deadline);
  solver.add(map.is_morphism() && map.extends(question.given));
  if (question.kind != MorphismKind::any) {
    solver.add(question.kind == MorphismKind::isomorphism ? map.has_inverse()
                                                          : map.is_almost_injective());
  }
  std::vector<Morphism> found;
  while (found.size() < limit && is_satisfiable(solver, solver.truth(true))) {
    solver.add(!map.extends(found.emplace_back(map.value()).graph()));
  }
  return found;
}

}  // namespace joinable::smt
