#include "lib/morphisms/partial_map.hpp"

#include <algorithm>

namespace joinable {

PartialMap::PartialMap(const Layout& source, const Layout& target, MorphismKind kind)
    : source_(source),
      target_(target),
      kind_(kind),
      images_(source.port_count(), no_index),
      causes_(source.port_count(), no_index),
      holders_(target.port_count(), no_index),
      guests_(target.port_count(), no_index) {}

bool PartialMap::assign(const Forced& forced) {
  if (images_[forced.port] != no_index) {
    return images_[forced.port] == forced.image;
  }
  const NodeSlot from = source_.place(forced.port);
  if (source_.is_cell(from.node)) {
    const NodeSlot to = target_.place(forced.image);
    if (source_.labels[from.node] != target_.labels[to.node] || from.slot != to.slot) {
      return false;
    }
  }
  for (Index slot = 0; slot < source_.slots(from.node); ++slot) {
    const Index port = forced.port - from.slot + slot;
    images_[port] = forced.image - from.slot + slot;
    causes_[port] = slot == from.slot ? forced.cause : forced.port;
    trail_.push_back(port);
  }
  return true;
}

std::optional<PartialMap::Forced> PartialMap::propagate(Index port, Index image) {
  // Breadth first, so that the chain behind a clash is short.
  std::size_t next = trail_.size();
  Forced forced{port, image, no_index};
  while (assign(forced)) {
    if (next == trail_.size()) {
      return std::nullopt;
    }
    const Index cause = trail_[next++];
    forced = {source_.peer(cause), target_.peer(images_[cause]), cause};
  }
  return forced;
}

std::vector<PortPair> PartialMap::chain_to(const Forced& last) const {
  std::vector<PortPair> chain{{source_.name_of(last.port), target_.name_of(last.image)}};
  for (Index port = last.cause; port != no_index; port = causes_[port]) {
    chain.emplace_back(source_.name_of(port), target_.name_of(images_[port]));
  }
  std::ranges::reverse(chain);
  return chain;
}

std::optional<obstacle::Collision> PartialMap::occupy(std::size_t from) {
  if (kind_ == MorphismKind::any) {
    return std::nullopt;
  }
  const bool is_exact = kind_ == MorphismKind::isomorphism;
  const auto is_sealed = [&](Index port) {
    return !source_.is_free(port) && !source_.is_free(source_.peer(port));
  };
  for (const Index port : trail().subspan(from)) {
    const Index image = images_[port];
    const auto collision = [&](std::optional<Port> other) {
      return obstacle::Collision{source_.name_of(port), other, target_.name_of(image)};
    };
    if (is_exact && source_.is_free(port) && !target_.is_free(image)) {
      return collision(std::nullopt);
    }
    const bool holds = is_exact || !source_.is_free(port);
    if (holders_[image] != no_index && (holds || is_sealed(holders_[image]))) {
      return collision(source_.name_of(holders_[image]));
    }
    if (guests_[image] != no_index && is_sealed(port)) {
      return collision(source_.name_of(guests_[image]));
    }
    if (Index& user = holds ? holders_[image] : guests_[image]; user == no_index) {
      user = port;
    }
  }
  return std::nullopt;
}

std::optional<obstacle::Obstacle> PartialMap::give(const std::vector<PortPair>& given) {
  for (const auto& [port, image] : given) {
    if (const auto last = propagate(source_.index_of(port), target_.index_of(image))) {
      obstacle::Clash clash{.chain = chain_to(*last)};
      if (images_[last->port] != no_index) {
        clash.rival = chain_to({last->port, images_[last->port], causes_[last->port]});
      }
      return clash;
    }
  }
  return occupy(0);
}

bool PartialMap::place(Index port, Index image) {
  // A closed component covers the component that it goes to, so their sizes rule most places out.
  const Component& from = source_.component_at(source_.place(port).node);
  const Component& to = target_.component_at(target_.place(image).node);
  if ((from.closed && (!to.closed || from.size % to.size != 0)) ||
      (kind_ != MorphismKind::any && from.cells > to.cells)) {
    return false;
  }
  const std::size_t before = trail_.size();
  if (propagate(port, image) || occupy(before)) {
    undo(before);
    return false;
  }
  return true;
}

void PartialMap::undo(std::size_t size) {
  for (const Index port : trail().subspan(size)) {
    for (Index* user : {&holders_[images_[port]], &guests_[images_[port]]}) {
      if (*user == port) {
        *user = no_index;
      }
    }
    images_[port] = no_index;
  }
  trail_.resize(size);
}

std::vector<Port> PartialMap::images() const {
  std::vector<Port> names(source_.carrier.size());
  std::ranges::transform(source_.carrier, names.begin(),
                         [&](Index port) { return target_.name_of(images_[port]); });
  return names;
}

ImageIndex::ImageIndex(const Layout& target) : by_label_(1, target.carrier) {
  for (Index node = 0; node < target.node_count(); ++node) {
    if (const Index label = target.labels[node]; label != NodeLabels::free_port) {
      by_label_.resize(std::max(by_label_.size(), std::size_t{label} + 1));
      by_label_[label].push_back(target.first[node]);
    }
  }
}

std::span<const Index> ImageIndex::candidates(Index label) const {
  return label < by_label_.size() ? by_label_[label] : std::span<const Index>();
}

std::size_t ImageIndex::best_anchor(const Layout& source, std::span<const Index> nodes) const {
  const auto best = std::ranges::min_element(nodes, {}, [&](Index node) {
    return std::pair(!source.is_cell(node), candidates(source.labels[node]).size());
  });
  return static_cast<std::size_t>(best - nodes.begin());
}

}  // namespace joinable
