#include "cancel_negations.hpp"

#include <map>
#include <vector>

using joinable::Cell;
using joinable::Net;
using joinable::Port;

Net cancel_negations(const Net& circuit) {
  std::map<Port, Port> peer;
  for (const Port port : circuit.carrier()) {
    peer[port] = circuit.peer(port);
  }
  // The input of each Not cell, by its output.
  std::map<Port, Port> negations;
  for (const Cell& cell : circuit.cells()) {
    if (cell.symbol.name() == "Not") {
      negations[cell.ports[0]] = cell.ports[1];
    }
  }

  for (auto outer = negations.begin(); outer != negations.end();) {
    const auto inner = negations.find(peer[outer->second]);
    if (inner == negations.end() || inner == outer) {
      ++outer;
      continue;
    }
    const Port consumer = peer[outer->first];
    const Port producer = peer[inner->second];
    for (const Port port : {outer->first, outer->second, inner->first, inner->second}) {
      peer.erase(port);
    }
    if (consumer == inner->second) {
      // A ring of two leaves a loop. Take this case out, and the test shrinks to that ring.
      peer[consumer] = consumer;
    } else {
      peer[consumer] = producer;
      peer[producer] = consumer;
    }
    negations.erase(inner);
    negations.erase(outer);
    outer = negations.begin();
  }

  std::vector<joinable::PortPair> wires;
  std::vector<Port> loops;
  for (const auto& [port, other] : peer) {
    if (port == other) {
      loops.push_back(port);
    } else if (port < other) {
      wires.emplace_back(port, other);
    }
  }
  std::vector<Cell> cells = circuit.cells();
  std::erase_if(cells, [&](const Cell& cell) {
    return cell.symbol.name() == "Not" && !negations.contains(cell.ports[0]);
  });
  return {wires, cells, loops};
}
