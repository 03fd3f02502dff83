// Seeded random systems and constraints, on which independent methods must not contradict each
// other.
#include <array>
#include <map>
#include <random>

#include "checkers/provers/termination/constraints.hpp"
#include "checkers/provers/termination/word_loops.hpp"
#include "lib/graph/rewriter.hpp"
#include "tests/support/parameter_rules.hpp"
#include "tests/termination/systems.hpp"

namespace joinable::testing_support {
namespace {

/// Cells wired at random, or nothing if their inputs and outputs do not balance.
std::optional<Context> random_side(std::mt19937& random, const Signature& signature,
                                   std::size_t cell_count, std::size_t inputs,
                                   std::size_t outputs) {
  std::vector<Port> sources;
  std::vector<Port> targets;
  Interface interface;
  Port port = 0;
  for (; port < inputs + outputs; ++port) {
    interface.push_back(port);
    (port < inputs ? sources : targets).push_back(port);
  }
  std::vector<Cell> cells;
  while (cells.size() < cell_count) {
    const auto& [symbol, types] =
        *std::next(signature.begin(), static_cast<int>(random() % signature.size()));
    Cell& cell = cells.emplace_back(Cell{symbol});
    for (const PortType& type : types) {
      cell.ports.push_back(port);
      (type.direction == Direction::out ? sources : targets).push_back(port++);
    }
  }
  if (sources.size() != targets.size()) {
    return std::nullopt;
  }
  std::vector<PortPair> wires;
  for (const Port source : sources) {
    std::swap(targets[random() % targets.size()], targets.back());
    wires.emplace_back(source, targets.back());
    targets.pop_back();
  }
  const std::vector<Port> loops(random() % 8 == 0 ? 1 : 0, port);
  return Context(Net(wires, cells, loops), interface);
}

System random_system(std::mt19937& random, const std::string& declarations) {
  System system = system_of(declarations);
  for (const std::size_t count = 1 + random() % 3; system.rules.size() < count;) {
    const std::size_t inputs = random() % 3;
    const std::size_t outputs = random() % 3;
    const auto left = random_side(random, system.signature, 1 + random() % 3, inputs, outputs);
    const auto right = random_side(random, system.signature, 1 + random() % 4, inputs, outputs);
    if (left && right) {
      const Rule rule(*left, *right);
      const bool plain = rule.bare_wires().empty() && left->net().loops().empty();
      if ((plain || (!system.ignore_loops && !system.assume_acyclic)) &&
          counts(system, left->net()) && (!system.assume_acyclic || keeps_acyclic(system, rule))) {
        system.rules.push_back(rule);
      }
    }
  }
  return system;
}

std::vector<evidence::Polynomial> random_polynomials(std::mt19937& random, std::size_t count,
                                                     std::uint32_t variables) {
  std::vector<evidence::Polynomial> polynomials(count);
  for (evidence::Polynomial& polynomial : polynomials) {
    for (std::size_t terms = random() % 5; terms > 0; --terms) {
      auto& monomial =
          polynomial.emplace_back(Indices(variables == 0 ? 0 : random() % 5 / 2), 1).first;
      std::ranges::generate(monomial, [&] { return random() % variables; });
    }
  }
  return polynomials;
}

/// Orders of the right shape that no search has vetted.
std::vector<evidence::Order> random_orders(std::mt19937& random, const Signature& signature) {
  const auto below = [&](std::uint32_t bound) {
    return static_cast<std::uint32_t>(random() % bound);
  };
  const bool mirrored = below(2) == 0;
  evidence::Weights weights{{}, below(2)};
  evidence::Tensors tensors{std::array{"natural", "tropical", "arctic"}.at(below(3)), 2};
  evidence::Interpretation interpretation{mirrored, 1 + below(2)};
  evidence::PathOrder path{mirrored};
  for (const auto& [symbol, types] : signature) {
    weights.symbols.emplace_back(symbol, below(3));
    for (auto& entry : tensors.symbols.emplace_back(symbol, 2U << symbol.arity()).second) {
      entry = below(3) == 0 ? std::nullopt : std::optional<Integer>(1 + below(2));
    }
    const auto inputs = static_cast<std::uint32_t>(
        std::ranges::count(types, mirrored ? Direction::out : Direction::in, &PortType::direction));
    interpretation.symbols.emplace_back(
        symbol, random_polynomials(random, (types.size() - inputs) * interpretation.dimension + 1,
                                   inputs * interpretation.dimension));
    path.precedence.push_back({symbol, below(4), below(2) == 0});
    if (below(3) == 0) {
      path.multisets.push_back(symbol);
    }
  }
  return {weights, tensors, interpretation, path,
          evidence::KnuthBendix{mirrored, path.precedence, weights.symbols}};
}

class RandomSystems : public testing::TestWithParam<const char*> {};

TEST_P(RandomSystems, NoLoopUsesARemovedRule) {
  std::mt19937 random(7);
  int proved = 0;
  int looping = 0;
  for (int i = 0; i < 100; ++i) {
    const System system = random_system(random, GetParam());
    const Indices rules = all_rules(system);
    const RuleRemoval removal = remove_rules(system, rules, rules, 1, {});
    const std::vector<bool> removed = kernel::check_rounds(system, rules, removal.rounds, {});
    proved += removal.removed == rules ? 1 : 0;
    if (const std::optional<evidence::Loop> found = loop(system, 0)) {
      ++looping;
      for (const Step& step : found->steps) {
        ASSERT_FALSE(removed[step.rule]) << print(system) << describe(removal.rounds);
      }
    }
  }
  EXPECT_GE(proved, 10);
  EXPECT_GE(looping, 10);
}

TEST_P(RandomSystems, NoOrderRemovesARuleOfALoop) {
  std::mt19937 random(11);
  int removals = 0;
  for (int i = 0; i < 40; ++i) {
    const System system = random_system(random, GetParam());
    const std::optional<evidence::Loop> found = loop(system, 0);
    const Indices rules = found ? Indices{found->steps.front().rule} : all_rules(system);
    const bool loops = find_loop(system, rules, 0, {}).has_value();
    for (int n = 0; n < 10; ++n) {
      for (const evidence::Order& order : random_orders(random, system.signature)) {
        try {
          kernel::check_rounds(system, rules, std::vector<evidence::Round>{{order, rules}}, {});
          ++removals;
          ASSERT_FALSE(loops) << print(system) << "order " << order.index();
        } catch (const kernel::Rejected&) {
          continue;
        }
      }
    }
  }
  EXPECT_GE(removals, 10);
}

INSTANTIATE_TEST_SUITE_P(
    Signatures, RandomSystems,
    testing::Values(
        "symbol A(in): out; symbol B(in): out;",
        "assume acyclic; symbol A(in): out; symbol B(in): out;",
        "assume acyclic; symbol A(in): out; symbol F(in, in): out; symbol Z: out;",
        "assume acyclic; symbol A(in): out; symbol F(in, in): out; symbol D(out, out): in;"
        "symbol Z: out; symbol E: in;",
        "ignore loops; symbol A(in): out; symbol F(in, in): out; symbol D(out, out): in;"));

/// Orders on parameters that no search has vetted.
std::vector<evidence::Order> orders_on_parameters(bool on_rows) {
  const Symbol f("F", 1, 1);
  const Symbol g("G", 1, 1);
  const Expr first = Expr::variable(0);
  std::vector<evidence::Order> orders;
  for (const Expr& key : {first, Expr::unary(Op::negate, first)}) {
    const std::vector<evidence::Rank> ranks{{f, 0, false, {key}}, {g, 0, false, {key}}};
    const Expr argument = substitute(key, std::array{Expr::variable(2)});
    const std::vector<evidence::Argument> number{{0, Symbol("N", 0, 1)}};
    if (on_rows) {
      orders.emplace_back(evidence::PathOrder{false, ranks});
      orders.emplace_back(evidence::KnuthBendix{false, ranks, {{f, 1}, {g, 1}}});
    } else {
      orders.emplace_back(evidence::RankingFunction{{{f, number}, {g, number}},
                                                    {{{f, 1, argument}, {g, 1, argument}}}});
    }
  }
  return orders;
}

/// Whether some derivation from the net has so many steps, by a search that knows nothing of loops.
bool runs_for(const Rewriter& rewriter, const Context& start, int steps) {
  std::map<std::string, GraphSum> nets{{"", {to_graph(start)}}};
  for (; steps > 0 && !nets.empty(); --steps) {
    for (const auto& [key, net] : std::exchange(nets, {})) {
      for (const Step& step : rewriter.steps(net)) {
        const GraphSum next = rewriter.apply(net, step);
        nets.emplace(canonical_key(next), next);
      }
      if (nets.size() > 50) {
        break;
      }
    }
  }
  return !nets.empty();
}

TEST(RandomParameters, OrdersAndLoopsAgree) {
  std::map<std::string, int> seen;
  for (unsigned seed = 0; seed < 30; ++seed) {
    const bool on_rows = seed % 2 == 0;
    ParameterRules text(seed);
    const System system = system_of(on_rows ? text.rows() : text.calls());
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + print(system));
    const std::string method = proof(system, 1);
    for (const char* order : {"a ranking function on calls", "order on parameters"}) {
      seen[order] += method.find(order) == std::string::npos ? 0 : 1;
    }
    if (const std::optional<evidence::Loop> found = loop(system, 1)) {
      ++seen[found->recurrent_set ? "recurrent set" : "loop"];
      EXPECT_EQ(method, "");
      EXPECT_TRUE(runs_for(Rewriter(system), found->start, 8));
      for (const evidence::Order& order : orders_on_parameters(on_rows)) {
        EXPECT_FALSE(accepts(system, order, all_rules(system))) << order.index();
      }
    }
  }
  for (const char* kind :
       {"loop", "recurrent set", "a ranking function on calls", "order on parameters"}) {
    EXPECT_GT(seen[kind], 0) << kind;
  }
}

TEST(RandomWords, ClosuresGiveLoopsOfNets) {
  std::mt19937 random(5);
  int loops = 0;
  for (int i = 0; i < 60; ++i) {
    std::string rules;
    for (int side = 0; side < 6; ++side) {
      for (auto size = side % 2 == 0 ? 2 : random() % 4; size > 0; --size) {
        rules += "abc"[random() % 3];
      }
      rules += side % 2 == 0 ? '>' : ' ';
    }
    const System system = strings(rules);
    if (const auto found = termination::find_word_loop(system, all_rules(system), 0, {})) {
      ++loops;
      EXPECT_NO_THROW(kernel::check_loop(system, *found, {})) << rules;
    }
  }
  EXPECT_GE(loops, 15);
}

TEST(RandomConstraints, BothSolversAgreeWithEnumeration) {
  using termination::Amount;
  using termination::Constraints;
  using Kind = Constraints::Kind;
  const auto holds = [](const Constraints& constraints, std::vector<Amount> values) {
    for (std::size_t node = 0; node < values.size(); ++node) {
      const Constraints::Entry& entry = constraints.entries()[node];
      const Amount a = values[entry.a];
      const Amount b = values[entry.b];
      if (entry.kind == Kind::at_least && a < b) {
        return false;
      }
      const std::array results{entry.low,      values[node],   a + b, a * b,
                               std::max(a, b), std::min(a, b), 0.0};
      values[node] = results.at(static_cast<std::size_t>(entry.kind));
    }
    return true;
  };
  std::mt19937 random(3);
  std::array<int, 2> outcomes{};
  for (int i = 0; i < 60; ++i) {
    const Amount extra = std::array{0.0, termination::infinity, -termination::infinity}.at(i % 3);
    Constraints constraints(1'000'000, {});
    std::vector<Constraints::Node> nodes;
    while (nodes.size() < 4) {
      nodes.push_back(constraints.unknown(2, extra));
    }
    nodes.push_back(constraints.constant(1));
    const auto any = [&] { return nodes[random() % nodes.size()]; };
    const std::array operations{&Constraints::plus, &Constraints::max,
                                extra == 0 ? &Constraints::times : &Constraints::min};
    while (nodes.size() < 12) {
      const Constraints::Node a = any();
      const Constraints::Node b = any();
      nodes.push_back((constraints.*operations.at(nodes.size() % 3))(a, b));
    }
    for (int n = 0; n < 4; ++n) {
      const Constraints::Node smaller = constraints.plus(any(), nodes[n % 2 == 0 ? 4 : 0]);
      constraints.at_least(n == 0 ? constraints.constant(3) : any(), smaller);
    }
    constraints.at_least(any(), nodes[4]);

    bool solvable = false;
    for (unsigned code = 0; code < 256; ++code) {
      std::vector<Amount> values(constraints.entries().size());
      for (unsigned n = 0; n < 4; ++n) {
        values[n] = std::array{0.0, 1.0, 2.0, extra}.at(code >> (2 * n) & 3U);
      }
      solvable = solvable || holds(constraints, values);
    }
    ++outcomes.at(solvable ? 1 : 0);
    const auto native = termination::solve_by_propagation(constraints, 1'000'000, {});
    const auto unary = termination::solve_in_unary(constraints, 0, {});
    for (const termination::Solution& solution : {native, unary}) {
      ASSERT_EQ(solution.answer, solvable ? smt::Answer::sat : smt::Answer::unsat) << i;
      EXPECT_TRUE(!solvable || holds(constraints, solution.values)) << i;
    }
  }
  EXPECT_GE(std::ranges::min(outcomes), 10);
}

}  // namespace
}  // namespace joinable::testing_support
