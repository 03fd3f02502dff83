// A map is checked against the definition. The lack of one is checked through its obstacle. A
// square is a pushout when its corner is the least quotient of the two targets; it is none by the
// definition alone: a port where it fails to commute, or a square without a unique mediator.
#include "checkers/kernel/maps/maps.hpp"

#include <algorithm>
#include <set>

#include "checkers/kernel/maps/map_questions.hpp"
#include "checkers/kernel/maps/obstacles.hpp"
#include "lib/base/partition.hpp"

namespace joinable::kernel {
namespace {

/// The constructor of Morphism checks the equations.
Morphism read_morphism(const MapQuestion& question, const evidence::Images& images) {
  Morphism f(question.source, question.target, images);
  for (const auto& [port, image] : question.given) {
    require(f(port) == image, "a morphism does not extend the given pairs");
  }
  require(question.kind != MorphismKind::almost_injective || is_almost_injective(f),
          "the morphism is not almost injective");
  require(question.kind != MorphismKind::isomorphism || is_isomorphism(f),
          "the morphism is no isomorphism");
  return f;
}

MapQuestion between_summands(const Context& a, const Context& b, const NamePairs& fixed) {
  return {a.net(), b.net(), MorphismKind::isomorphism, fixed_ports(a, b, fixed)};
}

void check_renaming(const RenamingQuestion& question, const evidence::Renaming& renaming) {
  require(renaming.maps.size() == question.first.size(), "a summand has no map");
  NamePairs fixed = question.fixed;
  std::set<std::uint32_t> reached;
  for (std::size_t i = 0; i < renaming.maps.size(); ++i) {
    const auto& [summand, images] = renaming.maps[i];
    require(summand < question.second.size() && reached.insert(summand).second,
            "the summands are not paired one to one");
    const Context& from = question.first[i];
    const Context& to = question.second[summand];
    const Morphism f = read_morphism(between_summands(from, to, fixed), images);
    // The first summand settles where the free ports go.
    if (i == 0 && renaming.maps.size() > 1) {
      fixed.clear();
      for (std::uint32_t name = 0; name < from.interface().size(); ++name) {
        const auto image = std::ranges::find(to.interface(), f(from.interface()[name]));
        fixed.emplace_back(name, image - to.interface().begin());
      }
    }
  }
}

void check_spare_summand(const RenamingQuestion& question, const NamePairs& fixed,
                         const evidence::SpareSummand& spare, const Deadline& deadline) {
  const std::size_t size = question.first.size();
  require(spare.summand < size, "there is no such summand");
  const Context& witness = question.first[spare.summand];
  NamePairs kept = fixed;
  for (auto& [name, image] : kept) {
    image = name;
  }
  std::set<std::uint32_t> copies{spare.summand};
  for (const auto& [summand, images] : spare.copies) {
    require(summand < size && copies.insert(summand).second, "a copy is no further summand");
    read_morphism(between_summands(witness, question.first[summand], kept), images);
  }
  std::set<std::uint32_t> unlike;
  for (const auto& [summand, surplus] : spare.unlike) {
    require(summand < size && unlike.insert(summand).second, "a summand is ruled out twice");
    check_obstacle(between_summands(witness, question.second[summand], fixed), surplus, deadline);
  }
  require(copies.size() + unlike.size() > size, "enough summands are left to pair the copies with");
}

void check_no_renaming(const RenamingQuestion& question, const evidence::NoRenaming& tree,
                       const Deadline& deadline) {
  require(!question.first.empty(), "two empty sums are equal");
  const auto names = static_cast<std::uint32_t>(question.first.front().interface().size());
  std::vector<NamePairs> open{question.fixed};
  for (const auto& step : tree.cases) {
    deadline.enforce();
    require(!open.empty(), "there are more cases than the tree has");
    const NamePairs fixed = std::move(open.back());
    open.pop_back();
    if (const auto* spare = std::get_if<evidence::SpareSummand>(&step)) {
      check_spare_summand(question, fixed, *spare, deadline);
      continue;
    }
    const std::uint32_t port = std::get<evidence::PortCases>(step).port;
    std::vector<bool> taken(names);
    require(port < names, "there is no such free port");
    for (const auto& [name, image] : fixed) {
      require(name != port, "the cases are about a free port that has an image already");
      taken[image] = true;
    }
    for (std::uint32_t image = names; image-- > 0;) {
      if (!taken[image]) {
        open.emplace_back(fixed).emplace_back(port, image);
      }
    }
  }
  require(open.empty(), "a case is missing");
}

bool commutes_at(const std::vector<Morphism>& sides, Port port) {
  return sides[2](sides[0](port)) == sides[3](sides[1](port));
}

void require_commuting(const std::vector<Morphism>& sides) {
  for (const Port port : sides[0].source().carrier()) {
    require(commutes_at(sides, port), "the square does not commute");
  }
}

/// Every commuting square identifies f(r) with g(r), and with two ports their peers and, if both
/// are in cells, the next ports there. If that alone leaves one class for each port of the corner,
/// and each cell of the corner comes from a side, then any such square factors through it once.
void check_universal(const std::vector<Morphism>& sides) {
  require_commuting(sides);
  const MapQuestion targets{sides[0].target(), sides[1].target()};
  const PortTable table(targets);
  std::vector<std::pair<PortTable::Id, PortTable::Id>> pending;
  for (const Port port : sides[0].source().carrier()) {
    pending.emplace_back(table.find(false, sides[0](port)), table.find(true, sides[1](port)));
  }
  Partition classes(table.end);
  std::size_t class_count = table.end;
  // For each root, a cell port of its class if it has one.
  std::vector<PortTable::Id> member(table.end);
  std::iota(member.begin(), member.end(), 0);
  while (!pending.empty()) {
    const auto a = member[classes.find(pending.back().first)];
    const auto b = member[classes.find(pending.back().second)];
    pending.pop_back();
    if (classes.merge(a, b)) {
      --class_count;
      member[classes.find(a)] = table.in_cell(a) ? a : b;
      pending.emplace_back(table.peer[a], table.peer[b]);
      if (table.in_cell(a) && table.in_cell(b)) {
        // The square commutes, so the two are alike.
        const auto first = table.first[table.node[a]];
        const auto next = a + 1 == table.first[table.node[a] + 1] ? first : a + 1;
        pending.emplace_back(next, b + next - a);
      }
    }
  }
  const Net& corner = sides[2].target();
  std::vector<bool> reached(corner.carrier().size());
  for (const Morphism* side : {&sides[2], &sides[3]}) {
    for (const Port port : side->source().carrier()) {
      if (side->source().place(port) || !corner.place((*side)(port))) {
        reached[*corner.wiring().position((*side)(port))] = true;
      }
    }
  }
  require(std::ranges::find(reached, false) == reached.end(),
          "the corner has more than the two sides bring");
  require(class_count == reached.size(), "the corner identifies more than the span does");
}

/// What a morphism from the corner to that of `h` and `k` must do to mediate.
MapQuestion pose_mediation(const std::vector<Morphism>& sides, const Morphism& h,
                           const Morphism& k) {
  require_commuting({sides[0], sides[1], h, k});
  MapQuestion question{sides[2].target(), h.target()};
  for (const auto& [own, other] : {std::pair(&sides[2], &h), std::pair(&sides[3], &k)}) {
    for (const Port port : own->source().carrier()) {
      question.given.emplace_back((*own)(port), (*other)(port));
    }
  }
  return question;
}

bool check_square(const std::array<MapQuestion, 4>& questions,
                  const evidence::CompletedSquare& square, const Deadline& deadline) {
  require(square.sides.size() == questions.size(), "a square has four sides");
  std::vector<Morphism> sides;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    sides.push_back(read_morphism(questions[i], square.sides[i]));
    check_one_extension(questions[i], deadline);
  }
  if (const auto* fault = std::get_if<evidence::NotCommuting>(&square.finding)) {
    require(!commutes_at(sides, fault->port), "the square commutes at that port");
  } else if (const auto* other = std::get_if<evidence::NoMediator>(&square.finding)) {
    const Morphism h(sides[2].source(), other->corner, other->h);
    const Morphism k(sides[3].source(), other->corner, other->k);
    check_obstacle(pose_mediation(sides, h, k), other->obstacle, deadline);
  } else if (const auto* second = std::get_if<evidence::SecondMediator>(&square.finding)) {
    const Morphism u = read_morphism(pose_mediation(sides, sides[2], sides[3]), second->images);
    require(u != identity(u.source()), "the second mediating morphism is the identity");
  } else {
    check_universal(sides);
    return true;
  }
  return false;
}

template <class Finding>
const Finding& expect_finding(const evidence::MapEvidence& evidence) {
  require(std::holds_alternative<Finding>(evidence.finding), "the evidence does not fit the claim");
  return std::get<Finding>(evidence.finding);
}

bool check_map_finding(const Document& document, const Claim& claim,
                       const evidence::MapEvidence& evidence, const Deadline& deadline) {
  const auto* none = std::get_if<evidence::NoExtension>(&evidence.finding);
  switch (claim.kind) {
    case ClaimKind::isomorphic:
    case ClaimKind::equal:
      if (const auto question = pose_renaming(document, claim); !question) {
        expect_finding<evidence::OutlinesDiffer>(evidence);
      } else if (const auto* tree = std::get_if<evidence::NoRenaming>(&evidence.finding)) {
        check_no_renaming(*question, *tree, deadline);
      } else {
        check_renaming(*question, expect_finding<evidence::Renaming>(evidence));
        return true;
      }
      return false;
    case ClaimKind::subnet:
    case ClaimKind::morphism:
    case ClaimKind::internal:
    case ClaimKind::almost_injective:
    case ClaimKind::isomorphism:
      if (const auto question = pose_extension(document, claim); !question) {
        expect_finding<evidence::OutlinesDiffer>(evidence);
      } else if (none != nullptr) {
        require(none->side == 0, "the claim is about one map");
        check_obstacle(*question, none->obstacle, deadline);
      } else {
        read_morphism(*question, expect_finding<evidence::Extension>(evidence).images);
        return true;
      }
      return false;
    case ClaimKind::pushout:
      if (none != nullptr) {
        require(none->side < 4, "a square has four sides");
        check_obstacle(pose_square(document, claim)[none->side], none->obstacle, deadline);
        return false;
      }
      return check_square(pose_square(document, claim),
                          expect_finding<evidence::CompletedSquare>(evidence), deadline);
    default:
      throw Rejected("the claim is not about maps");
  }
}

}  // namespace

bool check_map_claim(const Document& document, const Claim& claim,
                     const evidence::MapEvidence& evidence, const Deadline& deadline) {
  try {
    return check_map_finding(document, claim, evidence, deadline);
  } catch (const LimitError&) {
    throw;
  } catch (const Error& error) {
    throw Rejected(error.what());
  }
}

}  // namespace joinable::kernel
