// w-permutations and Ex-composition (2.4).
#include <algorithm>

#include "joinable/error.hpp"
#include "joinable/permutations.hpp"
#include "lib/permutations/chains.hpp"

namespace joinable {

WPermutation::WPermutation(const std::vector<PortPair>& wires, const std::vector<Port>& loops)
    : wire_count_(wires.size()) {
  ports_.reserve(2 * wires.size() + loops.size());
  for (const auto& [a, b] : wires) {
    ports_.push_back(a);
    ports_.push_back(b);
  }
  ports_.insert(ports_.end(), loops.begin(), loops.end());
  index_ = detail::PortIndex(ports_, "is in two wires");
}

std::vector<PortPair> WPermutation::wires() const {
  std::vector<PortPair> pairs;
  pairs.reserve(wire_count_);
  for (std::size_t i = 0; i < wire_count_; ++i) {
    pairs.emplace_back(ports_[2 * i], ports_[2 * i + 1]);
  }
  return pairs;
}

Port WPermutation::operator()(Port port) const {
  const std::optional<std::uint32_t> found = position(port);
  if (!found) {
    throw Error("port " + std::to_string(port) + " is in no wire");
  }
  return *found < 2 * wire_count_ ? ports_[*found ^ 1U] : port;
}

bool operator==(const WPermutation& sigma, const WPermutation& tau) {
  return sigma.wire_count() == tau.wire_count() && sigma.loops().size() == tau.loops().size() &&
         std::ranges::all_of(sigma.wires(), [&](const PortPair& wire) {
           return tau.contains(wire.first) && tau(wire.first) == wire.second;
         });
}

WPermutation operator+(const WPermutation& sigma, const WPermutation& tau) {
  std::vector<PortPair> wires = sigma.wires();
  std::ranges::copy(tau.wires(), std::back_inserter(wires));
  std::vector<Port> loops(sigma.loops().begin(), sigma.loops().end());
  std::ranges::copy(tau.loops(), std::back_inserter(loops));
  return WPermutation(wires, loops);
}

PartialInjection as_injection(const WPermutation& sigma) {
  std::vector<PortPair> pairs;
  for (const Port port : sigma.domain()) {
    pairs.emplace_back(port, sigma(port));
  }
  return PartialInjection(pairs);
}

WPermutation ex_compose(const WPermutation& sigma, const PartialInjection& f,
                        const WPermutation& tau) {
  const auto require_ends = [](const WPermutation& side, std::span<const Port> ports) {
    for (const Port port : ports) {
      if (side(port) == port) {
        throw Error("port " + std::to_string(port) + " is a loop, which cannot be joined");
      }
    }
  };
  require_ends(sigma, f.domain());
  require_ends(tau, f.codomain());
  return fuse_chains(sigma + tau, [&](Port port) {
    const std::optional<Port> image = f.image(port);
    return image ? image : f.preimage(port);
  });
}

}  // namespace joinable
