// Families of nets. A guard changes its mind near its constants, or near what two of them make
// together (3 * n >= 30 turns at 10), so those are the values that a family of a system favours.
#include "joinable/net_family.hpp"

#include <algorithm>
#include <set>

namespace joinable {
namespace {

constexpr std::size_t max_combined_constants = 8;
constexpr std::int64_t max_combined_value = std::int64_t{1} << 62;

std::set<Integer> constants_in(const Expr& root) {
  std::set<Integer> found;
  std::vector<const Expr*> pending{&root};
  while (!pending.empty()) {
    const Expr& expr = *pending.back();
    pending.pop_back();
    if (expr.is_constant()) {
      found.insert(expr.value());
    }
    for (const Expr& operand : expr.operands()) {
      pending.push_back(&operand);
    }
  }
  return found;
}

void add_turning_points(const Expr& guard, std::set<Integer>& values) {
  if (guard.is_constant()) {
    return;
  }
  std::set<Integer> constants = constants_in(guard);
  values.insert(constants.begin(), constants.end());
  std::erase_if(constants, [](const Integer& value) {
    return value > max_combined_value || value < -max_combined_value;
  });
  if (constants.size() > max_combined_constants) {
    return;
  }
  for (const Integer& a : constants) {
    for (const Integer& b : constants) {
      if (a != b && b != 0) {
        values.insert({a + b, a - b, a / b, a * b});
      }
    }
  }
}

}  // namespace

NetFamily family_of(const System& system) {
  std::set<Integer> values;
  for (const Rule& rule : system.rules) {
    for (const Branch& branch : rule.branches()) {
      add_turning_points(branch.guard, values);
    }
    for (const Cell& cell : rule.left().net().cells()) {
      for (const Expr& parameter : cell.parameters) {
        values.merge(constants_in(parameter));
      }
    }
  }
  return {.symbols = symbols(system),
          .signature = system.signature,
          .acyclic = system.assume_acyclic,
          .loops = !system.assume_acyclic && !system.ignore_loops,
          .values = {values.begin(), values.end()}};
}

bool contains(const NetFamily& family, const Net& net) {
  const auto is_known = [&](const Cell& cell) {
    return std::ranges::find(family.symbols, cell.symbol) != family.symbols.end();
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
