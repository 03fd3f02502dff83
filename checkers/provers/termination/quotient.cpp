#include "checkers/provers/termination/quotient.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>
#include <variant>

namespace joinable::termination {
namespace {

/// A hash of the parts that each symbol plays.
using SymbolColours = std::unordered_map<Symbol, std::size_t>;

template <class Visit>
void for_each_cell_of(const kernel::RuleCase& item, const Visit& visit) {
  std::ranges::for_each(item.left->net().cells(), visit);
  std::ranges::for_each(item.right->net().cells(), visit);
}

std::size_t declared_colour(const System& system, Symbol symbol) {
  std::size_t colour = boost::hash_value(std::pair(symbol.arity(), symbol.parameter_count()));
  if (const auto types = system.signature.find(symbol); types != system.signature.end()) {
    for (const PortType& type : types->second) {
      boost::hash_combine(colour, to_string(type));
    }
  }
  if (const auto range = system.ranges.find(symbol); range != system.ranges.end()) {
    boost::hash_combine(colour, print(range->second));
  }
  return colour;
}

/// A hash of all but the symbols. The instances of a schema number their ports alike.
std::size_t outline_of(const kernel::RuleCase& item) {
  std::size_t outline = boost::hash_value(print(*item.condition));
  for (const Context* side : {item.left, item.right}) {
    boost::hash_combine(outline, side->interface());
    boost::hash_range(outline, side->net().carrier().begin(), side->net().carrier().end());
  }
  for_each_cell_of(item, [&](const Cell& cell) {
    boost::hash_combine(outline, cell.ports);
    for (const Expr& parameter : cell.parameters) {
      boost::hash_combine(outline, print(parameter));
    }
  });
  return outline;
}

std::size_t shape_of(const kernel::RuleCase& item, const SymbolColours& colours) {
  std::size_t shape = outline_of(item);
  for_each_cell_of(item,
                   [&](const Cell& cell) { boost::hash_combine(shape, colours.at(cell.symbol)); });
  return shape;
}

/// More rounds would tell apart all symbols of `for X, Y`, which pairs each with the later ones.
SymbolColours colours_by_part(const kernel::Obligations& open) {
  constexpr int rounds = 2;
  SymbolColours colours;
  for (const kernel::RuleCase& item : open.cases) {
    for_each_cell_of(item, [&](const Cell& cell) {
      if (!colours.contains(cell.symbol)) {
        colours.emplace(cell.symbol, declared_colour(*open.system, cell.symbol));
      }
    });
  }
  for (int round = 0; round < rounds; ++round) {
    std::unordered_map<Symbol, std::set<std::pair<std::size_t, std::size_t>>> parts;
    for (const kernel::RuleCase& item : open.cases) {
      const std::size_t shape = shape_of(item, colours);
      std::size_t place = 0;
      for_each_cell_of(item, [&](const Cell& cell) { parts[cell.symbol].emplace(shape, place++); });
    }
    for (auto& [symbol, colour] : colours) {
      boost::hash_combine(colour, parts.at(symbol));
    }
  }
  return colours;
}

Context with_symbols(const Context& side, const std::unordered_map<Symbol, Symbol>& images) {
  const Net& net = side.net();
  std::vector<Cell> cells = net.cells();
  for (Cell& cell : cells) {
    cell.symbol = images.at(cell.symbol);
  }
  return {Net(net.wiring().wires(), std::move(cells), {net.loops().begin(), net.loops().end()}),
          side.interface()};
}

}  // namespace

std::optional<Quotient> Quotient::of(const kernel::Obligations& open) {
  constexpr std::size_t fewest_cases = 24;
  constexpr std::size_t least_gain = 3;
  if (open.cases.size() < fewest_cases) {
    return std::nullopt;
  }
  const SymbolColours colours = colours_by_part(open);
  Quotient quotient;
  std::map<std::tuple<std::size_t, std::uint32_t, std::uint32_t>, Symbol> firsts;
  std::unordered_map<Symbol, Symbol> images;
  std::unordered_set<std::size_t> shapes;
  std::vector<const kernel::RuleCase*> different;
  for (const kernel::RuleCase& item : open.cases) {
    bool is_typical = true;
    for_each_cell_of(item, [&](const Cell& cell) {
      const Symbol symbol = cell.symbol;
      const Symbol first =
          firsts.try_emplace({colours.at(symbol), symbol.arity(), symbol.parameter_count()}, symbol)
              .first->second;
      std::vector<Symbol>& others = quotient.others_[first];
      if (images.emplace(symbol, first).second && symbol != first) {
        others.push_back(symbol);
      }
      is_typical = is_typical && (symbol == first || symbol == others.front());
    });
    const bool is_new = shapes.insert(shape_of(item, colours)).second;
    if (is_new) {
      different.push_back(&item);
    }
    std::vector<std::uint32_t>& typical = quotient.typical_rules_;
    if ((is_new || is_typical) && (typical.empty() || typical.back() != item.rule)) {
      typical.push_back(item.rule);
    }
  }
  if (different.size() * least_gain > open.cases.size()) {
    return std::nullopt;
  }
  const System& real = *open.system;
  quotient.system_ = {{}, real.signature, real.assume_acyclic, real.ignore_loops, real.ranges};
  for (const kernel::RuleCase* item : different) {
    quotient.system_.rules.emplace_back(
        with_symbols(*item->left, images),
        std::vector{Branch{*item->condition, {with_symbols(*item->right, images)}}});
  }
  return quotient;
}

template <class Entry, class SymbolOf>
void Quotient::copy_to_classes(std::vector<Entry>& entries, const SymbolOf& symbol_of) const {
  for (Entry entry : std::vector(entries)) {
    for (const Symbol other : others_.at(std::invoke(symbol_of, entry))) {
      std::invoke(symbol_of, entry) = other;
      entries.push_back(entry);
    }
  }
}

evidence::Order Quotient::lifted(evidence::Order order) const {
  const auto first = [](auto& entry) -> Symbol& { return entry.first; };
  const auto lift = [&](auto& kind) {
    if constexpr (requires { kind.symbols; }) {
      copy_to_classes(kind.symbols, first);
    }
    if constexpr (requires { kind.weights; }) {
      copy_to_classes(kind.weights, first);
    }
    if constexpr (requires { kind.counters; }) {
      copy_to_classes(kind.counters, &evidence::Counter::symbol);
    }
    if constexpr (requires { kind.precedence; }) {
      copy_to_classes(kind.precedence, &evidence::Rank::symbol);
    }
    if constexpr (requires { kind.multisets; }) {
      copy_to_classes(kind.multisets, std::identity());
    }
    if constexpr (requires { kind.calls; }) {
      copy_to_classes(kind.calls, first);
      for (std::vector<evidence::Counter>& component : kind.components) {
        copy_to_classes(component, &evidence::Counter::symbol);
      }
    }
  };
  std::visit(lift, order);
  return order;
}

}  // namespace joinable::termination
