// Inclusion maps, and the way back from an almost injective morphism to a gluing.
//
// A wire of a gluing is a chain of wires taken from its two nets in turn, and a new loop is a cycle
// of them. The inclusion sends each link to its chain. A decomposition lays the source's wires
// along their images, and fills each gap with a wire of the rest.
#include <algorithm>
#include <map>

#include "joinable/error.hpp"
#include "joinable/morphism.hpp"

namespace joinable {
namespace {

/// Builds the net that fills the gaps between the wires of a renamed source.
class GapFiller {
 public:
  explicit GapFiller(Port fresh) : fresh_(fresh) {}

  /// A new port of the rest, glued to a free port of the source.
  Port glue_to(Port port) {
    seam.emplace_back(port, fresh_);
    return fresh_++;
  }
  /// Leads a wire from the rest's port `from` through each of `pieces` to its port `to`.
  void thread(Port from, std::span<const PortPair> pieces, Port to) {
    for (const auto& [entry, exit] : pieces) {
      wires.emplace_back(from, glue_to(entry));
      from = glue_to(exit);
    }
    wires.emplace_back(from, to);
  }

  std::vector<PortPair> seam;
  std::vector<PortPair> wires;

 private:
  Port fresh_;
};

}  // namespace

Morphism inclusion(const Net& a, const PartialInjection& seam, const Net& b) {
  const Net whole = glue(a, seam, b);
  const auto across = [&](Port port) {
    return a.wiring().contains(port) ? seam.image(port) : seam.preimage(port);
  };
  std::vector<std::optional<Port>> images(a.carrier().size());
  // Follows the chain that starts at `start`, whose ends in the gluing are `near` and `far`.
  const auto follow = [&](Port start, Port near, Port far) {
    std::optional<Port> port = start;
    do {
      const auto position = a.wiring().position(*port);
      const Port other = position ? a.peer(*port) : b.peer(*port);
      if (position) {
        images[*position] = near;
        images[*a.wiring().position(other)] = far;
      }
      port = across(other);
    } while (port && *port != start);
  };
  // A new loop is named after one of the ports of its cycle.
  for (const Port port : whole.carrier()) {
    if (port <= whole.peer(port)) {
      follow(port, port, whole.peer(port));
    }
  }
  return Morphism::from_function(
      a, whole, [&](Port port) { return images[*a.wiring().position(port)].value(); });
}

Morphism extend(const Morphism& f, const PartialInjection& seam, const Net& b) {
  return compose(inclusion(f.target(), seam, b), f);
}

Decomposition decompose(const Morphism& f) {
  if (!is_almost_injective(f)) {
    throw Error("only an almost injective morphism has a decomposition");
  }
  const Net& source = f.source();
  const Net& target = f.target();
  Port fresh = target.fresh_port();
  std::vector<PortPair> names;
  std::vector<PortPair> kept;
  for (const Port port : source.carrier()) {
    const bool is_free = source.is_free(port);
    names.emplace_back(port, is_free ? fresh++ : f(port));
    if (!is_free) {
      kept.emplace_back(port, f(port));
    }
  }
  const PartialInjection renaming(names);
  const PartialInjection covering(kept);

  // The wires between free ports, by the lower end of their image, each with that side first.
  std::map<Port, std::vector<PortPair>> pieces;
  for (auto [near, far] : source.wiring().wires()) {
    if (source.is_free(near) && source.is_free(far)) {
      if (f(far) < f(near)) {
        std::swap(near, far);
      }
      pieces[f(near)].emplace_back(*renaming.image(near), *renaming.image(far));
    }
  }

  GapFiller filler(fresh);
  const auto end_in_rest = [&](Port end) {
    const auto port = covering.preimage(end);
    return port ? filler.glue_to(*renaming.image(source.peer(*port))) : end;
  };
  for (const auto& [first, second] : target.wiring().wires()) {
    const auto [near, far] = std::minmax(first, second);
    if (const auto port = covering.preimage(near); !port || source.is_free(source.peer(*port))) {
      const Port from = end_in_rest(near);
      filler.thread(from, pieces[near], end_in_rest(far));
    }
  }
  std::vector<Port> loops;
  for (const Port loop : target.loops()) {
    if (const auto on_loop = pieces.find(loop); on_loop != pieces.end()) {
      // The loop's own port is the least of the cycle, so gluing gives the loop its name back.
      const std::span<const PortPair> cycle = on_loop->second;
      filler.seam.emplace_back(cycle.front().second, loop);
      filler.thread(loop, cycle.subspan(1), filler.glue_to(cycle.front().first));
    } else if (!covering.preimage(loop)) {
      loops.push_back(loop);
    }
  }
  std::vector<Cell> cells;
  std::ranges::copy_if(target.cells(), std::back_inserter(cells),
                       [&](const Cell& cell) { return !covering.preimage(cell.ports.front()); });
  return {renaming, PartialInjection(filler.seam), Net(filler.wires, std::move(cells), loops)};
}

}  // namespace joinable
