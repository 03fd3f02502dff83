#include "checkers/kernel/maps/port_table.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "lib/base/partition.hpp"

namespace joinable::kernel {

PortTable::PortTable(const MapQuestion& asked)
    : question(asked),
      split(static_cast<Id>(asked.source.carrier().size())),
      end(static_cast<Id>(split + asked.target.carrier().size())),
      peer(end),
      far(end),
      ids_(end) {
  node.reserve(end);
  std::map<std::pair<std::uint32_t, std::string>, Id> labels;
  for (const bool in_target : {false, true}) {
    const Net& net = in_target ? asked.target : asked.source;
    std::vector<Id> positions;
    positions.reserve(net.carrier().size());
    const auto add_node = [&](Id its_label, std::span<const Port> ports) {
      first.push_back(static_cast<Id>(node.size()));
      for (const Port port : ports) {
        positions.push_back(*net.wiring().position(port));
        node.push_back(static_cast<Id>(label.size()));
      }
      label.push_back(its_label);
    };
    for (const Cell& cell : net.cells()) {
      std::string values;
      for (const Expr& parameter : cell.parameters) {
        values += parameter.value().to_string() + ' ';
      }
      const auto next_label = static_cast<Id>(loop_label + 1 + labels.size());
      add_node(labels.try_emplace({cell.symbol.id(), values}, next_label).first->second,
               cell.ports);
    }
    for (const Port& port : net.free_ports()) {
      add_node(free_label, {&port, 1});
    }
    for (const Port& port : net.loops()) {
      add_node(loop_label, {&port, 1});
    }
    Id next = in_target ? split : 0;
    const auto ids = std::span(ids_).subspan(next, positions.size());
    for (const Id position : positions) {
      ids[position] = next++;
    }
    // The carrier has the two ends of each wire side by side, and then the loops.
    for (std::size_t i = 0; i < ids.size(); ++i) {
      peer[ids[i]] = ids[i < 2 * net.wiring().wire_count() ? i ^ 1U : i];
    }
  }
  first.push_back(end);
  std::ranges::transform(peer, far.begin(), [&](Id port) { return node[port]; });
  find_components();
}

void PortTable::find_components() {
  Partition joined(label.size());
  for (Id port = 0; port < end; ++port) {
    if (far[port] < node[port]) {
      joined.merge(far[port], node[port]);
    }
  }
  component.resize(label.size());
  for (Id at = 0; at < label.size(); ++at) {
    if (const Id root = joined.find(at); root == at) {
      component[at] = static_cast<Id>(extent.size());
      extent.emplace_back();
    } else {
      component[at] = component[root];
    }
    Extent& found = extent[component[at]];
    ++found.nodes;
    found.cells += label[at] > loop_label ? 1 : 0;
    found.closed = found.closed && label[at] != free_label;
  }
}

PortTable::Id PortTable::find(bool in_target, Port port) const {
  const auto position = (in_target ? question.target : question.source).wiring().position(port);
  require(position.has_value(), "the evidence names a port that the net lacks");
  return ids_[*position + (in_target ? split : 0)];
}

Forcing::Forcing(const PortTable& table, MorphismKind kind)
    : table_(table),
      kind_(kind),
      images_(table.end, PortTable::none),
      uses_(kind == MorphismKind::any ? 0 : table.end) {}

bool Forcing::tally(Id port, int change) {
  if (kind_ == MorphismKind::any) {
    return true;
  }
  Uses& uses = uses_[images_[port]];
  (table_.is_free(port) ? uses.free : uses.fixed) += change;
  uses.sealed += table_.is_sealed(port) ? change : 0;
  if (kind_ == MorphismKind::isomorphism) {
    return uses.free + uses.fixed <= 1 && table_.alike(port, images_[port]);
  }
  return uses.fixed <= 1 && (uses.sealed == 0 || uses.free == 0);
}

bool Forcing::set(Id port, Id image) {
  if (images_[port] != PortTable::none) {
    return images_[port] == image;
  }
  if (table_.in_cell(port) && !table_.alike(port, image)) {
    return false;
  }
  bool allowed = true;
  const Id node = table_.node[port];
  for (Id each = table_.first[node]; each < table_.first[node + 1]; ++each) {
    images_[each] = image + each - port;
    trail_.push_back(each);
    allowed = tally(each, 1) && allowed;
  }
  return allowed;
}

bool Forcing::force(Id port, Id image) {
  // The image of a closed component is a whole closed component, each node hit equally often.
  const PortTable::Extent& from = table_.extent[table_.component_at(port)];
  const PortTable::Extent& to = table_.extent[table_.component_at(image)];
  if ((from.closed && (!to.closed || from.nodes % to.nodes != 0)) ||
      (kind_ != MorphismKind::any && from.cells > to.cells)) {
    return false;
  }
  const std::size_t before = trail_.size();
  bool fits = set(port, image);
  for (std::size_t next = before; fits && next < trail_.size(); ++next) {
    fits = set(table_.peer[trail_[next]], table_.peer[images_[trail_[next]]]);
  }
  if (!fits) {
    undo(before);
  }
  return fits;
}

void Forcing::force_given() {
  for (const auto& [port, image] : table_.question.given) {
    require(force(table_.find(false, port), table_.find(true, image)),
            "the evidence assumes that the given pairs fit, and they do not");
  }
}

void Forcing::undo(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) {
    tally(trail_.back(), -1);
    images_[trail_.back()] = PortTable::none;
  }
}

}  // namespace joinable::kernel
