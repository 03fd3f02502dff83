// Partial injections, execution and permutations: section 2 of the paper. Every type here is an
// immutable value whose constructor throws Error unless the definition is met.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "joinable/detail/port_index.hpp"
#include "joinable/expression.hpp"
#include "joinable/symbol.hpp"

namespace joinable {

using Port = std::uint64_t;
using PortPair = std::pair<Port, Port>;

/// A bijection between two finite sets of ports (2.2).
class PartialInjection {
 public:
  PartialInjection() = default;
  explicit PartialInjection(const std::vector<PortPair>& graph);

  [[nodiscard]] std::size_t size() const { return domain_.size(); }
  /// `domain()[i]` is sent to `codomain()[i]`.
  [[nodiscard]] std::span<const Port> domain() const { return domain_; }
  [[nodiscard]] std::span<const Port> codomain() const { return codomain_; }
  [[nodiscard]] std::vector<PortPair> graph() const;
  [[nodiscard]] std::optional<Port> image(Port port) const;
  [[nodiscard]] std::optional<Port> preimage(Port port) const;

  friend bool operator==(const PartialInjection& f, const PartialInjection& g);

 private:
  std::vector<Port> domain_;
  std::vector<Port> codomain_;
  detail::PortIndex forward_;
  detail::PortIndex backward_;
};

/// The sum of two disjoint partial injections.
PartialInjection operator+(const PartialInjection& f, const PartialInjection& g);
PartialInjection inverse(const PartialInjection& f);
/// `g` after `f`, where both are defined.
PartialInjection compose(const PartialInjection& g, const PartialInjection& f);
/// The part of `f` that goes from `from` into `to`.
PartialInjection restriction(const PartialInjection& f, std::span<const Port> from,
                             std::span<const Port> to);
/// The order of 2.3: `g` agrees with `f` wherever `f` is defined.
bool refines(const PartialInjection& g, const PartialInjection& f);

/// Ex_n(f, g) for f: A + B -> C + D and g: D -> B: the paths from A to C that pass through `g` at
/// most `n` times (2.3).
PartialInjection execution(const PartialInjection& f, const PartialInjection& g, std::size_t n);
/// Ex(f, g), the limit of the above.
PartialInjection execution(const PartialInjection& f, const PartialInjection& g);

/// An involution on a finite set of ports (2.4): wires, and fixed points called loops.
class WPermutation {
 public:
  WPermutation() = default;
  explicit WPermutation(const std::vector<PortPair>& wires, const std::vector<Port>& loops = {});

  /// The two ends of each wire in turn, then the loops.
  [[nodiscard]] std::span<const Port> domain() const { return ports_; }
  [[nodiscard]] std::size_t wire_count() const { return wire_count_; }
  [[nodiscard]] std::vector<PortPair> wires() const;
  [[nodiscard]] std::span<const Port> loops() const { return domain().subspan(2 * wire_count_); }
  [[nodiscard]] bool contains(Port port) const { return position(port).has_value(); }
  /// Where `port` stands in `domain()`: a dense number for tables.
  [[nodiscard]] std::optional<std::uint32_t> position(Port port) const {
    const std::uint32_t found = index_.find(port);
    return found == detail::PortIndex::absent ? std::nullopt : std::optional(found);
  }
  /// The other end of the wire, or the port itself for a loop; throws Error outside the domain.
  Port operator()(Port port) const;

  /// Loops are equal up to their names, so only their number is compared.
  friend bool operator==(const WPermutation& sigma, const WPermutation& tau);

 private:
  std::vector<Port> ports_;
  std::size_t wire_count_ = 0;
  detail::PortIndex index_;
};

WPermutation operator+(const WPermutation& sigma, const WPermutation& tau);
PartialInjection as_injection(const WPermutation& sigma);

/// The Ex-composition of disjoint `sigma` and `tau` along `f`, in linear time. Each cycle that it
/// closes becomes one loop, named after its least port. `f` may not touch a loop.
WPermutation ex_compose(const WPermutation& sigma, const PartialInjection& f,
                        const WPermutation& tau);

/// A labelled, pointed orbit: `ports[0]` is the point, which a net calls the principal port.
struct Cell {
  Symbol symbol;
  std::vector<Port> ports;
  std::vector<Expr> parameters;

  friend bool operator==(const Cell&, const Cell&) = default;
};

/// A port's place in a cell. Slot 0 is the principal port, slot i the i-th auxiliary port.
struct Place {
  std::uint32_t cell;
  std::uint32_t slot;

  friend bool operator==(const Place&, const Place&) = default;
};

/// A labelled permutation with pointed orbits (2.1), each as long as its symbol demands.
class LabelledPermutation {
 public:
  LabelledPermutation() = default;
  explicit LabelledPermutation(std::vector<Cell> orbits);

  [[nodiscard]] const std::vector<Cell>& orbits() const { return orbits_; }
  [[nodiscard]] std::optional<Place> find(Port port) const {
    const std::uint32_t found = index_.find(port);
    return found == detail::PortIndex::absent ? std::nullopt : std::optional(places_[found]);
  }
  /// The next port round the orbit; throws Error outside the domain.
  Port operator()(Port port) const;

  /// The order in which the orbits are listed does not matter.
  friend bool operator==(const LabelledPermutation& sigma, const LabelledPermutation& tau);

 private:
  std::vector<Cell> orbits_;
  std::vector<Place> places_;
  detail::PortIndex index_;
};

/// The orbits of `sigma`, then those of `tau`.
LabelledPermutation operator+(const LabelledPermutation& sigma, const LabelledPermutation& tau);

}  // namespace joinable
