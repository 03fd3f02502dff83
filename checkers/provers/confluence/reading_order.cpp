#include "checkers/provers/confluence/reading_order.hpp"

#include <algorithm>
#include <random>
#include <set>
#include <tuple>

namespace joinable {

ReadingOrder::Reading ReadingOrder::reading(const Graph& net, const Flow& flow) const {
  std::vector<Index> read{net.loops()};
  std::vector<Expr> parameters;
  std::vector<bool> seen(net.cell_count());
  std::vector<Index> stack;
  for (Index port = net.free_count(); port-- > 0;) {
    const Index peer = net.peer(port);
    if (!net.is_free(peer) &&
        flow.is_output(net.symbol(net.cell_of(peer)), net.slot_of(peer)) != from_inputs) {
      stack.push_back(peer);
    }
  }
  while (!stack.empty()) {
    const Index port = stack.back();
    stack.pop_back();
    const Index cell = net.cell_of(port);
    if (net.is_free(port) || seen[cell]) {
      read.push_back(0);
      continue;
    }
    seen[cell] = true;
    read.push_back(letters.at(net.symbol(cell)).rank + 1);
    std::ranges::copy(net.parameters(cell), std::back_inserter(parameters));
    for (Index i = 0; i < net.slots(cell); ++i) {
      const Index next = net.port(cell, last_port_first ? i : net.slots(cell) - 1 - i);
      if (next != port) {
        stack.push_back(net.peer(next));
      }
    }
  }
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    read[0] += letters.at(net.symbol(cell)).weight;
  }
  return {std::move(read), std::move(parameters)};
}

Expr ReadingOrder::greater(const Reading& a, const Reading& b) const {
  if (a.ranks != b.ranks) {
    return Expr::constant(a.ranks > b.ranks ? 1 : 0);
  }
  Expr later;
  for (std::size_t i = a.parameters.size(); i-- > 0;) {
    const Expr& x = a.parameters[i];
    const Expr& y = b.parameters[i];
    if (x != y) {
      later = either(Expr::binary(descending ? Op::less : Op::greater, x, y),
                     both(same_value(x, y), later));
    }
  }
  return later;
}

std::vector<ReadingOrder> reading_orders(const System& system, std::size_t count) {
  const std::vector<Symbol> alphabet = symbols(system);
  const bool strings = std::ranges::all_of(alphabet, [](Symbol s) { return s.arity() == 1; });
  const bool parameters = has_parameters(system);
  std::minstd_rand random;
  std::set<std::vector<Index>> seen;
  std::vector<ReadingOrder> orders;
  for (std::size_t draw = 0; orders.size() < count && draw < 8 * count + 100; ++draw) {
    const bool weighted = draw >= 100 && orders.size() % 4 != 0;
    const bool turned = draw % 2 == 1;
    ReadingOrder order{{}, strings && turned, !strings && turned, parameters && draw % 4 >= 2};
    std::vector<Index> ranks;
    for (Index i = 0; i < alphabet.size(); ++i) {
      ranks.insert(ranks.begin() + static_cast<std::ptrdiff_t>(random() % (i + 1)), i);
    }
    std::vector<Index> identity{turned ? 1U : 0U, order.descending ? 1U : 0U};
    for (std::size_t i = 0; i < alphabet.size(); ++i) {
      const Index weight = weighted || draw >= 200 ? 1 + static_cast<Index>(random() % 4) : 1;
      order.letters[alphabet[i]] = {weight, ranks[i]};
      identity.insert(identity.end(), {weight, ranks[i]});
    }
    if (seen.insert(std::move(identity)).second) {
      orders.push_back(std::move(order));
    }
  }
  return orders;
}

std::optional<ReadingOrder> order_for_growing_rules(const Rewriter& rewriter, const Flow& flow) {
  const System& system = rewriter.system();
  std::set<Symbol> rewritten;
  std::set<Symbol> raised;
  const auto add_tops = [&](const Graph& net, std::set<Symbol>& tops) {
    for (Index port = 0; port < net.free_count(); ++port) {
      const Index peer = net.peer(port);
      if (!net.is_free(peer) && flow.is_output(net.symbol(net.cell_of(peer)), net.slot_of(peer))) {
        tops.insert(net.symbol(net.cell_of(peer)));
      }
    }
  };
  for (Index rule = 0; rule < system.rules.size(); ++rule) {
    add_tops(rewriter.left(rule), rewritten);
    for (Index branch = 0; branch < system.rules[rule].branches().size(); ++branch) {
      for (const Graph& right : rewriter.right(rule, branch)) {
        if (right.cell_count() > rewriter.left(rule).cell_count()) {
          add_tops(right, raised);
        }
      }
    }
  }
  if (raised.empty()) {
    return std::nullopt;
  }
  std::vector<Symbol> alphabet = symbols(system);
  std::ranges::stable_sort(alphabet, {}, [&](Symbol symbol) {
    return std::tuple(symbol.arity() > 0 || rewritten.contains(symbol), !raised.contains(symbol),
                      rewritten.contains(symbol));
  });
  ReadingOrder order;
  for (Index rank = 0; rank < alphabet.size(); ++rank) {
    order.letters[alphabet[rank]] = {0, rank};
  }
  return order;
}

}  // namespace joinable
