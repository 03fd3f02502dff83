// The contraction of the tensors of a net: the sum, over all colourings of its wires and loops, of
// the product of the entries of its cells. Cells are taken one at a time, and a wire is summed out
// as soon as both its ends have been seen.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "joinable/net.hpp"

namespace joinable::kernel {

/// A colour from 1 up for each of some wires or ports, and 0 where there is none.
using Colouring = std::vector<std::uint8_t>;

/// Entries that are the zero of the semiring are left out.
template <class Value>
using SparseTensor = std::map<Colouring, Value>;

/// Gives the wires the digits of `position` as their colours, unless one has another colour.
inline bool paint(Colouring& colours, const std::vector<std::uint32_t>& wires, std::size_t position,
                  std::uint32_t dimension) {
  for (const std::uint32_t wire : wires) {
    const auto colour = static_cast<std::uint8_t>(position % dimension + 1);
    if (colours[wire] != 0 && colours[wire] != colour) {
      return false;
    }
    colours[wire] = colour;
    position /= dimension;
  }
  return true;
}

/// The tensor of a canonical context, by the colours of its interface. `ring` has `one`, `plus` and
/// `times`; `tensor(symbol)`, laid out as in the evidence; and `charge(size)`, which may throw to
/// bound the work.
template <class Ring>
SparseTensor<typename Ring::Value> contract(const Context& context, std::uint32_t dimension,
                                            Ring& ring) {
  using Value = typename Ring::Value;
  const Net& net = context.net();
  const auto wire_at = [&](Port port) { return *net.wiring().position(port) / 2; };
  std::vector<int> unseen_ends(net.wiring().wire_count(), 2);
  SparseTensor<Value> table{{Colouring(unseen_ends.size()), ring.one()}};

  const auto multiply = [&](const std::vector<std::uint32_t>& wires,
                            const std::vector<std::optional<Value>>& tensor) {
    SparseTensor<Value> next;
    for (const auto& [colours, value] : table) {
      ring.charge((next.size() + tensor.size()) * (colours.size() + 1));
      for (std::size_t position = 0; position < tensor.size(); ++position) {
        Colouring painted = colours;
        if (tensor[position] && paint(painted, wires, position, dimension)) {
          for (const std::uint32_t wire : wires) {
            painted[wire] = unseen_ends[wire] == 0 ? 0 : painted[wire];
          }
          const Value product = ring.times(value, *tensor[position]);
          if (const auto [entry, is_new] = next.emplace(std::move(painted), product); !is_new) {
            entry->second = ring.plus(entry->second, product);
          }
        }
      }
    }
    table = std::move(next);
  };

  const std::vector<std::optional<Value>> any_colour(dimension, ring.one());
  for (std::size_t loop = 0; loop < net.loops().size(); ++loop) {
    multiply({}, any_colour);
  }
  for (const Cell& cell : net.cells()) {
    std::vector<std::uint32_t> wires;
    for (const Port port : cell.ports) {
      wires.push_back(wire_at(port));
      --unseen_ends[wires.back()];
    }
    multiply(wires, ring.tensor(cell.symbol));
  }
  for (const Port port : context.interface()) {
    if (unseen_ends[wire_at(port)] == 2) {
      multiply({wire_at(port)}, any_colour);
    }
  }

  SparseTensor<Value> result;
  for (const auto& [colours, value] : table) {
    Colouring outside;
    for (const Port port : context.interface()) {
      outside.push_back(colours[wire_at(port)]);
    }
    result.emplace(std::move(outside), value);
  }
  return result;
}

}  // namespace joinable::kernel
