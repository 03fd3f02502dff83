// Nets, renaming, gluing, cutting and contexts: sections 3 and 4 of the paper.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "joinable/permutations.hpp"

namespace joinable {

/// A pair of permutations, for wires and for cells (3). Immutable, and cheap to copy.
class Net {
 public:
  /// The empty net.
  Net();
  /// Throws Error unless every cell port is the end of a wire.
  Net(WPermutation wires, LabelledPermutation cells);
  Net(const std::vector<PortPair>& wires, std::vector<Cell> cells,
      const std::vector<Port>& loops = {});

  [[nodiscard]] const WPermutation& wiring() const { return data_->wires; }
  [[nodiscard]] const LabelledPermutation& cell_permutation() const { return data_->cells; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return data_->cells.orbits(); }
  [[nodiscard]] std::span<const Port> carrier() const { return data_->wires.domain(); }
  [[nodiscard]] std::span<const Port> loops() const { return data_->wires.loops(); }
  /// In the order of the carrier.
  [[nodiscard]] const std::vector<Port>& free_ports() const { return data_->free_ports; }
  /// The other end of the wire at `port`.
  [[nodiscard]] Port peer(Port port) const { return data_->wires(port); }
  /// Nothing for a free port or a loop.
  [[nodiscard]] std::optional<Place> place(Port port) const { return data_->cells.find(port); }
  [[nodiscard]] bool is_free(Port port) const;
  /// A port above the whole carrier.
  [[nodiscard]] Port fresh_port() const { return data_->fresh_port; }

  /// The same ports, wires and cells, and as many loops. See `equal` for equality up to renaming.
  friend bool operator==(const Net& a, const Net& b);

 private:
  struct Data {
    WPermutation wires;
    LabelledPermutation cells;
    std::vector<Port> free_ports;
    Port fresh_port = 0;
  };
  std::shared_ptr<const Data> data_;
};

/// `net` with each port replaced by its image; ports outside the domain stay (3.2).
Net rename(const Net& net, const PartialInjection& renaming);
/// `net` with `offset` added to every port: the usual way to make two carriers disjoint.
Net shift(const Net& net, Port offset);
Net without_loops(const Net& net);
/// `net` with variable `i` replaced by `variables[i]` in every parameter.
Net substitute(const Net& net, std::span<const Expr> variables);

/// The gluing of two nets with disjoint carriers along `f`, which joins free ports of `a` to free
/// ports of `b` (4.1). Linear in its input. The cells of `a` come first, in their order.
Net glue(const Net& a, const PartialInjection& f, const Net& b);
/// Parallel composition: the gluing along nothing.
Net operator+(const Net& a, const Net& b);

/// A cutting (4.1): `glue(inside, seam, outside)` is the net that was cut.
struct Cutting {
  Net inside;
  PartialInjection seam;
  Net outside;
};
/// Cuts every wire that leaves the given cells, and puts those cells inside.
Cutting cut(const Net& net, std::span<const std::uint32_t> cells);

/// Free ports in an order (4.3).
using Interface = std::vector<Port>;
/// The order-preserving bijection between two interfaces of one size.
PartialInjection chord(const Interface& from, const Interface& to);

/// A net with an interface (4.3).
class Context {
 public:
  Context() = default;
  /// Throws Error unless `interface` lists free ports of `net`, each at most once.
  Context(Net net, Interface interface);

  [[nodiscard]] const Net& net() const { return net_; }
  [[nodiscard]] const Interface& interface() const { return interface_; }
  /// Whether the interface holds every free port.
  [[nodiscard]] bool is_canonical() const { return interface_.size() == net_.free_ports().size(); }

 private:
  Net net_;
  Interface interface_;
};

Context shift(const Context& context, Port offset);
/// The gluing along the chord between the two interfaces.
Net glue(const Context& a, const Context& b);

/// A formal sum (8.4): a multiset of canonical contexts of one size. A plain net has one summand.
using Sum = std::vector<Context>;

/// A sum whose free ports have names: `names[i]` is the i-th port of each summand's interface.
struct NamedSum {
  std::vector<std::string> names;
  Sum summands;
  /// What to call inner wires of the first summand, by one of their ports. Only a hint to printers.
  std::map<Port, std::string> wire_names;
};

/// `net` with each free port named after its number, as in explicit notation.
NamedSum named_by_number(const Net& net);
/// The summands with their interfaces in the order of `names`, or nothing if `sum` has other free
/// ports. The empty sum fits any names.
std::optional<Sum> aligned(const NamedSum& sum, std::span<const std::string> names);

/// The renaming of a canonical context that all its renamings share: the interface becomes
/// 0, 1, 2..., and closed components and loops follow in a fixed order.
Context canonical_form(const Context& context);
/// Whether a renaming takes `a` to `b` and the i-th port of one interface to that of the other.
bool equal(const Context& a, const Context& b);
/// Whether the sums are equal as multisets, by a renaming that keeps the names of free ports.
bool equal(const NamedSum& a, const NamedSum& b);

}  // namespace joinable
