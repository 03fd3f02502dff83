// Partial injections and execution (2.2, 2.3).
#include <algorithm>
#include <unordered_set>

#include "joinable/error.hpp"
#include "joinable/permutations.hpp"

namespace joinable {

PartialInjection::PartialInjection(const std::vector<PortPair>& graph) {
  domain_.reserve(graph.size());
  codomain_.reserve(graph.size());
  for (const auto& [from, to] : graph) {
    domain_.push_back(from);
    codomain_.push_back(to);
  }
  forward_ = detail::PortIndex(domain_, "has two images");
  backward_ = detail::PortIndex(codomain_, "is the image of two ports");
}

std::vector<PortPair> PartialInjection::graph() const {
  std::vector<PortPair> pairs;
  pairs.reserve(size());
  for (std::size_t i = 0; i < size(); ++i) {
    pairs.emplace_back(domain_[i], codomain_[i]);
  }
  return pairs;
}

std::optional<Port> PartialInjection::image(Port port) const {
  const std::uint32_t found = forward_.find(port);
  return found == detail::PortIndex::absent ? std::nullopt : std::optional(codomain_[found]);
}

std::optional<Port> PartialInjection::preimage(Port port) const {
  const std::uint32_t found = backward_.find(port);
  return found == detail::PortIndex::absent ? std::nullopt : std::optional(domain_[found]);
}

bool operator==(const PartialInjection& f, const PartialInjection& g) {
  return f.size() == g.size() && refines(g, f);
}

bool refines(const PartialInjection& g, const PartialInjection& f) {
  return std::ranges::all_of(f.domain(), [&](Port port) { return g.image(port) == f.image(port); });
}

PartialInjection operator+(const PartialInjection& f, const PartialInjection& g) {
  std::vector<PortPair> pairs = f.graph();
  std::ranges::copy(g.graph(), std::back_inserter(pairs));
  return PartialInjection(pairs);
}

PartialInjection inverse(const PartialInjection& f) {
  std::vector<PortPair> pairs = f.graph();
  for (auto& [from, to] : pairs) {
    std::swap(from, to);
  }
  return PartialInjection(pairs);
}

PartialInjection compose(const PartialInjection& g, const PartialInjection& f) {
  std::vector<PortPair> pairs;
  for (const auto& [from, middle] : f.graph()) {
    if (const std::optional<Port> to = g.image(middle)) {
      pairs.emplace_back(from, *to);
    }
  }
  return PartialInjection(pairs);
}

PartialInjection restriction(const PartialInjection& f, std::span<const Port> from,
                             std::span<const Port> to) {
  const std::unordered_set<Port> sources(from.begin(), from.end());
  const std::unordered_set<Port> targets(to.begin(), to.end());
  std::vector<PortPair> pairs = f.graph();
  std::erase_if(pairs, [&](const PortPair& pair) {
    return !sources.contains(pair.first) || !targets.contains(pair.second);
  });
  return PartialInjection(pairs);
}

PartialInjection execution(const PartialInjection& f, const PartialInjection& g, std::size_t n) {
  for (const auto& [from, to] : g.graph()) {
    if (!f.preimage(from) || !f.image(to)) {
      throw Error("Ex(f, g) needs g to lead from the codomain of f back into its domain");
    }
  }
  std::vector<PortPair> pairs;
  for (auto [from, to] : f.graph()) {
    if (g.preimage(from)) {
      continue;
    }
    for (std::size_t rounds = 0; rounds < n && g.image(to); ++rounds) {
      to = *f.image(*g.image(to));
    }
    if (!g.image(to)) {
      pairs.emplace_back(from, to);
    }
  }
  return PartialInjection(pairs);
}

PartialInjection execution(const PartialInjection& f, const PartialInjection& g) {
  // By injectivity no path takes a pair of g twice.
  return execution(f, g, g.size());
}

}  // namespace joinable
