// Every tree hangs on a bound name or in an unsolved equation, so listing those finds the vicious
// circles too, which no free port leads to.
#include "lib/reducer/read_back.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "lib/graph/parts.hpp"

namespace joinable::reducer {
namespace {

/// `WireOf` numbers the names.
template <class WireOf>
class TermWriter {
 public:
  TermWriter(const Machine& machine, WireOf wire_of, std::size_t most_depth = SIZE_MAX,
             std::size_t most_items = SIZE_MAX)
      : machine_(machine), wire_of_(wire_of), most_depth_(most_depth), most_items_(most_items) {}

  void write_ports(std::span<const Value> ports) {
    for (Index port = 0; port < ports.size(); ++port) {
      write(ports[port]);
      body.field(port).equation();
    }
  }
  void write_equation(Value left, Value right) {
    write(left);
    write(right);
    body.equation();
  }
  void write_binding(Address name) {
    if (const Value term = machine_.heap()[name]; term != unbound) {
      write_equation(tagged(name_tag, name), term);
    }
  }
  [[nodiscard]] bool is_full() const { return body.items.size() >= most_items_; }

  Body body;

 private:
  void write(Value root) {
    path_.assign(1, {root, 0});
    while (!path_.empty()) {
      const auto [term, next] = path_.back();
      const bool is_cut = is_cell(term) && next == 0 && (path_.size() > most_depth_ || is_full());
      if (is_cell(term) && !is_cut && next < machine_.fields(term).size()) {
        ++path_.back().second;
        path_.emplace_back(machine_.fields(term)[next], 0);
        continue;
      }
      path_.pop_back();
      if (is_cell(term)) {
        body.cell(is_cut ? ellipsis() : machine_.symbol(term));
      } else if (is_number(term)) {
        body.number(Expr::constant(machine_.number(term)));
      } else {
        body.wire(wire_of_(address_of(term)));
      }
    }
  }

  const Machine& machine_;
  WireOf wire_of_;
  std::size_t most_depth_;
  std::size_t most_items_;
  /// The cells above the term at hand, each with its next field.
  std::vector<std::pair<Value, Index>> path_;
};

}  // namespace

Body read_back(const Machine& machine, std::span<const Value> ports, std::span<const Value> pairs) {
  const std::vector<Address> names = machine.heap().live_names();
  TermWriter writer(machine, [&](Address name) {
    return static_cast<Index>(std::ranges::lower_bound(names, name) - names.begin());
  });
  for (const Address name : names) {
    writer.write_binding(name);
  }
  writer.write_ports(ports);
  for (std::size_t at = 0; at < pairs.size(); at += 2) {
    writer.write_equation(pairs[at], pairs[at + 1]);
  }
  return std::move(writer.body);
}

Body read_back_near(const Machine& machine, std::span<const Value> ports,
                    std::initializer_list<std::span<const Value>> pairs) {
  constexpr std::size_t most_depth = 1 << 12;
  constexpr std::size_t most_items = 1 << 19;
  // The names in the order in which they are met, and how many ends of each are written.
  std::vector<std::pair<Address, int>> names;
  std::unordered_map<Address, Index> wires;
  const auto meet = [&](Address name) {
    const auto [entry, is_new] = wires.try_emplace(name, static_cast<Index>(names.size()));
    if (is_new) {
      names.emplace_back(name, 0);
    }
    return entry->second;
  };
  const auto write_end = [&](Address name) {
    const Index wire = meet(name);
    ++names[wire].second;
    return wire;
  };
  TermWriter writer(machine, write_end, most_depth, most_items);
  std::size_t next = 0;
  const auto write_bindings = [&] {
    while (next < names.size() && !writer.is_full()) {
      writer.write_binding(names[next++].first);
    }
  };
  writer.write_ports(ports);
  write_bindings();
  for (const std::span<const Value> sides : pairs) {
    for (std::size_t at = 0; at < sides.size() && !writer.is_full(); at += 2) {
      writer.write_equation(sides[at], sides[at + 1]);
      write_bindings();
    }
  }
  for (const Address name :
       writer.is_full() ? std::vector<Address>() : machine.heap().live_names()) {
    if (!writer.is_full()) {
      meet(name);
      write_bindings();
    }
  }
  for (Index wire = 0; wire < names.size(); ++wire) {
    if (names[wire].second == 1) {
      writer.body.wire(wire).cell(ellipsis()).equation();
    }
  }
  return std::move(writer.body);
}

}  // namespace joinable::reducer
