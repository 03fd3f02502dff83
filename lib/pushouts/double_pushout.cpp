// A step is defined by gluing. The host is the left side glued to a rest; gluing R_i to that rest
// gives the context, and gluing the right side gives the reduct. Each vertical morphism is an
// inclusion map, and each horizontal one below follows the one above and fixes the rest.
#include "joinable/double_pushout.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "joinable/error.hpp"

namespace joinable {
namespace {

/// Ports of R_i that pair the free ports of the two sides off: a matching, grown along augmenting
/// paths. It is left for the constructor to see whether it is perfect.
Interface match_free_ports(const Morphism& left, const Morphism& right) {
  std::map<Port, std::vector<Port>> by_left;
  for (const Port port : left.source().free_ports()) {
    if (right.target().is_free(right(port))) {
      by_left[left(port)].push_back(port);
    }
  }
  std::map<Port, Port> chosen_at_right;
  std::map<Port, Port> chosen_at_left;
  for (const Port start : left.target().free_ports()) {
    // For each free port on the right that the search reaches, the port of R_i that led there.
    std::map<Port, Port> reached;
    std::optional<Port> end;
    std::vector<Port> queue{start};
    for (std::size_t next = 0; next < queue.size() && !end; ++next) {
      for (const Port port : by_left[queue[next]]) {
        if (!end && reached.emplace(right(port), port).second) {
          if (const auto taken = chosen_at_right.find(right(port));
              taken != chosen_at_right.end()) {
            queue.push_back(left(taken->second));
          } else {
            end = right(port);
          }
        }
      }
    }
    while (end) {
      const Port port = reached.at(*end);
      chosen_at_right[*end] = port;
      end =
          left(port) == start ? std::nullopt : std::optional(right(chosen_at_left.at(left(port))));
      chosen_at_left[left(port)] = port;
    }
  }
  Interface interface;
  for (const auto& [image, port] : chosen_at_left) {
    interface.push_back(port);
  }
  return interface;
}

Context side_of_span(const Morphism& side, const Interface& interface) {
  Interface images(interface.size());
  std::ranges::transform(interface, images.begin(), std::cref(side));
  return {side.target(), std::move(images)};
}

/// The morphism from a side, through a copy clear of `rest`, into the gluing of the two.
Morphism glue_side(const Context& side, const Context& rest) {
  std::vector<PortPair> names;
  for (const Port port : side.net().carrier()) {
    names.emplace_back(port, rest.net().fresh_port() + names.size());
  }
  const Morphism copy = as_morphism(side.net(), PartialInjection(names));
  const Interface seam = side_of_span(copy, side.interface()).interface();
  return extend(copy, chord(seam, rest.interface()), rest.net());
}

Square complete_square(const Morphism& side, const Morphism& into_context,
                       const Morphism& into_corner) {
  std::map<Port, Port> forced;
  for (const Port port : side.source().carrier()) {
    forced[into_context(port)] = into_corner(side(port));
  }
  const auto image = [&](Port port) {
    const auto found = forced.find(port);
    return found == forced.end() ? port : found->second;
  };
  return {side, into_context, into_corner,
          Morphism::from_function(into_context.target(), into_corner.target(), image)};
}

DoublePushout step_around(const GeneralizedRule& rule, const Morphism& match, const Context& rest) {
  const Morphism into_context = glue_side({rule.left().source(), rule.interface()}, rest);
  const Morphism into_reduct = glue_side(side_of_span(rule.right(), rule.interface()), rest);
  return {complete_square(rule.left(), into_context, match),
          complete_square(rule.right(), into_context, into_reduct)};
}

}  // namespace

GeneralizedRule::GeneralizedRule(Morphism left, Morphism right, Interface interface)
    : left_(std::move(left)), right_(std::move(right)), interface_(std::move(interface)) {
  if (!identical(left_.source(), right_.source())) {
    throw Error("the two morphisms of a generalized rule must have one source");
  }
  for (const Morphism* side : {&left_, &right_}) {
    if (!is_almost_injective(*side)) {
      throw Error("the morphisms of a generalized rule must be almost injective");
    }
    std::set<Port> images;
    for (const Port port : interface_) {
      if (side->target().is_free((*side)(port))) {
        images.insert((*side)(port));
      }
    }
    if (images.size() != interface_.size() || images.size() != side->target().free_ports().size()) {
      throw Error("a generalized rule must pair the free ports of its two sides off");
    }
  }
}

GeneralizedRule::GeneralizedRule(const Morphism& left, const Morphism& right)
    : GeneralizedRule(
          left, right,
          identical(left.source(), right.source()) ? match_free_ports(left, right) : Interface()) {}

GeneralizedRule to_span(const Context& left, const Context& right) {
  const std::size_t size = left.interface().size();
  if (!left.is_canonical() || !right.is_canonical() || right.interface().size() != size) {
    throw Error("the two sides of a rule must have the same free ports");
  }
  std::vector<PortPair> wires;
  Interface interface;
  for (Port outer = 1; outer < 2 * size; outer += 2) {
    wires.emplace_back(outer, outer + 1);
    interface.push_back(outer);
  }
  const Net common(wires, {});
  const auto into = [&](const Context& side) {
    return Morphism::from_function(common, side.net(), [&](Port port) {
      const Port outer = side.interface()[(port - 1) / 2];
      return port % 2 == 1 ? outer : side.net().peer(outer);
    });
  };
  return {into(left), into(right), std::move(interface)};
}

GeneralizedRule to_span(const Rule& rule) {
  if (rule.variable_count() != 0 || rule.branches().size() != 1 || !rule.condition(0).is_true() ||
      rule.has_sums()) {
    throw Error("a rule with variables, guards or sums is not one span");
  }
  return to_span(rule.left(), rule.branches().front().right.front());
}

Rule to_rule(const GeneralizedRule& rule) {
  return {side_of_span(rule.left(), rule.interface()),
          side_of_span(rule.right(), rule.interface())};
}

DoublePushout double_pushout(const GeneralizedRule& rule, const Morphism& match) {
  if (!identical(match.source(), rule.left().target())) {
    throw Error("a match must start from the left side of the rule");
  }
  return double_pushout(rule, decompose(match));
}

DoublePushout double_pushout(const GeneralizedRule& rule, const Decomposition& host) {
  const Morphism copy = as_morphism(rule.left().target(), host.renaming);
  Interface seam;
  for (const Port port : rule.interface()) {
    const auto facing = host.seam.image(copy(rule.left()(port)));
    if (!facing) {
      throw Error("the seam must take in every free port of the left side");
    }
    seam.push_back(*facing);
  }
  return step_around(rule, extend(copy, host.seam, host.rest), {host.rest, std::move(seam)});
}

std::vector<DoublePushout> double_pushouts(const Rule& rule, std::size_t branch,
                                           const Context& host, const Match& match) {
  if (!apply(rule, branch, host, match).condition.is_true()) {
    throw Error("the rule does not apply there");
  }
  std::vector<Expr> values(rule.variable_count());
  for (std::size_t i = 0; i < match.cells.size(); ++i) {
    const std::vector<Expr>& pattern = rule.left().net().cells()[i].parameters;
    for (std::size_t j = 0; j < pattern.size(); ++j) {
      if (!pattern[j].is_constant()) {
        values[pattern[j].index()] = host.net().cells()[match.cells[i]].parameters[j];
      }
    }
  }
  const auto instance = [&](const Context& side) {
    return Context(substitute(side.net(), values), side.interface());
  };
  const Context rest = cut_out(rule, host, match);
  const Context left = instance(rule.left());
  const Morphism into_host = glue_side(left, rest);
  std::vector<DoublePushout> steps;
  for (const Context& right : rule.branches()[branch].right) {
    steps.push_back(step_around(to_span(left, instance(right)), into_host, rest));
  }
  return steps;
}

}  // namespace joinable
