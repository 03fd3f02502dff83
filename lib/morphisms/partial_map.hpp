// A map between two nets that grows one component at a time. Ports are ordered, so the image of
// one port forces those of its whole component, across wires and round cells.
#pragma once

#include <optional>
#include <vector>

#include "joinable/morphism.hpp"
#include "lib/morphisms/layout.hpp"
#include "lib/morphisms/obstacles.hpp"

namespace joinable {

class PartialMap {
 public:
  /// The layouts share their labels, and must outlive this.
  PartialMap(const Layout& source, const Layout& target, MorphismKind kind);

  [[nodiscard]] const Layout& source() const { return source_; }
  [[nodiscard]] const Layout& target() const { return target_; }
  [[nodiscard]] MorphismKind kind() const { return kind_; }

  /// Starts from the given pairs, or says why no map of this kind has them all.
  std::optional<obstacle::Obstacle> give(const std::vector<PortPair>& given);
  /// Maps the component of `port`, which has no image yet. Changes nothing if it does not fit.
  bool place(Index port, Index image);

  /// The ports that have an image, in the order in which they got it.
  [[nodiscard]] std::span<const Index> trail() const { return trail_; }
  /// Forgets all but the first `size` ports of the trail.
  void undo(std::size_t size);

  /// `no_index` where there is none yet.
  [[nodiscard]] Index image(Index port) const { return images_[port]; }
  [[nodiscard]] bool is_placed(const Component& component) const {
    return images_[source_.first[source_.members[component.begin]]] != no_index;
  }
  /// The images of a map that is complete, in the order of the source's carrier.
  [[nodiscard]] std::vector<Port> images() const;

 private:
  /// An image, and the port whose own image forces it.
  struct Forced {
    Index port;
    Index image;
    Index cause;
  };
  bool assign(const Forced& forced);
  std::optional<Forced> propagate(Index port, Index image);
  [[nodiscard]] std::vector<PortPair> chain_to(const Forced& last) const;
  std::optional<obstacle::Collision> occupy(std::size_t from);

  const Layout& source_;
  const Layout& target_;
  MorphismKind kind_;
  std::vector<Index> images_;
  std::vector<Index> causes_;
  std::vector<Index> trail_;
  /// For each port of the target, the port that has it to itself, and the first port that shares
  /// it.
  std::vector<Index> holders_;
  std::vector<Index> guests_;
};

/// Where in a target a component may go.
class ImageIndex {
 public:
  explicit ImageIndex(const Layout& target);

  /// The ports that could be the image of the first port of a node with this label.
  [[nodiscard]] std::span<const Index> candidates(Index label) const;
  /// Which of these nodes of `source` has the fewest candidates.
  [[nodiscard]] std::size_t best_anchor(const Layout& source, std::span<const Index> nodes) const;

 private:
  std::vector<std::vector<Index>> by_label_;
};

}  // namespace joinable
