// Holds the two enumerations of overlaps against a brute-force one, and against random hosts.
#include "checkers/kernel/confluence/overlaps.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

#include "checkers/kernel/confluence/constants.hpp"
#include "checkers/provers/confluence/problem.hpp"
#include "tests/support/nets.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable::testing_support {
namespace {

using evidence::Overlap;

/// A rule that leaves a random net as it is. The net has no bare wire and is not empty.
Rule random_left(SmallNets& random) {
  for (;;) {
    const Net net = random.net(4);
    const Context left(net, net.free_ports());
    Rule rule(left, left);
    if (rule.bare_wires().empty() && !net.carrier().empty()) {
      return rule;
    }
  }
}

/// The same left side, with each parameter drawn again as 0, 1 or a variable.
Rule with_other_parameters(const Rule& rule, std::minstd_rand& random) {
  Graph left = to_graph(rule.left());
  for (Index variables = 0; Expr & parameter : left.all_parameters()) {
    const auto choice = static_cast<std::int64_t>(random() % 3);
    parameter = choice == 2 ? Expr::variable(variables++) : Expr::constant(choice);
  }
  return {to_context(left), to_context(left)};
}

bool can_be_one(const Cell& a, const Cell& b) {
  return a.symbol == b.symbol &&
         std::ranges::equal(a.parameters, b.parameters, [](const Expr& x, const Expr& y) {
           return !same_value(x, y).is_false();
         });
}

/// Puts the wires of both nets on the merged cells, and looks for a port with two of them.
bool can_be_laid(const Net& a, const Net& b, const std::vector<std::uint32_t>& images) {
  using End = std::pair<std::uint32_t, std::uint32_t>;
  std::map<End, End> wires;
  bool consistent = true;
  const auto lay = [&](const Net& net, const auto& merged) {
    for (const Port port : net.carrier()) {
      const std::optional<Place> here = net.place(port);
      const std::optional<Place> there = net.place(net.peer(port));
      if (here && there) {
        const End far{merged(there->cell), there->slot};
        consistent &= wires.emplace(End{merged(here->cell), here->slot}, far).first->second == far;
      }
    }
  };
  lay(b, [](std::uint32_t cell) { return cell; });
  lay(a, [&](std::uint32_t cell) {
    return images[cell] < b.cells().size() ? images[cell] : 100 + cell;
  });
  return consistent;
}

/// In its one kept reading; nothing for a rule on itself in the same place.
std::optional<Overlap> normalised(const Overlap& overlap, const Net& first_left) {
  Overlap swapped{overlap.second, overlap.first, {}, overlap.loops};
  bool same_place = overlap.first == overlap.second && overlap.loops == first_left.loops().size() &&
                    overlap.cells.size() == first_left.cells().size();
  for (const auto& [x, y] : overlap.cells) {
    swapped.cells.emplace_back(y, x);
    same_place &= x == y;
  }
  std::ranges::sort(swapped.cells);
  return same_place ? std::nullopt : std::optional(std::min(overlap, swapped));
}

/// Tries every function from the cells of one left side to those of the other or to none.
std::set<Overlap> brute_force(const System& system) {
  std::set<Overlap> found;
  for (std::uint32_t i = 0; i < system.rules.size(); ++i) {
    for (std::uint32_t j = 0; j < system.rules.size(); ++j) {
      const Net& a = system.rules[i].left().net();
      const Net& b = system.rules[j].left().net();
      std::vector<std::uint32_t> images(a.cells().size());
      for (bool more = true; more;) {
        Overlap overlap{i, j};
        std::set<std::uint32_t> used;
        bool fits = true;
        for (std::uint32_t cell = 0; cell < images.size(); ++cell) {
          if (images[cell] < b.cells().size()) {
            overlap.cells.emplace_back(cell, images[cell]);
            fits &= used.insert(images[cell]).second &&
                    can_be_one(a.cells()[cell], b.cells()[images[cell]]);
          }
        }
        for (overlap.loops = used.empty() ? 1 : 0;
             fits && can_be_laid(a, b, images) &&
             overlap.loops <= std::min(a.loops().size(), b.loops().size());
             ++overlap.loops) {
          if (const std::optional<Overlap> kept = normalised(overlap, a)) {
            found.insert(*kept);
          }
        }
        more = std::ranges::any_of(images, [&](std::uint32_t& image) {
          image = (image + 1) % (b.cells().size() + 1);
          return image != 0;
        });
      }
    }
  }
  return found;
}

/// With the free ports in the order of the cell ports that they meet.
Context in_order_of_cells(const Graph& graph) {
  const Context context = to_context(graph);
  Interface interface = context.interface();
  std::ranges::sort(interface, {}, [&](Port port) { return context.net().peer(port); });
  return {context.net(), interface};
}

TEST(Overlaps, AreThoseOfBruteForce) {
  SmallNets random(1);
  std::minstd_rand values(1);
  std::size_t rings = 0;
  std::size_t on_loops = 0;
  std::size_t with_itself = 0;
  for (int round = 0; round < 300; ++round) {
    System system{{random_left(random), random_left(random), random_left(random)}};
    for (std::size_t rule = 0; rule < 2; ++rule) {
      if (round % 2 == 0 && system.rules[rule].has_parameters()) {
        system.rules.push_back(with_other_parameters(system.rules[rule], values));
      }
    }
    const std::set<Overlap> expected = brute_force(system);
    const std::multiset<Overlap> once_each(expected.begin(), expected.end());

    std::multiset<Overlap> by_kernel;
    kernel::for_each_overlap(system, {},
                             [&](const Overlap& overlap) { by_kernel.insert(overlap); });
    ASSERT_EQ(by_kernel, once_each) << print(system);

    std::multiset<Overlap> by_search;
    const Problem problem(system, {});
    for (const auto& [overlap, peak, occurs] : problem.pairs()) {
      by_search.insert(overlap);
      const kernel::Peak plain = kernel::peak_of(system, overlap);
      const Context with_integers(
          substitute(plain.net.net(), kernel::peak_parameters(system, overlap)),
          plain.net.interface());
      ASSERT_TRUE(equal(with_integers, in_order_of_cells(peak.net))) << print(system);
      ASSERT_EQ(plain.second, peak.right.match);
      ASSERT_NO_THROW(cut_out(system.rules[overlap.first], plain.net, plain.first));
      ASSERT_NO_THROW(cut_out(system.rules[overlap.second], plain.net, plain.second));
      rings += has_ring(peak.net) && !has_ring(problem.rewriter().left(overlap.first)) &&
                       !has_ring(problem.rewriter().left(overlap.second))
                   ? 1
                   : 0;
      on_loops += overlap.loops > 0 ? 1 : 0;
      with_itself += overlap.first == overlap.second ? 1 : 0;
    }
    ASSERT_EQ(by_search, once_each) << print(system);
  }
  EXPECT_GT(rings, 10);
  EXPECT_GT(on_loops, 10);
  EXPECT_GT(with_itself, 10);
}

TEST(Overlaps, IncludeEveryTwoMatchesThatShareACellOfAHost) {
  SmallNets random(2);
  std::size_t met = 0;
  for (int round = 0; round < 1000; ++round) {
    const System system{{random_left(random), random_left(random)}};
    const Problem problem(system, {});
    const Net net = random.net(10);
    const Context host(net, net.free_ports());
    for (const Match& first : find_matches(system.rules[0], host)) {
      for (const Match& second : find_matches(system.rules[1], host)) {
        Overlap overlap{0, 1};
        for (std::uint32_t cell = 0; cell < first.cells.size(); ++cell) {
          if (const auto other = std::ranges::find(second.cells, first.cells[cell]);
              other != second.cells.end()) {
            overlap.cells.emplace_back(cell, other - second.cells.begin());
          }
        }
        if (apply(system.rules[0], 0, host, first).condition.is_false() ||
            apply(system.rules[1], 0, host, second).condition.is_false()) {
          continue;
        }
        met += overlap.cells.empty() ? 0 : 1;
        ASSERT_EQ(std::ranges::count(problem.pairs(), overlap, &CriticalPair::overlap),
                  overlap.cells.empty() ? 0 : 1);
      }
    }
  }
  EXPECT_GT(met, 20);
}

TEST(Overlaps, InWhichTheRulesNeedDifferentIntegersAreNotListed) {
  const auto count = [](const std::string& text) {
    const System system = system_of(text);
    std::size_t by_kernel = 0;
    kernel::for_each_overlap(system, {}, [&](const Overlap&) { ++by_kernel; });
    EXPECT_EQ(Problem(system, {}).pairs().size(), by_kernel);
    return by_kernel;
  };
  std::string table;
  for (int i = 0; i < 300; ++i) {
    const std::string n = std::to_string(i);
    table += i % 2 == 0 ? "Sq(r) >< Box(N[" + n + "])" : "Sq(r) >< Box(N[n]) | n == " + n;
    table += " => r ~ N[" + std::to_string(i * i) + "];";
  }
  EXPECT_EQ(count(table), 0);
  EXPECT_EQ(count(table + "Box(N[7]) >< Sq(r) => r ~ N[0];"), 1);
  EXPECT_EQ(count(table + "Sq(r) >< Box(N[n]) => r ~ N[n * n];"), 300);
  // None of these guards holds at one integer only.
  for (const std::string guard : {"n == 1 || n == 2", "!(n == 1)", "n == 1 => r ~ A | _"}) {
    EXPECT_EQ(count("r ~ N[2] => r ~ A; r ~ N[n] | " + guard + " => r ~ B;"), 1) << guard;
  }
}

TEST(Overlaps, ThatAreCyclicAreDroppedOnlyWhereStepsKeepNetsAcyclic) {
  const auto count = [](const std::string& text) {
    const System system =
        system_of("symbol N(in): out; symbol Z: out; r ~ N(N(x)) => r ~ x;" + text);
    return Problem(system, {}).pairs().size();
  };
  EXPECT_EQ(count(""), 2);
  EXPECT_EQ(count("assume acyclic;"), 1);
  EXPECT_EQ(count("assume acyclic; r ~ Z => r ~ Z, w ~ N(w);"), 2);
}

}  // namespace
}  // namespace joinable::testing_support
