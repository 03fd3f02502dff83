#include "joinable/net_family.hpp"

#include <algorithm>
#include <set>

#include "lib/families/values.hpp"

namespace joinable {

NetFamily family_of(const System& system) {
  std::set<Integer> values;
  for (const Rule& rule : system.rules) {
    families::add_turning_points(rule, values);
  }
  for (const auto& [symbol, range] : system.ranges) {
    families::add_turning_points(range, values);
  }
  return {.symbols = symbols(system),
          .signature = system.signature,
          .acyclic = system.assume_acyclic,
          .loops = !system.assume_acyclic && !system.ignore_loops,
          .values = {values.begin(), values.end()},
          .ranges = system.ranges};
}

bool is_in_range(const NetFamily& family, const Cell& cell) {
  const auto range = family.ranges.find(cell.symbol);
  return range == family.ranges.end() || !substitute(range->second, cell.parameters).is_false();
}

bool contains(const NetFamily& family, const Net& net) {
  const auto is_known = [&](const Cell& cell) {
    return std::ranges::find(family.symbols, cell.symbol) != family.symbols.end() &&
           is_in_range(family, cell);
  };
  if (!std::ranges::all_of(net.cells(), is_known) ||
      (!net.loops().empty() && (family.acyclic || !family.loops))) {
    return false;
  }
  if (family.signature.empty()) {
    return true;
  }
  const Context whole(net, net.free_ports());
  return !find_type_fault(family.signature, std::span(&whole, 1)) &&
         (!family.acyclic || is_acyclic(family.signature, net));
}

}  // namespace joinable
