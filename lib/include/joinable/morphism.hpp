// Morphisms of nets, inclusion maps and subnets: sections 3.2, 4.1 and 4.2 of the paper.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "joinable/net.hpp"

namespace joinable {

/// A map between the carriers of two nets that commutes with the wires, and takes each cell port
/// to the same port of a cell with the same symbol and parameters (3.2). Parameters are compared
/// as syntax. A loop goes to a loop; a wire between free ports may go to any wire or loop.
class Morphism {
 public:
  /// The identity of the empty net.
  Morphism() = default;
  /// `images[i]` is the image of `source.carrier()[i]`. Throws Error unless this is a morphism.
  Morphism(Net source, Net target, std::vector<Port> images);
  /// The same, with the image of each port of the carrier given by a function.
  static Morphism from_function(Net source, Net target, const std::function<Port(Port)>& image);

  [[nodiscard]] const Net& source() const { return source_; }
  [[nodiscard]] const Net& target() const { return target_; }
  /// In the order of the source's carrier.
  [[nodiscard]] std::span<const Port> images() const { return images_; }
  [[nodiscard]] std::vector<PortPair> graph() const;
  /// Throws Error outside the source's carrier.
  Port operator()(Port port) const;

  friend bool operator==(const Morphism& f, const Morphism& g);

 private:
  Net source_;
  Net target_;
  std::vector<Port> images_;
};

/// Whether two nets are equal down to the names of their loops, which morphisms tell apart.
bool identical(const Net& a, const Net& b);

Morphism identity(const Net& net);
/// The isomorphism from `net` to `rename(net, renaming)`.
Morphism as_morphism(const Net& net, const PartialInjection& renaming);
/// `g` after `f`. Throws Error unless the target of `f` is the source of `g`.
Morphism compose(const Morphism& g, const Morphism& f);
/// Throws Error unless `f` is an isomorphism.
Morphism inverse(const Morphism& f);

/// Whether `f` is the identity on the free ports of its source.
bool is_internal(const Morphism& f);
/// Whether `f` has an inverse. To be bijective is not enough: free ports must stay free.
bool is_isomorphism(const Morphism& f);
/// Whether `f` is a renaming followed by an inclusion map (4.2). That is so when it is injective on
/// cell ports and loops, and sends no wire between free ports to the image of a loop or of a wire
/// between cell ports.
bool is_almost_injective(const Morphism& f);

/// The inclusion map of `a` into `glue(a, seam, b)` (4.2): each wire goes to the wire or the loop
/// that it becomes a part of.
Morphism inclusion(const Net& a, const PartialInjection& seam, const Net& b);
/// The extension of `f` along the gluing of its target to `b` (4.2).
Morphism extend(const Morphism& f, const PartialInjection& seam, const Net& b);

/// A net as `glue(rename(source, renaming), seam, rest)`.
struct Decomposition {
  PartialInjection renaming;
  PartialInjection seam;
  Net rest;
};
/// A decomposition of the target for which `f` is `extend(as_morphism(source, renaming), seam,
/// rest)`. The seam takes in every free port of the source. Wires that share an image follow each
/// other along it in the order of the carrier. Throws Error unless `f` is almost injective.
Decomposition decompose(const Morphism& f);

enum class MorphismKind : std::uint8_t { any, almost_injective, isomorphism };

/// A morphism of the given kind that extends the partial map `given`. Polynomial, except for
/// almost injective maps of many components that have free ports, where the question is NP-hard.
/// Throws Error if `given` has a port outside the carriers.
std::optional<Morphism> find_morphism(const Net& source, const Net& target,
                                      MorphismKind kind = MorphismKind::any,
                                      const std::vector<PortPair>& given = {});
/// Calls `visit` once on each such morphism until it returns false, and says whether it got
/// through them all. The order is the same in every run.
bool for_each_morphism(const Net& source, const Net& target,
                       const std::function<bool(const Morphism&)>& visit,
                       MorphismKind kind = MorphismKind::any,
                       const std::vector<PortPair>& given = {});

bool isomorphic(const Net& a, const Net& b);
/// Whether `b` is a renaming of `a` glued to some net (4.1). A preorder, and no order.
bool is_subnet(const Net& a, const Net& b);

}  // namespace joinable
