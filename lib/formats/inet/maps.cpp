// Looks up the nets and ports that maps name.
#include <unordered_map>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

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
  std::unordered_map<std::string_view, std::size_t> positions_;
};

void resolve_map(const PendingMap& pending, Draft& draft) {
  const std::size_t from = draft.net_names.position(pending.from);
  const std::size_t to = draft.net_names.position(pending.to);
  const PortNames source_port(draft.document.nets[from], pending.from.span);
  const PortNames target_port(draft.document.nets[to], pending.to.span);
  MapDefinition map{std::string(pending.name.text), pending.source->locate(pending.statement), from,
                    to};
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
  draft.map_names.place(map.name, draft.document.maps.size());
  draft.document.maps.push_back(std::move(map));
}

}  // namespace

void resolve_maps(Draft& draft) {
  for (const PendingMap& map : draft.maps) {
    draft.attempt(*map.source, map.statement, [&] { resolve_map(map, draft); });
  }
}

}  // namespace joinable::inet
