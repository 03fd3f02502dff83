#include "checkers/reports/wording/maps/obstacle_text.hpp"

#include <algorithm>

#include "lib/morphisms/partial_map.hpp"
#include "lib/morphisms/wording.hpp"

namespace joinable {
namespace {

/// One line for each pair, but for the middle of a long chain.
std::string chain_text(const std::vector<PortPair>& chain, const ShownNet& source,
                       const ShownNet& target) {
  constexpr std::size_t shown_at_each_end = 15;
  std::string text;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (i == shown_at_each_end && chain.size() > 2 * shown_at_each_end + 1) {
      i = chain.size() - shown_at_each_end;
      text += "\n... and " + count_of(i - shown_at_each_end, "further step") + " ...";
    }
    const auto [port, image] = chain[i];
    text += (i == 0 ? "" : "\n") + source.port(port) + " -> " + target.port(image);
    if (i == 0) {
      text += ", given";
    } else if (port == source.net.peer(chain[i - 1].first) &&
               image == target.net.peer(chain[i - 1].second)) {
      text += ", across the wire";
    } else {
      text += ", in the same cell";
    }
  }
  return text;
}

/// The equation of the definition that a cell port breaks by going to an unlike port.
std::string broken_cell_equation(const Net& source, const Net& target, PortPair pair) {
  const Place from = *source.place(pair.first);
  const auto to = target.place(pair.second);
  if (!to) {
    return "f(P_c) ⊆ P_c': cell ports go to cell ports";
  }
  if (describe_label(source.cells()[from.cell]) != describe_label(target.cells()[to->cell])) {
    return "l∘f = l: cells keep their symbols and parameters";
  }
  return from.slot == 0 || to->slot == 0 ? "f∘pal = pal∘f: principal ports go to principal ports"
                                         : "f∘σ_c = σ_c'∘f: the ports of a cell keep their order";
}

std::string port_with_role(const ShownNet& net, Port port) {
  return "port " + net.port(port) + " of " + net.name + " (" + net.role(port) + ")";
}

Explanation explain_collision(const obstacle::Collision& collision, const ShownNet& source,
                              const ShownNet& target) {
  const std::string image = port_with_role(target, collision.image);
  if (!collision.other) {
    return {"a free port does not stay free",
            "free port " + source.port(collision.port) + " must go to " + image};
  }
  return {"two ports share an image", port_with_role(source, *collision.other) + " and " +
                                          port_with_role(source, collision.port) +
                                          " must both go to " + image};
}

Explanation explain_shortage(Port port, const ShownNet& source, const ShownNet& target) {
  if (source.net.is_free(port) && target.net.carrier().empty()) {
    return {"a wire has no place", target.name + " is empty"};
  }
  if (source.net.is_free(port)) {
    return {"a wire has no place", "the rest of " + source.name + " fills " + target.name +
                                       ", which leaves nothing for the wire at " +
                                       source.port(port)};
  }
  const auto place = source.net.place(port);
  const std::string label = place ? describe_label(source.net.cells()[place->cell]) : "";
  const auto counted = [&](const Net& net) {
    const auto has_label = [&](const Cell& cell) { return describe_label(cell) == label; };
    return place ? count_of(std::ranges::count_if(net.cells(), has_label), label + " cell")
                 : count_of(net.loops().size(), "loop");
  };
  return {.reason = "the counts differ",
          .cause = source.name + " has " + counted(source.net) + ", and " + target.name + " has " +
                   counted(target.net),
          .names_ports = false};
}

Explanation explain_no_room(const MapQuestion& question, const obstacle::NoRoom& no_room,
                            const ShownNet& source, const ShownNet& target) {
  std::vector<Port> ports;
  for (const std::vector<Port>& copies : no_room.copies) {
    ports.insert(ports.end(), copies.begin(), copies.end());
  }
  if (ports.size() == 1) {
    NodeLabels labels;
    const Layout from(source.net, labels);
    const Layout to(target.net, labels);
    PartialMap map(from, to, question.kind);
    return {"a component has no image",
            port_with_role(source, ports[0]) + " has no possible image in " + target.name,
            explain_attempts(map, question.given, ports[0], source, target)};
  }
  constexpr std::size_t most_listed = 8;
  std::string list;
  for (std::size_t i = 0; i < std::min(ports.size(), most_listed); ++i) {
    list += (i == 0 ? "" : ", ") + source.port(ports[i]);
  }
  if (ports.size() > most_listed) {
    list += " and " + std::to_string(ports.size() - most_listed) + " more";
  }
  return {"the components do not fit together",
          "the components at ports " + list + " of " + source.name +
              " cannot all have a place of their own in " + target.name};
}

}  // namespace

Explanation explain_clash(const obstacle::Clash& clash, const ShownNet& source,
                          const ShownNet& target) {
  const auto [port, image] = clash.chain.back();
  const Detail forced{"forced", chain_text(clash.chain, source, target)};
  if (clash.rival.empty()) {
    return {"a forced image is an unlike port",
            port_with_role(source, port) + " must go to " + port_with_role(target, image),
            {{"breaks", broken_cell_equation(source.net, target.net, {port, image})}, forced}};
  }
  // Of the two images, the one that was forced last crosses a wire, unless it was given.
  const auto& longer = clash.chain.size() > 1 ? clash.chain : clash.rival;
  const char* equation = "f is a function: a port has one image";
  if (longer.size() > 1) {
    equation = source.net.peer(longer[longer.size() - 2].first) == port
                   ? "f∘σ_w = σ_w'∘f: the ends of a wire go to the ends of a wire"
                   : "f∘σ_c = σ_c'∘f: the ports of a cell go to one cell, in their order";
  }
  return {"a port is forced to two images",
          port_with_role(source, port) + " must go both to " + target.port(image) + " and to " +
              target.port(clash.rival.back().second),
          {{"breaks", equation}, forced, {"but also", chain_text(clash.rival, source, target)}}};
}

std::vector<Detail> explain_attempts(PartialMap& map, const std::vector<PortPair>& given, Port port,
                                     const ShownNet& source, const ShownNet& target) {
  constexpr std::size_t most_attempts = 3;
  const Layout& from = map.source();
  const NodeSlot at = from.place(from.index_of(port));
  const ImageIndex index(map.target());
  const auto candidates = index.candidates(from.labels[at.node]);
  if (candidates.empty()) {
    return {{"images", "no port of " + target.name + " is " + source.role(port)}};
  }
  std::vector<Detail> details;
  for (const Index candidate : candidates.first(std::min(candidates.size(), most_attempts))) {
    std::vector<PortPair> tried = given;
    const Port image = tried.emplace_back(port, map.target().name_of(candidate + at.slot)).second;
    map.undo(0);
    const auto found = map.give(tried);
    if (!found) {
      return {};
    }
    const auto* clash = std::get_if<obstacle::Clash>(&*found);
    const Explanation failure =
        clash != nullptr ? explain_clash(*clash, source, target)
                         : explain_collision(std::get<obstacle::Collision>(*found), source, target);
    details.push_back(
        {"trying", source.port(port) + " -> " + target.port(image) + ": " + failure.cause});
    if (details.size() == 1) {
      details.insert(details.end(), failure.details.begin(), failure.details.end());
    }
  }
  if (candidates.size() > most_attempts) {
    details.push_back({"others", count_of(candidates.size() - most_attempts, "more image") +
                                     " to try, not shown"});
  }
  return details;
}

Explanation explain_obstacle(const MapQuestion& question, const obstacle::Obstacle& found,
                             const ShownNet& source, const ShownNet& target) {
  if (const auto* clash = std::get_if<obstacle::Clash>(&found)) {
    return explain_clash(*clash, source, target);
  }
  if (const auto* collision = std::get_if<obstacle::Collision>(&found)) {
    return explain_collision(*collision, source, target);
  }
  if (const auto* shortage = std::get_if<obstacle::Shortage>(&found)) {
    return explain_shortage(shortage->port, source, target);
  }
  if (const auto* no_room = std::get_if<obstacle::NoRoom>(&found)) {
    return explain_no_room(question, *no_room, source, target);
  }
  const auto& surplus = std::get<obstacle::Surplus>(found);
  if (question.kind == MorphismKind::isomorphism) {
    return explain_difference(question, surplus, source, target);
  }
  return {"a closed component has too few copies",
          source.name + " has more copies of the closed component at its port " +
              source.port(surplus.port) + " than " + target.name + " has"};
}

}  // namespace joinable
