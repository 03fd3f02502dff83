// Looks up the nets, maps and ports that maps and claims name.
#include <unordered_map>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

using Positions = std::unordered_map<std::string_view, std::size_t>;

/// Nothing if the definition had a fault, which has been reported.
std::optional<std::size_t> look_up(const Token& name, const Positions& positions,
                                   const std::set<std::string>& declared, const std::string& kind) {
  if (const auto found = positions.find(name.text); found != positions.end()) {
    return found->second;
  }
  if (!declared.contains(std::string(name.text))) {
    throw Fault(name.span, "no " + kind + " is called `" + std::string(name.text) + "`");
  }
  return std::nullopt;
}

class PortNames {
 public:
  PortNames(const NetDefinition& net, Span mention) : net_(net) {
    if (net.value.summands.size() != 1) {
      throw Fault(mention, "a map goes between two nets, but `" + net.name + "` is a sum");
    }
    for (std::size_t i = 0; i < net.value.names.size(); ++i) {
      positions_.emplace(net.value.names[i], i);
    }
  }

  Port operator()(const Token& token) const {
    const Context& context = net_.value.summands[0];
    if (const auto found = positions_.find(token.text); found != positions_.end()) {
      return context.interface()[found->second];
    }
    const std::optional<Port> port = port_number(token.text);
    if (!port || !context.net().wiring().contains(*port)) {
      throw Fault(token.span, "`" + net_.name + "` has no " + (port ? "port " : "free port ") +
                                  std::string(token.text));
    }
    return *port;
  }

 private:
  const NetDefinition& net_;
  Positions positions_;
};

void resolve_map(const PendingMap& pending, const Positions& nets, Draft& draft) {
  const std::optional<std::size_t> from = look_up(pending.from, nets, draft.net_names, "net");
  const std::optional<std::size_t> to = look_up(pending.to, nets, draft.net_names, "net");
  if (!from || !to) {
    return;
  }
  const PortNames source_port(draft.document.nets[*from], pending.from.span);
  const PortNames target_port(draft.document.nets[*to], pending.to.span);
  MapDefinition map{std::string(pending.name.text), pending.source->locate(pending.statement),
                    *from, *to};
  boost::unordered_flat_map<Port, Port> images;
  for (const auto& [port, image] : pending.images) {
    const PortPair pair{source_port(port), target_port(image)};
    const auto [entry, is_new] = images.insert(pair);
    if (is_new) {
      map.images.push_back(pair);
    } else if (entry->second != pair.second) {
      throw Fault(port.span, "port " + std::string(port.text) + " already has another image");
    }
  }
  draft.document.maps.push_back(std::move(map));
}

/// Requires f: R -> S, g: R -> S', h: S -> T and k: S' -> T.
void require_square(const PendingClaim& pending, const Document& document) {
  const auto map = [&](std::size_t i) -> const MapDefinition& {
    return document.maps[pending.claim.operands[i]];
  };
  const auto require_net = [&](std::size_t i, const char* verb, std::size_t is,
                               std::size_t wanted) {
    if (is != wanted) {
      throw Fault(pending.operands[i].span, "these maps make no square: `" + map(i).name + "` " +
                                                verb + " `" + document.nets[is].name +
                                                "`, not at `" + document.nets[wanted].name + "`");
    }
  };
  require_net(1, "starts at", map(1).source, map(0).source);
  require_net(2, "starts at", map(2).source, map(0).target);
  require_net(3, "starts at", map(3).source, map(1).target);
  require_net(3, "ends at", map(3).target, map(2).target);
}

void resolve_claim(PendingClaim& pending, const Positions& nets, const Positions& maps,
                   Draft& draft) {
  for (const Token& operand : pending.operands) {
    const std::optional<std::size_t> position =
        pending.claim.kind < ClaimKind::morphism ? look_up(operand, nets, draft.net_names, "net")
                                                 : look_up(operand, maps, draft.map_names, "map");
    if (!position) {
      return;
    }
    pending.claim.operands.push_back(*position);
  }
  if (pending.claim.kind == ClaimKind::pushout) {
    require_square(pending, draft.document);
  }
  draft.document.claims.push_back(std::move(pending.claim));
}

template <class Definition>
Positions positions_by_name(const std::vector<Definition>& definitions) {
  Positions positions;
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    positions.emplace(definitions[i].name, i);
  }
  return positions;
}

}  // namespace

void resolve_names(Draft& draft) {
  const auto resolve_each = [&](auto& statements, const auto& resolve) {
    for (auto& pending : statements) {
      try {
        resolve(pending);
      } catch (const Fault& fault) {
        draft.fail(*pending.source, fault.span, fault.what());
      }
    }
  };
  const Positions nets = positions_by_name(draft.document.nets);
  resolve_each(draft.maps, [&](const PendingMap& map) { resolve_map(map, nets, draft); });
  const Positions maps = positions_by_name(draft.document.maps);
  resolve_each(draft.claims, [&](PendingClaim& claim) { resolve_claim(claim, nets, maps, draft); });
}

}  // namespace joinable::inet
