#include "joinable/detail/port_index.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <string>

#include "joinable/error.hpp"

namespace joinable::detail {

struct PortIndex::Sparse {
  boost::unordered_flat_map<std::uint64_t, std::uint32_t> positions;
};

PortIndex::PortIndex(std::span<const std::uint64_t> ports, const char* twice) {
  if (ports.empty()) {
    return;
  }
  if (ports.size() >= absent) {
    throw LimitError("the limit of " + std::to_string(absent - 1) + " ports");
  }
  const auto require_new = [&](bool is_new, std::uint64_t port) {
    if (!is_new) {
      throw Error("port " + std::to_string(port) + " " + twice);
    }
  };
  const auto [lowest, highest] = std::ranges::minmax(ports);
  std::uint32_t position = 0;
  if (highest - lowest < 8 * ports.size() + 256) {
    lowest_ = lowest;
    table_.assign(highest - lowest + 1, absent);
    for (const std::uint64_t port : ports) {
      require_new(table_[port - lowest] == absent, port);
      table_[port - lowest] = position++;
    }
    return;
  }
  auto sparse = std::make_shared<Sparse>();
  sparse->positions.reserve(ports.size());
  for (const std::uint64_t port : ports) {
    require_new(sparse->positions.emplace(port, position++).second, port);
  }
  sparse_ = std::move(sparse);
}

std::uint32_t PortIndex::find_sparse(std::uint64_t port) const {
  const auto found = sparse_->positions.find(port);
  return found == sparse_->positions.end() ? absent : found->second;
}

}  // namespace joinable::detail
