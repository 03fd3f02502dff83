// Compares nets. A walk from the interface, or from one cell of a closed component, lists the cells
// in an order that any renaming keeps; two parts are equal when their walks read the same.
#include <algorithm>
#include <array>
#include <unordered_map>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {
namespace {

struct Reading {
  /// Symbols and wires.
  std::string shape;
  std::vector<Expr> parameters;
  std::vector<std::uint32_t> cells;
};

/// Reads all that can be reached from `starts`, which are ports of cells or of the interface.
Reading read_from(const Net& net, const detail::PortIndex& free_positions,
                  std::span<const Port> starts) {
  Reading reading;
  std::unordered_map<std::uint32_t, std::size_t> numbers;
  const auto read_peer = [&](Port port) {
    const std::optional<Place> place = net.place(net.peer(port));
    if (!place) {
      reading.shape += "f" + std::to_string(free_positions.find(net.peer(port))) + " ";
      return;
    }
    const auto [entry, is_new] = numbers.emplace(place->cell, numbers.size());
    if (is_new) {
      reading.cells.push_back(place->cell);
    }
    reading.shape += std::to_string(entry->second) + "." + std::to_string(place->slot) + " ";
  };
  std::ranges::for_each(starts, read_peer);
  for (std::size_t next = 0; next < reading.cells.size(); ++next) {
    const Cell& cell = net.cells()[reading.cells[next]];
    reading.shape += "s" + std::to_string(cell.symbol.id()) + " ";
    std::ranges::copy(cell.parameters, std::back_inserter(reading.parameters));
    std::ranges::for_each(cell.ports, read_peer);
  }
  return reading;
}

/// The readings of a part from each of its possible starts.
using Part = std::vector<Reading>;

struct Parts {
  Reading open;
  std::vector<Part> closed;
  std::size_t loops;
};

Parts parts_of(const Context& context, const Deadline& deadline) {
  const Net& net = context.net();
  const detail::PortIndex free_positions(context.interface(), "");
  const auto read_closed = [&](std::uint32_t cell) {
    deadline.enforce();
    return read_from(net, free_positions, std::array{net.peer(net.cells()[cell].ports[0])});
  };
  Parts parts{read_from(net, free_positions, context.interface()), {}, net.loops().size()};
  std::vector<bool> seen(net.cells().size());
  for (const std::uint32_t cell : parts.open.cells) {
    seen[cell] = true;
  }
  for (std::uint32_t start = 0; start < seen.size(); ++start) {
    if (seen[start]) {
      continue;
    }
    std::map<Symbol, std::vector<std::uint32_t>> by_symbol;
    for (const std::uint32_t cell : read_closed(start).cells) {
      seen[cell] = true;
      by_symbol[net.cells()[cell].symbol].push_back(cell);
    }
    const auto rarest = std::ranges::min_element(
        by_symbol, {}, [](const auto& entry) { return entry.second.size(); });
    Part& part = parts.closed.emplace_back();
    for (const std::uint32_t cell : rarest->second) {
      // Only the least shape is kept, which equal parts share.
      Reading reading = read_closed(cell);
      if (!part.empty() && reading.shape < part[0].shape) {
        part.clear();
      }
      if (part.empty() || (reading.shape == part[0].shape && !reading.parameters.empty())) {
        part.push_back(std::move(reading));
      }
    }
  }
  return parts;
}

std::string spelled(const Reading& reading) {
  std::string text = reading.shape;
  for (const Expr& parameter : reading.parameters) {
    text += "[" + print(parameter) + "]";
  }
  return text;
}

std::string as_multiset(std::vector<std::string> texts) {
  std::ranges::sort(texts);
  std::string all;
  for (const std::string& text : texts) {
    all += "{" + text + "}";
  }
  return all;
}

Expr same_reading(const Reading& a, const Reading& b) {
  Expr same = Expr::constant(a.shape == b.shape ? 1 : 0);
  for (std::size_t i = 0; !same.is_false() && i < a.parameters.size(); ++i) {
    same = both(same, same_value(a.parameters[i], b.parameters[i]));
  }
  return same;
}

Expr same_part(const Part& a, const Part& b) {
  Expr same;
  for (const Reading& reading : b) {
    same = either(same, same_reading(a[0], reading));
  }
  return same;
}

/// Two lists of one length are equal as multisets when each item of one occurs as often in both.
template <class Item>
Expr same_multiset(const std::vector<Item>& a, const std::vector<Item>& b,
                   Expr (*same)(const Item&, const Item&)) {
  if (a.size() != b.size()) {
    return {};
  }
  if (a.size() == 1) {
    return same(a[0], b[0]);
  }
  Expr all = Expr::constant(1);
  for (const Item& item : a) {
    const auto occurrences = [&](const std::vector<Item>& items) {
      Expr count;
      for (const Item& other : items) {
        const Expr one_or_zero = same(item, other);
        count = one_or_zero.is_false() ? count : Expr::binary(Op::add, count, one_or_zero);
      }
      return count;
    };
    all = both(all, same_value(occurrences(a), occurrences(b)));
  }
  return all;
}

Expr same_net(const Parts& a, const Parts& b) {
  return a.loops != b.loops
             ? Expr()
             : both(same_reading(a.open, b.open), same_multiset(a.closed, b.closed, same_part));
}

bool has_variables(const Sum& sum) {
  return std::ranges::any_of(sum, [](const Context& summand) {
    return std::ranges::any_of(summand.net().cells(), [](const Cell& cell) {
      return !std::ranges::all_of(cell.parameters, &Expr::is_constant);
    });
  });
}

}  // namespace

std::string fingerprint(const Sum& sum, const Deadline& deadline) {
  std::vector<std::string> summands;
  for (const Context& summand : sum) {
    const Parts parts = parts_of(summand, deadline);
    std::vector<std::string> closed;
    closed.reserve(parts.closed.size());
    for (const Part& part : parts.closed) {
      closed.push_back(spelled(std::ranges::min(part, {}, spelled)));
    }
    summands.push_back(spelled(parts.open) + "l" + std::to_string(parts.loops) +
                       as_multiset(std::move(closed)));
  }
  return as_multiset(std::move(summands));
}

Expr equality(const Sum& a, const Sum& b, const Deadline& deadline) {
  if (fingerprint(a, deadline) == fingerprint(b, deadline)) {
    return Expr::constant(1);
  }
  if (!has_variables(a) && !has_variables(b)) {
    return {};
  }
  const auto all_parts = [&](const Sum& sum) {
    std::vector<Parts> parts;
    std::ranges::transform(sum, std::back_inserter(parts),
                           [&](const Context& summand) { return parts_of(summand, deadline); });
    return parts;
  };
  return same_multiset(all_parts(a), all_parts(b), same_net);
}

}  // namespace joinable::kernel
