// Sums whose free ports have names.
#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "joinable/net.hpp"

namespace joinable {

NamedSum named_by_number(const Net& net) {
  Interface interface = net.free_ports();
  std::ranges::sort(interface);
  NamedSum sum;
  for (const Port port : interface) {
    sum.names.push_back(std::to_string(port));
  }
  sum.summands.emplace_back(net, std::move(interface));
  return sum;
}

std::optional<Sum> aligned(const NamedSum& sum, std::span<const std::string> names) {
  if (sum.summands.empty() || std::ranges::equal(sum.names, names)) {
    return sum.summands;
  }
  if (sum.names.size() != names.size()) {
    return std::nullopt;
  }
  std::unordered_map<std::string_view, std::size_t> positions;
  for (std::size_t i = 0; i < names.size(); ++i) {
    positions.emplace(sum.names[i], i);
  }
  Sum summands;
  for (const Context& summand : sum.summands) {
    Interface interface;
    for (const std::string& name : names) {
      const auto found = positions.find(name);
      if (found == positions.end()) {
        return std::nullopt;
      }
      interface.push_back(summand.interface().at(found->second));
    }
    summands.emplace_back(summand.net(), std::move(interface));
  }
  return summands;
}

}  // namespace joinable
