#include "checkers/kernel/maps/map_questions.hpp"

#include <algorithm>
#include <charconv>
#include <string_view>
#include <unordered_map>

#include "lib/formats/text/source_text.hpp"

namespace joinable::kernel {
namespace {

[[noreturn]] void refuse_claim(const Document& document, const Location& where,
                               std::string message) {
  throw InputError({diagnose(document, Severity::error, where, std::move(message))});
}

Net as_compared(const Document& document, const Net& net) {
  return document.system.ignore_loops && !net.loops().empty() ? without_loops(net) : net;
}

std::unordered_map<std::string_view, std::uint32_t> name_positions(const NamedSum& sum) {
  std::unordered_map<std::string_view, std::uint32_t> positions(sum.names.size());
  for (std::uint32_t i = 0; i < sum.names.size(); ++i) {
    positions.emplace(sum.names[i], i);
  }
  return positions;
}

MapQuestion pose_map(const Document& document, const MapDefinition& map, MorphismKind kind) {
  MapQuestion question{single_net(document, map.source, map.where),
                       single_net(document, map.target, map.where), kind, map.images};
  for (const auto& [port, image] : map.images) {
    if (!question.source.wiring().contains(port) || !question.target.wiring().contains(image)) {
      refuse_claim(document, map.where,
                   "the pair " + std::to_string(port) + " -> " + std::to_string(image) +
                       " of map " + map.name + " names a loop, but this file ignores loops");
    }
  }
  return question;
}

}  // namespace

std::optional<RenamingQuestion> pose_renaming(const Document& document, const Claim& claim) {
  const NamedSum& first = document.nets.at(claim.operands.at(0)).value;
  const NamedSum& second = document.nets.at(claim.operands.at(1)).value;
  if (first.summands.empty() && second.summands.empty()) {
    return RenamingQuestion();
  }
  if (first.summands.size() != second.summands.size() ||
      first.names.size() != second.names.size()) {
    return std::nullopt;
  }
  RenamingQuestion question;
  for (std::size_t i = 0; i < first.summands.size(); ++i) {
    const auto compared = [&](const Context& summand) {
      return Context(as_compared(document, summand.net()), summand.interface());
    };
    question.first.push_back(compared(first.summands[i]));
    question.second.push_back(compared(second.summands[i]));
  }
  if (claim.kind == ClaimKind::equal) {
    const auto positions = name_positions(second);
    for (std::uint32_t i = 0; i < first.names.size(); ++i) {
      const auto found = positions.find(first.names[i]);
      if (found == positions.end()) {
        return std::nullopt;
      }
      question.fixed.emplace_back(i, found->second);
    }
  }
  return question;
}

std::vector<PortPair> fixed_ports(const Context& a, const Context& b, const NamePairs& fixed) {
  std::vector<PortPair> ports;
  ports.reserve(fixed.size());
  for (const auto& [from, to] : fixed) {
    ports.emplace_back(a.interface().at(from), b.interface().at(to));
  }
  return ports;
}

Net single_net(const Document& document, std::size_t net, const Location& where) {
  const NetDefinition& definition = document.nets.at(net);
  if (definition.value.summands.size() != 1) {
    refuse_claim(document, where,
                 definition.name + " is a sum of " +
                     std::to_string(definition.value.summands.size()) +
                     " nets, and morphisms and subnets are defined on single nets");
  }
  return as_compared(document, definition.value.summands.front().net());
}

std::optional<std::vector<PortPair>> internal_pairs(const NamedSum& source, const NamedSum& target,
                                                    const Net& target_net) {
  const auto positions = name_positions(target);
  std::vector<PortPair> pairs;
  for (std::size_t i = 0; i < source.names.size(); ++i) {
    const std::string& name = source.names[i];
    Port image = 0;
    if (const auto found = positions.find(name); found != positions.end()) {
      image = target.summands.front().interface()[found->second];
    } else if (std::from_chars(name.data(), name.data() + name.size(), image);
               std::to_string(image) != name || !target_net.wiring().contains(image) ||
               target_net.is_free(image)) {
      return std::nullopt;
    }
    pairs.emplace_back(source.summands.front().interface()[i], image);
  }
  return pairs;
}

std::optional<MapQuestion> pose_extension(const Document& document, const Claim& claim) {
  if (claim.kind == ClaimKind::subnet) {
    MapQuestion question{single_net(document, claim.operands.at(0), claim.where),
                         single_net(document, claim.operands.at(1), claim.where),
                         MorphismKind::almost_injective};
    // A gluing may close the wires between free ports into a loop, which is then ignored.
    const Net& part = question.source;
    if (document.system.ignore_loops && std::ranges::any_of(part.free_ports(), [&](Port port) {
          return part.is_free(part.peer(port));
        })) {
      question.target = question.target + Net({}, {}, {question.target.fresh_port()});
    }
    return question;
  }
  const MapDefinition& map = document.maps.at(claim.operands.at(0));
  MapQuestion question = pose_map(document, map, MorphismKind::any);
  if (claim.kind == ClaimKind::almost_injective) {
    question.kind = MorphismKind::almost_injective;
  } else if (claim.kind == ClaimKind::isomorphism) {
    question.kind = MorphismKind::isomorphism;
  } else if (claim.kind == ClaimKind::internal) {
    const auto pairs = internal_pairs(document.nets[map.source].value,
                                      document.nets[map.target].value, question.target);
    if (!pairs) {
      return std::nullopt;
    }
    question.given.insert(question.given.end(), pairs->begin(), pairs->end());
  }
  return question;
}

std::array<MapQuestion, 4> pose_square(const Document& document, const Claim& claim) {
  const auto map = [&](std::size_t side) -> const MapDefinition& {
    return document.maps.at(claim.operands.at(side));
  };
  if (map(0).source != map(1).source || map(0).target != map(2).source ||
      map(1).target != map(3).source || map(2).target != map(3).target) {
    refuse_claim(document, claim.where,
                 "the maps do not form a square f: R -> S, g: R -> S', h: S -> T, k: S' -> T");
  }
  std::array<MapQuestion, 4> sides;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    sides[side] = pose_map(document, map(side), MorphismKind::any);
  }
  return sides;
}

}  // namespace joinable::kernel
