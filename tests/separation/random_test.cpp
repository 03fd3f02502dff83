// On random systems, nets that meet are never separated, by the search or by the kernel.
#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <random>
#include <set>

#include "checkers/kernel/separation/separation.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "joinable/document.hpp"
#include "tests/support/parameter_rules.hpp"

namespace joinable {
namespace {

class RandomNets {
 public:
  RandomNets(unsigned seed, bool trees) : random_(seed), trees_(trees) {}

  Index below(std::size_t bound) { return static_cast<Index>(random_() % bound); }

  Graph net(Index ports, Index cells) { return trees_ ? tree(ports, cells) : tangle(ports, cells); }

  System system() {
    System result;
    for (Index count = 2 + below(3); count > 0; --count) {
      const Index ports = trees_ ? 1 + below(3) : below(4);
      const Context left = to_context(net(ports, 1 + below(2)));
      Sum right;
      for (Index summands = below(12) == 0 ? below(3) : 1; summands > 0; --summands) {
        right.push_back(to_context(net(ports, below(4))));
      }
      result.rules.emplace_back(left, std::vector<Branch>{{Expr::constant(1), right}});
    }
    return result;
  }

 private:
  void shuffle(std::vector<Index>& ports) {
    for (std::size_t i = ports.size(); i > 1; --i) {
      std::swap(ports[i - 1], ports[below(i)]);
    }
  }

  /// Any wiring, with cycles, bare wires, loops and several components.
  Graph tangle(Index ports, Index cells) {
    Graph graph(ports);
    while (graph.cell_count() < cells || graph.port_count() % 2 == 1) {
      graph.add_cell(symbols_[below(symbols_.size())]);
    }
    std::vector<Index> order(graph.port_count());
    std::iota(order.begin(), order.end(), 0);
    shuffle(order);
    for (std::size_t i = 0; i < order.size(); i += 2) {
      graph.connect(order[i], order[i + 1]);
    }
    graph.set_loops(below(10) == 0 ? 1 : 0);
    return graph;
  }

  /// A term with its root at port 0.
  Graph tree(Index ports, Index cells) {
    Graph graph(ports);
    std::vector<Index> roots(ports - 1);
    std::iota(roots.begin(), roots.end(), 1);
    while (graph.cell_count() < cells || roots.size() != 1) {
      const Symbol symbol = symbols_[below(symbols_.size())];
      if (symbol.arity() > roots.size() || (symbol.arity() == 0 && roots.size() > 1)) {
        continue;
      }
      shuffle(roots);
      const Index cell = graph.add_cell(symbol);
      for (Index slot = 1; slot <= symbol.arity(); ++slot) {
        graph.connect(graph.port(cell, slot), roots.back());
        roots.pop_back();
      }
      roots.push_back(graph.port(cell, 0));
    }
    graph.connect(0, roots.front());
    return graph;
  }

  std::mt19937 random_;
  bool trees_;
  std::vector<Symbol> symbols_{Symbol("A", 0), Symbol("F", 1), Symbol("G", 1), Symbol("H", 2)};
};

GraphSum wander(const Rewriter& rewriter, GraphSum net, Index length, RandomNets& random) {
  for (; length > 0; --length) {
    const std::vector<Step> steps = rewriter.steps(net);
    if (!steps.empty()) {
      net = rewriter.apply(net, steps[random.below(steps.size())]);
    }
  }
  return net;
}

std::set<std::string> some_reducts(const Rewriter& rewriter, const GraphSum& start) {
  std::set<std::string> seen{canonical_key(start)};
  std::vector<GraphSum> found{start};
  for (std::size_t next = 0; next < found.size() && found.size() < 40; ++next) {
    const GraphSum net = found[next];
    rewriter.for_each_step(net, [&](const Step& step) {
      GraphSum reduct = rewriter.apply(net, step);
      if (seen.insert(canonical_key(reduct)).second) {
        found.push_back(std::move(reduct));
      }
      return found.size() < 40;
    });
  }
  return seen;
}

/// How often each kind of invariant was found.
std::map<std::string, int> try_random_systems(bool trees, unsigned systems, Effort effort) {
  std::map<std::string, int> kinds;
  for (unsigned seed = 0; seed < systems; ++seed) {
    RandomNets random(seed, trees);
    const System system = random.system();
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + print(system));
    const Rewriter rewriter(system);
    Separator separator(rewriter);
    const GraphSum start{random.net(1 + random.below(2), 1 + random.below(5))};
    const GraphSum left = wander(rewriter, start, 2, random);
    const GraphSum right{random.net(start[0].free_count(), 1 + random.below(4))};
    EXPECT_FALSE(separator.separate(start, left, effort, {}));
    EXPECT_FALSE(separator.unreachable(start, left, effort, {}));

    const auto found = separator.separate(left, right, effort, {});
    if (!found) {
      continue;
    }
    EXPECT_NO_THROW(kernel::check_separation(system, to_sum(left), to_sum(right), *found, {}));
    const std::set<std::string> lefts = some_reducts(rewriter, left);
    for (const std::string& key : some_reducts(rewriter, right)) {
      EXPECT_FALSE(lefts.contains(key));
    }
    EXPECT_THROW(kernel::check_separation(system, to_sum(left), to_sum(start), *found, {}),
                 kernel::Rejected);
    for (const evidence::SeparatedSummand& other : found->others) {
      ++kinds[std::visit([](const auto& invariant) { return invariant.kind; }, other.invariant)];
    }
  }
  return kinds;
}

TEST(RandomSeparation, OfTrees) {
  auto kinds = try_random_systems(true, 400, 0);
  for (const char* kind :
       {"disjoint-wires", "rigid-cells", "weighted-count", "disjoint-languages"}) {
    EXPECT_GT(kinds[kind], 0) << kind;
  }
}

TEST(RandomSeparation, OfAnyNets) {
  auto kinds = try_random_systems(false, 600, 0);
  for (const char* kind : {"disjoint-wires", "rigid-cells", "weighted-count"}) {
    EXPECT_GT(kinds[kind], 0) << kind;
  }
}

TEST(RandomSeparation, WithTheSolver) {
  EXPECT_FALSE(try_random_systems(true, 20, 2).empty());
  EXPECT_FALSE(try_random_systems(false, 12, 2).empty());
}

TEST(RandomSeparation, ByValues) {
  int by_values = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    testing_support::ParameterRules text(seed);
    const System system = read_text(text.filled("F[a](r) >< N[n] | ? => F[#](r) ~ N[#];"
                                                "F[a](r) >< N[n] | ? => F[#](r) ~ N[#];"))
                              .system;
    const Rewriter rewriter(system);
    const Sum left = read_net(text.filled("F[2](r) ~ N[@]")).summands;
    const Sum right = read_net(text.filled("F[@](r) ~ N[@]")).summands;
    const auto found = Separator(rewriter).separate(to_graphs(left), to_graphs(right), 1, {});
    if (!found) {
      continue;
    }
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + print(system));
    by_values += std::holds_alternative<evidence::ValueSets>(found->others[0].invariant) ? 1 : 0;
    EXPECT_NO_THROW(kernel::check_separation(system, left, right, *found, {}));
    const std::set<std::string> lefts = some_reducts(rewriter, to_graphs(left));
    for (const std::string& key : some_reducts(rewriter, to_graphs(right))) {
      EXPECT_FALSE(lefts.contains(key));
    }
    RandomNets random(seed, false);
    const Sum reduct = to_sum(wander(rewriter, to_graphs(left), 3, random));
    EXPECT_THROW(kernel::check_separation(system, left, reduct, *found, {}), kernel::Rejected);
  }
  EXPECT_GE(by_values, 8);
}

}  // namespace
}  // namespace joinable
