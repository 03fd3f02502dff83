#include "joinable/ac_net.hpp"

#include "joinable/error.hpp"
#include "lib/permutations/chains.hpp"

namespace joinable {

AcNet::AcNet(WPermutation axioms, WPermutation cuts, LabelledPermutation cells)
    : uncut_(std::move(axioms), std::move(cells)), cuts_(std::move(cuts)) {
  if (!cuts_.loops().empty()) {
    throw Error("a cut joins two ports");
  }
  for (const Port port : cuts_.domain()) {
    if (!uncut_.is_free(port)) {
      throw Error("port " + std::to_string(port) + " of a cut is " +
                  (uncut_.place(port) ? "in a cell" : "not the end of a wire"));
    }
  }
}

std::vector<Port> AcNet::free_ports() const {
  std::vector<Port> ports = uncut_.free_ports();
  std::erase_if(ports, [&](Port port) { return cuts_.contains(port); });
  return ports;
}

AcNet juxtapose(const AcNet& a, const Interface& a_ports, const AcNet& b,
                const Interface& b_ports) {
  const PartialInjection joins = chord(a_ports, b_ports);
  for (const auto& [from, to] : joins.graph()) {
    if (!a.axioms().contains(from) || !b.axioms().contains(to)) {
      throw Error("an interface has a port that is not in its net");
    }
  }
  return {a.axioms() + b.axioms(), a.cuts() + b.cuts() + WPermutation(joins.graph()),
          a.cells() + b.cells()};
}

Net ex_collapse(const AcNet& net) {
  const auto across = [&](Port port) {
    return net.cuts().contains(port) ? std::optional(net.cuts()(port)) : std::nullopt;
  };
  return {fuse_chains(net.axioms(), across), net.cells()};
}

AcNet cut_free(const Net& net) { return {net.wiring(), WPermutation(), net.cell_permutation()}; }

bool ex_equivalent(const AcNet& a, const AcNet& b) { return ex_collapse(a) == ex_collapse(b); }

}  // namespace joinable
