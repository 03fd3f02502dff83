// The edits that make a net smaller. Ports that survive an edit keep their numbers, so an interface
// or a map into the net still means the same.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "joinable/net.hpp"

namespace joinable::shrinking {

/// The ways to shrink a value, boldest first. Each is worked out only when it is asked for, and may
/// then turn out not to apply.
template <class T>
using Shrinks = std::vector<std::function<std::optional<T>()>>;

/// Adds `wrap(smaller)` to `shrinks` for each way to shrink a part of the value.
template <class T, class Part, class Wrap>
void add_wrapped(Shrinks<T>& shrinks, Shrinks<Part> parts, const Wrap& wrap) {
  for (auto& part : parts) {
    shrinks.push_back([part = std::move(part), wrap]() -> std::optional<T> {
      const std::optional<Part> smaller = part();
      return smaller ? wrap(*smaller) : std::optional<T>();
    });
  }
}

/// Each list that lacks one item.
template <class Item>
Shrinks<std::vector<Item>> without_one(const std::vector<Item>& items) {
  const auto shared = std::make_shared<const std::vector<Item>>(items);
  Shrinks<std::vector<Item>> shrinks;
  for (std::size_t i = 0; i < items.size(); ++i) {
    shrinks.push_back([shared, i] {
      std::vector<Item> rest = *shared;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      return rest;
    });
  }
  return shrinks;
}

/// The ports of the cells become free, and all wires stay.
Net without_cells(const Net& net, const std::vector<std::uint32_t>& cells);
/// Drops the bare wires and the loops at which `drops` holds for both ends.
Net without_bare(const Net& net, const std::function<bool(Port)>& drops);
/// The wire from `port` to q becomes one from `port` to `net.fresh_port()`, and one from q to the
/// port after that.
Net with_wire_cut(const Net& net, Port port);
/// Fuses the wires at two free ports.
Net with_ends_joined(const Net& net, Port a, Port b);
/// `change(cell, position, parameter)` gives each new parameter.
Net with_parameters(const Net& net,
                    const std::function<Expr(std::size_t, std::size_t, const Expr&)>& change);

/// Expressions that are simpler: constants nearer to 0, and operands.
std::vector<Expr> simpler(const Expr& expr);
/// The distinct parameters of a net, in the order of its cells.
std::vector<Expr> distinct_parameters(const Net& net);
/// Every parameter `from` becomes `to`. Equal parameters stay equal.
Net with_parameter_replaced(const Net& net, const Expr& from, const Expr& to);

}  // namespace joinable::shrinking
