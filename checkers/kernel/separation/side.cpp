// Possible wires and usable rules. A left side matches only where all its inner wires are, so a set
// of wires that holds those of a net, and those that its usable rules can make, holds those of
// every reduct. A new wire runs between two things that the right side's wire leads to, perhaps
// through free ports of the left side that the match joins to each other.
#include "checkers/kernel/separation/side.hpp"

#include <algorithm>

namespace joinable::kernel {

EndNumbering::EndNumbering(const std::vector<Symbol>& symbols) : symbols_(symbols) {
  for (const Symbol symbol : symbols) {
    require(letters_.emplace(symbol, letters_.size()).second, "a symbol is listed twice");
    first_ends_.push_back(ends_);
    ends_ += symbol.arity() + 1;
    require(ends_ < (1U << 30U), "the symbols have too many ports");
  }
}

std::uint32_t EndNumbering::letter(Symbol symbol) const {
  const auto found = letters_.find(symbol);
  require(found != letters_.end(), "a symbol is not listed");
  return found->second;
}

std::uint32_t EndNumbering::cell_end(Symbol symbol, std::uint32_t slot) const {
  return first_ends_[letter(symbol)] + slot;
}

std::uint32_t EndNumbering::end(const Context& net, Port port) const {
  const auto place = net.net().place(port);
  return place ? cell_end(net.net().cells()[place->cell].symbol, place->slot)
               : free_end(interface_position(net, port));
}

std::uint32_t interface_position(const Context& net, Port port) {
  const auto found = std::ranges::find(net.interface(), port);
  require(found != net.interface().end(), "a free port is not in the interface");
  return static_cast<std::uint32_t>(found - net.interface().begin());
}

bool has_bare_wire(const Context& net) {
  return std::ranges::any_of(net.interface(),
                             [&](Port port) { return net.net().is_free(net.net().peer(port)); });
}

Side::Side(const EndNumbering& numbering, const Context& net, std::span<const Rule> rules,
           const evidence::PossibleWires& wires, const Deadline& deadline)
    : numbering_(&numbering), net_(&net) {
  for (const auto& [a, b] : wires) {
    neighbours_[a].insert(b);
    neighbours_[b].insert(a);
  }
  for (const auto& [a, b] : net.net().wiring().wires()) {
    require(neighbours(numbering.end(net, a)).contains(numbering.end(net, b)),
            "a wire of the net is not among the possible wires");
  }
  for (const Rule& rule : rules) {
    if (!is_usable(rule.left().net())) {
      continue;
    }
    for (std::size_t i = 0; i < rule.branches().size(); ++i) {
      const Branch& branch = rule.branches()[i];
      may_vanish_ = may_vanish_ || branch.right.empty();
      for (const Context& right : branch.right) {
        moves_.push_back({&rule.left(), &right, &rule.condition(i)});
        require_closed(moves_.back(), deadline);
      }
    }
  }
}

const NumberSet& Side::neighbours(std::uint32_t end) const {
  static const NumberSet none;
  const auto found = neighbours_.find(end);
  return found == neighbours_.end() ? none : found->second;
}

bool Side::is_usable(const Net& left) const {
  for (const Cell& cell : left.cells()) {
    for (std::uint32_t slot = 0; slot < cell.ports.size(); ++slot) {
      const NumberSet& possible = neighbours(numbering_->cell_end(cell.symbol, slot));
      const auto far = left.place(left.peer(cell.ports[slot]));
      if (far ? !possible.contains(numbering_->cell_end(left.cells()[far->cell].symbol, far->slot))
              : possible.empty()) {
        return false;
      }
    }
  }
  return true;
}

void Side::require_closed(const Move& move, const Deadline& deadline) const {
  const Context& left = *move.left;
  const Context& right = *move.right;
  const auto size = static_cast<std::uint32_t>(left.interface().size());

  // The end that each free port of the left side hangs on. A bare wire can be spliced in anywhere.
  std::vector<std::optional<std::uint32_t>> inside(size);
  std::vector<NumberSet> outside(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    const Port port = left.net().peer(left.interface()[i]);
    if (left.net().place(port)) {
      inside[i] = numbering_->end(left, port);
      outside[i] = neighbours(*inside[i]);
    } else {
      for (const auto& entry : neighbours_) {
        outside[i].insert(entry.first);
      }
    }
  }
  const auto leads_to = [&](Port port) {
    return right.net().place(port) ? NumberSet{numbering_->end(right, port)}
                                   : outside[interface_position(right, port)];
  };
  for (bool grew = true; grew;) {
    grew = false;
    for (std::uint32_t i = 0; i < size; ++i) {
      deadline.enforce();
      const std::size_t before = outside[i].size();
      for (std::uint32_t j = 0; j < size; ++j) {
        if (i != j && (!inside[i] || !inside[j] || neighbours(*inside[i]).contains(*inside[j]))) {
          outside[i].merge(leads_to(right.net().peer(right.interface()[j])));
        }
      }
      grew = grew || outside[i].size() > before;
    }
  }
  for (const auto& [a, b] : right.net().wiring().wires()) {
    deadline.enforce();
    const NumberSet far_ends = leads_to(b);
    for (const std::uint32_t end : leads_to(a)) {
      require(std::ranges::includes(neighbours(end), far_ends),
              "a usable rule makes a wire that is not among the possible wires");
    }
  }
}

// A common reduct has only wires that are possible on both sides, and so no cell with a port that
// no such wire can leave. Dropping those cells may strand further ports.
void check_invariant(const TwoSides& sides, const evidence::DisjointWires& wires) {
  const EndNumbering& numbering = sides.first.numbering();
  NumberSet dropped;
  const auto stranded = [&](std::uint32_t end) {
    return std::ranges::none_of(sides.first.neighbours(end), [&](std::uint32_t far) {
      return !dropped.contains(far) && sides.second.neighbours(end).contains(far);
    });
  };
  for (std::size_t before = SIZE_MAX; before != dropped.size();) {
    sides.deadline.enforce();
    before = dropped.size();
    for (const Symbol symbol : numbering.symbols()) {
      Numbers ends;
      for (std::uint32_t slot = 0; slot <= symbol.arity(); ++slot) {
        ends.push_back(numbering.cell_end(symbol, slot));
      }
      if (std::ranges::any_of(ends, stranded)) {
        dropped.insert(ends.begin(), ends.end());
      }
    }
  }
  require(wires.port < sides.first.net().interface().size(), "there is no such free port");
  require(stranded(numbering.free_end(wires.port)), "both nets can have one wire at the port");
}

}  // namespace joinable::kernel
