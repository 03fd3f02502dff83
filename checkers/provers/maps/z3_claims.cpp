// The claims about maps as questions for Z3.
//
// A pushout is about all commuting squares, but two of them decide it: the square itself, and the
// one that identifies only those ports of S and S' that every commuting square identifies. Z3 finds
// that one by asking which pairs can be kept apart. The claim holds when a morphism mediates into
// it, and only the identity mediates from the square to itself.
#include <algorithm>
#include <map>

#include "checkers/provers/maps/engines.hpp"
#include "checkers/provers/maps/z3_maps.hpp"

namespace joinable {
namespace {

evidence::Images model_images(const Morphism& f) { return {f.images().begin(), f.images().end()}; }

std::vector<smt::Term> distinct_unknowns(smt::Solver& solver, std::size_t count) {
  const unsigned width = smt::width_for(count);
  std::vector<smt::Term> unknowns;
  for (std::size_t i = 0; i < count; ++i) {
    const smt::Term unknown = solver.fresh_bits(width);
    solver.add(unknown < solver.bits(count, width));
    for (const smt::Term& earlier : unknowns) {
      solver.add(unknown != earlier);
    }
    unknowns.push_back(unknown);
  }
  return unknowns;
}

std::optional<evidence::MapEvidence> solve_renaming(const kernel::RenamingQuestion& question,
                                                    const Deadline& deadline) {
  const std::size_t size = question.first.size();
  smt::Solver solver(deadline);
  const std::vector<smt::Term> partners = distinct_unknowns(solver, size);
  // Each summand's isomorphism makes the images of the free ports distinct.
  std::vector<smt::Term> names(size == 0 ? 0 : question.first.front().interface().size());
  const unsigned width = smt::width_for(names.size());
  std::ranges::generate(names, [&] { return solver.fresh_bits(width); });
  for (const auto& [name, image] : question.fixed) {
    solver.add(names[name] == solver.bits(image, width));
  }
  std::vector<smt::UnknownMap> maps;
  for (std::size_t i = 0; i < size * size; ++i) {
    const Context& from = question.first[i / size];
    const Context& to = question.second[i % size];
    const smt::UnknownMap& map = maps.emplace_back(solver, from.net(), to.net(), deadline);
    std::vector<smt::Term> laws{map.is_morphism(), map.has_inverse()};
    for (std::size_t name = 0; name < names.size(); ++name) {
      for (std::size_t image = 0; image < names.size(); ++image) {
        laws.push_back(implies(map.sends(from.interface()[name], to.interface()[image]),
                               names[name] == solver.bits(image, width)));
      }
    }
    solver.add(implies(partners[i / size] == solver.bits(i % size, smt::width_for(size)),
                       solver.all(laws)));
  }
  if (!is_satisfiable(solver, solver.truth(true))) {
    return std::nullopt;
  }
  evidence::Renaming renaming;
  for (std::size_t i = 0; i < size; ++i) {
    const auto partner = static_cast<std::uint32_t>(*solver.integer_of(partners[i]).to_int64());
    renaming.maps.push_back({partner, model_images(maps[i * size + partner].value())});
  }
  return evidence::MapEvidence{std::move(renaming)};
}

/// For each port of `both`, the least that every commuting square identifies it with. The square
/// `into_corner` is one, so only ports with one image there can be identified.
std::map<Port, Port> solve_identifications(const Morphism& into_corner,
                                           const std::vector<PortPair>& span,
                                           const Deadline& deadline) {
  const Net& both = into_corner.source();
  smt::Solver solver(deadline);
  std::map<Port, smt::Term> classes;
  std::map<Port, Port> least;
  for (const Port port : both.carrier()) {
    classes[port] = solver.fresh_bits(smt::width_for(both.carrier().size()));
    least[port] = port;
  }
  const auto same = [&](Port a, Port b) { return classes[a] == classes[b]; };
  for (const auto& [a, b] : span) {
    solver.add(same(a, b));
  }
  std::vector<PortPair> merged;
  for (const Port a : both.carrier()) {
    deadline.enforce();
    for (const Port b : both.carrier()) {
      if (a < b && into_corner(a) == into_corner(b)) {
        merged.emplace_back(a, b);
        solver.add(implies(same(a, b), same(both.peer(a), both.peer(b))));
        if (both.place(a) && both.place(b)) {
          solver.add(
              implies(same(a, b), same(both.cell_permutation()(a), both.cell_permutation()(b))));
        }
      }
    }
  }
  const auto some_pair_apart = [&] {
    std::vector<smt::Term> apart;
    apart.reserve(merged.size());
    for (const auto& [a, b] : merged) {
      apart.push_back(!same(a, b));
    }
    return solver.any(apart);
  };
  while (is_satisfiable(solver, some_pair_apart())) {
    std::erase_if(merged, [&](const PortPair& pair) {
      return !solver.truth_of(same(pair.first, pair.second));
    });
  }
  for (const auto& [a, b] : merged) {
    least[b] = std::min(least[b], a);
  }
  return least;
}

Net quotient_net(const Net& net, const std::map<Port, Port>& least) {
  std::vector<PortPair> wires;
  std::vector<Port> loops;
  for (const auto& [port, root] : least) {
    if (const Port peer = least.at(net.peer(port)); port == root && port == peer) {
      loops.push_back(port);
    } else if (port == root && port < peer) {
      wires.emplace_back(port, peer);
    }
  }
  std::map<Port, Cell> by_point;
  for (Cell cell : net.cells()) {
    std::ranges::transform(cell.ports, cell.ports.begin(), [&](Port p) { return least.at(p); });
    by_point.emplace(cell.ports.front(), cell);
  }
  std::vector<Cell> cells;
  cells.reserve(by_point.size());
  for (auto& [point, cell] : by_point) {
    cells.push_back(std::move(cell));
  }
  return {wires, std::move(cells), loops};
}

bool solve_universality(const std::vector<Morphism>& sides, const Deadline& deadline) {
  const Port offset = sides[2].source().fresh_port();
  const Net& corner = sides[2].target();
  const Net both = sides[2].source() + shift(sides[3].source(), offset);
  const Morphism into_corner = Morphism::from_function(both, corner, [&](Port port) {
    return port < offset ? sides[2](port) : sides[3](port - offset);
  });
  std::vector<PortPair> span;
  for (const Port port : sides[0].source().carrier()) {
    const auto [a, b] = span.emplace_back(sides[0](port), sides[1](port) + offset);
    if (into_corner(a) != into_corner(b)) {
      return false;
    }
  }
  const std::map<Port, Port> least = solve_identifications(into_corner, span, deadline);
  MapQuestion into_least{corner, quotient_net(both, least)};
  MapQuestion into_itself{corner, corner};
  for (const Port port : both.carrier()) {
    into_least.given.emplace_back(into_corner(port), least.at(port));
    into_itself.given.emplace_back(into_corner(port), into_corner(port));
  }
  return smt::solve_for_maps(into_least, 1, deadline).size() == 1 &&
         smt::solve_for_maps(into_itself, 2, deadline).size() == 1;
}

std::optional<evidence::MapEvidence> solve_square(const Document& document, const Claim& claim,
                                                  const Deadline& deadline) {
  const auto questions = kernel::pose_square(document, claim);
  std::vector<Morphism> sides;
  evidence::CompletedSquare square;
  for (std::size_t side = 0; side < questions.size(); ++side) {
    const std::vector<Morphism> found = smt::solve_for_maps(questions[side], 2, deadline);
    if (found.size() == 2) {
      throw AmbiguousSide(side, found[0], found[1]);
    }
    if (!found.empty()) {
      square.sides.push_back(model_images(sides.emplace_back(found[0])));
    }
  }
  if (sides.size() < questions.size() || !solve_universality(sides, deadline)) {
    return std::nullopt;
  }
  return evidence::MapEvidence{std::move(square)};
}

}  // namespace

std::optional<evidence::MapEvidence> prove_with_z3(const Document& document, const Claim& claim,
                                                   const Deadline& deadline) {
  if (claim.kind == ClaimKind::pushout) {
    return solve_square(document, claim, deadline);
  }
  if (claim.kind == ClaimKind::isomorphic || claim.kind == ClaimKind::equal) {
    const auto question = kernel::pose_renaming(document, claim);
    return question ? solve_renaming(*question, deadline) : std::nullopt;
  }
  if (const auto question = kernel::pose_extension(document, claim)) {
    if (const auto found = smt::solve_for_maps(*question, 1, deadline); !found.empty()) {
      return evidence::MapEvidence{evidence::Extension{model_images(found.front())}};
    }
  }
  return std::nullopt;
}

}  // namespace joinable
