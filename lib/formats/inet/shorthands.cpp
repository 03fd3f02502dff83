// The right sides that `annihilate` and `commute` stand for.
#include <array>

#include "lib/base/words.hpp"
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

/// The right side is built on the free ports of the left, and so has the same interface.
Context annihilation(const Context& left, const Token& word) {
  const Net& net = left.net();
  const Cell& a = net.cells()[0];
  const Cell& b = net.cells()[1];
  if (a.ports.size() != b.ports.size()) {
    throw Fault(word.span, "`annihilate` joins the auxiliary ports in order, but `" +
                               a.symbol.name() + "` has " + std::to_string(a.symbol.arity()) +
                               " and `" + b.symbol.name() + "` has " +
                               std::to_string(b.symbol.arity()));
  }
  std::vector<PortPair> wires;
  for (std::size_t slot = 1; slot < a.ports.size(); ++slot) {
    wires.emplace_back(net.peer(a.ports[slot]), net.peer(b.ports[slot]));
  }
  return {Net(wires, {}), left.interface()};
}

/// The two cells of the pair, with the parameters that their copies get.
std::array<Cell, 2> cells_to_copy(const WrittenBranch& branch, const WrittenNet& written,
                                  const Net& left) {
  std::array<Cell, 2> cells{left.cells()[0], left.cells()[1]};
  std::array<std::string, 2> names{cells[0].symbol.name(), cells[1].symbol.name()};
  for (const Placeholder& placeholder : written.placeholders) {
    names.at(placeholder.cell) = placeholder.name.text;
  }
  const std::size_t first = written.rank(0) < written.rank(1) ? 0 : 1;
  std::array<bool, 2> changed{};
  for (const auto& [symbol, parameters] : branch.copy_parameters) {
    const std::string name = unquote(symbol);
    const std::size_t which = name == names[first] && !changed[first] ? first : 1 - first;
    if (name != names[which] || changed[which]) {
      throw Fault(symbol.span, quoted(symbol) + (name == names[0] || name == names[1]
                                                     ? " has its parameters already"
                                                     : " is not written on the left side"));
    }
    if (names[0] == names[1] && branch.copy_parameters.size() == 1) {
      throw Fault(symbol.span, "both cells are " + quoted(symbol) +
                                   ": give the parameters of each in the order of the left side, "
                                   "with a comma between them");
    }
    if (parameters.size() != cells[which].parameters.size()) {
      throw Fault(symbol.span, quoted(symbol) + " has " + counted(parameters.size(), "parameter") +
                                   " here, but " + std::to_string(cells[which].parameters.size()) +
                                   " on the left side");
    }
    cells[which].parameters = parameters;
    changed[which] = true;
  }
  return cells;
}

/// A copy of each cell faces every auxiliary port of the other. Port j of the i-th copy of one cell
/// meets port i of the j-th copy of the other.
Context commutation(const Context& left, const std::array<Cell, 2>& pair) {
  std::vector<PortPair> wires;
  std::vector<Cell> copies;
  wires.reserve(pair[0].ports.size() * pair[1].ports.size());
  copies.reserve(left.interface().size());
  Port fresh = left.net().fresh_port();
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t slot = 1; slot < pair[side].ports.size(); ++slot) {
      Cell& copy = copies.emplace_back(pair[1 - side]);
      std::ranges::generate(copy.ports, [&] { return fresh++; });
      wires.emplace_back(copy.ports[0], left.net().peer(pair[side].ports[slot]));
    }
  }
  const std::size_t rows = pair[0].symbol.arity();
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; rows + j < copies.size(); ++j) {
      wires.emplace_back(copies[i].ports[j + 1], copies[rows + j].ports[i + 1]);
    }
  }
  return {Net(wires, std::move(copies)), left.interface()};
}

}  // namespace

Context expand_shorthand(const WrittenBranch& branch, const WrittenNet& written,
                         const Context& left, Draft& draft) {
  const Token& word = *branch.shorthand;
  const Net& net = left.net();
  const std::vector<Cell>& cells = net.cells();
  if (cells.size() != 2 || net.peer(cells[0].ports[0]) != cells[1].ports[0] ||
      can_tell_loops(net) ||
      net.free_ports().size() != cells[0].symbol.arity() + cells[1].symbol.arity()) {
    throw Fault(word.span, quoted(word) +
                               " is for an active pair: two cells that meet at their principal "
                               "ports, with all their other ports free");
  }
  if (word.is("annihilate")) {
    return annihilation(left, word);
  }
  draft.count_wires(cells[0].ports.size() * cells[1].ports.size());
  return commutation(left, cells_to_copy(branch, written, net));
}

}  // namespace joinable::inet
