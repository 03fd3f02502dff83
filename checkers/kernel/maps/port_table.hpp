// The kernel's own view of the two nets of a question, and of the images that one pair forces.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checkers/kernel/kernel.hpp"
#include "lib/morphisms/question.hpp"

namespace joinable::kernel {

/// Both nets in one numbering, the source first. A node is a cell, a free port or a loop, and has
/// consecutive ports.
struct PortTable {
  using Id = std::uint32_t;
  static constexpr Id none = UINT32_MAX;
  static constexpr Id free_label = 0;
  static constexpr Id loop_label = 1;

  explicit PortTable(const MapQuestion& asked);

  /// Throws Rejected if the net has no such port.
  [[nodiscard]] Id find(bool in_target, Port port) const;
  [[nodiscard]] Id slot(Id port) const { return port - first[node[port]]; }
  [[nodiscard]] Id label_at(Id port) const { return label[node[port]]; }
  [[nodiscard]] Id component_at(Id port) const { return component[node[port]]; }
  [[nodiscard]] bool is_free(Id port) const { return label_at(port) == free_label; }
  [[nodiscard]] bool in_cell(Id port) const { return label_at(port) > loop_label; }
  /// Whether the port is a loop, or on a wire between cells.
  [[nodiscard]] bool is_sealed(Id port) const { return !is_free(port) && !is_free(peer[port]); }
  /// Whether the ports have one place in nodes of one label.
  [[nodiscard]] bool alike(Id a, Id b) const {
    return label_at(a) == label_at(b) && slot(a) == slot(b);
  }

  struct Extent {
    Id nodes = 0;
    Id cells = 0;
    bool closed = true;
  };

  const MapQuestion& question;
  /// The first port of the target, and the number of all ports.
  Id split;
  Id end;
  /// By port.
  std::vector<Id> peer;
  std::vector<Id> node;
  /// By port, the node of its peer.
  std::vector<Id> far;
  /// By node; `first` has one more entry.
  std::vector<Id> first;
  std::vector<Id> label;
  std::vector<Id> component;
  /// By component.
  std::vector<Extent> extent;

 private:
  void find_components();

  /// By position in the two carriers.
  std::vector<Id> ids_;
};

/// A partial map on a table, closed under wires and cells, and of one kind.
class Forcing {
 public:
  using Id = PortTable::Id;
  Forcing(const PortTable& table, MorphismKind kind);

  /// Adds a pair with all that it forces. Changes nothing, and returns false, if no map of the
  /// kind has them.
  bool force(Id port, Id image);
  /// Forces the question's own pairs, which must fit.
  void force_given();

  [[nodiscard]] Id image(Id port) const { return images_[port]; }
  [[nodiscard]] std::span<const Id> trail() const { return trail_; }
  void undo(std::size_t size);

 private:
  bool set(Id port, Id image);
  /// Counts the port in or out at its image, and says whether the kind allows what is there.
  bool tally(Id port, int change);

  struct Uses {
    int free = 0;
    int fixed = 0;
    int sealed = 0;
  };
  const PortTable& table_;
  MorphismKind kind_;
  std::vector<Id> images_;
  std::vector<Id> trail_;
  std::vector<Uses> uses_;
};

}  // namespace joinable::kernel
