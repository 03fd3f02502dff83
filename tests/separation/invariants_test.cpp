// Each invariant where it fires, where it must not, and with its evidence tampered with.
#include <gtest/gtest.h>

#include <functional>

#include "checkers/kernel/separation/separation.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "joinable/document.hpp"

namespace joinable {
namespace {

/// Two nets under some rules.
class NetPair {
 public:
  NetPair(const std::string& rules, const std::string& left, const std::string& right)
      : system_(read_text(rules).system), rewriter_(system_) {
    const NamedSum first = read_net(left);
    const NamedSum second = read_net(right);
    left_ = first.summands;
    right_ = first.summands.empty() ? second.summands : aligned(second, first.names).value();
  }

  [[nodiscard]] std::optional<evidence::Separation> separate(Effort effort) const {
    auto found = Separator(rewriter_).separate(to_graphs(left_), to_graphs(right_), effort, {});
    if (found) {
      EXPECT_NO_THROW(check(*found));
    }
    return found;
  }
  [[nodiscard]] std::optional<evidence::Separation> unreachable(Effort effort) const {
    auto found = Separator(rewriter_).unreachable(to_graphs(left_), to_graphs(right_), effort, {});
    if (found) {
      EXPECT_NO_THROW(kernel::check_unreachable(system_, left_, right_, *found, {}));
    }
    return found;
  }
  [[nodiscard]] std::string method(Effort effort = 0) const {
    const auto found = separate(effort);
    return found ? reason(*found) : "none";
  }
  void check(const evidence::Separation& separation) const {
    kernel::check_separation(system_, left_, right_, separation, {});
  }

  /// Expects the kernel to reject what is found at `effort` after each of the changes.
  template <class Part>
  void expect_rejected(Effort effort,
                       const std::vector<std::function<void(Part&)>>& changes) const {
    const evidence::Separation found = separate(effort).value();
    for (std::size_t i = 0; i < changes.size(); ++i) {
      evidence::Separation changed = found;
      if constexpr (std::is_same_v<Part, evidence::Separation>) {
        changes[i](changed);
      } else {
        changes[i](std::get<Part>(changed.others.at(0).invariant));
      }
      EXPECT_THROW(check(changed), kernel::Rejected) << "change " << i;
    }
  }

 private:
  System system_;
  Rewriter rewriter_;
  Sum left_;
  Sum right_;
};

const std::string growing = "x ~ Grow => x ~ S(Grow);";
const std::string by_twos = "x ~ Grow => x ~ S(S(Grow)); x ~ S(S(Grow)) => x ~ Grow;";

TEST(PossibleWires, TellHeadsApart) {
  const NetPair pair(growing + "x ~ P(Stop) => x ~ Q(Grow);", "x ~ P(Grow)", "x ~ Q(Grow)");
  EXPECT_EQ(pair.method(), "no wiring in common");
  EXPECT_EQ(explain(pair.separate(0).value(), {}),
            "In every reduct of left, free port number 1 is wired to P, and in every reduct of "
            "right to Q.");
  pair.expect_rejected<evidence::DisjointWires>(0, {[](auto& e) { e.port = 1; }});
  pair.expect_rejected<evidence::Separation>(
      0, {[](auto& e) { e.wires.pop_back(); }, [](auto& e) { e.wires.erase(e.wires.begin()); },
          [](auto& e) { e.others[0].wires.clear(); }, [](auto& e) { e.others.clear(); },
          [](auto& e) { e.summand = 1; }, [](auto& e) { e.symbols.pop_back(); },
          [](auto& e) { e.symbols.push_back(e.symbols[0]); },
          [](auto& e) { e.first_is_right = true; }});
}

TEST(PossibleWires, FollowWiresThroughJoinedPorts) {
  EXPECT_EQ(
      NetPair("A(a, b) >< B(c, d) => a ~ c, b ~ d; P >< Q => R ~ R;", "A(P, w) ~ B(w, Q)", "R ~ R")
          .method(2),
      "none");
}

TEST(PossibleWires, AllowForBareWiresOnTheLeft) {
  EXPECT_EQ(NetPair("x ~ y => x ~ F(y);", "x ~ A", "x ~ F(F(A))").method(2), "none");
  EXPECT_EQ(NetPair("x ~ y => x ~ F(y);", "l ~ l", "l ~ F(l)").method(2), "none");
  EXPECT_NE(NetPair("x ~ y => x ~ F(y);", "x ~ A", "x ~ F(B)").method(), "none");
}

TEST(PossibleWires, AllowForDisconnectedLeftSides) {
  const std::string rule = "x ~ A, y ~ B => x ~ C, y ~ B;";
  EXPECT_EQ(NetPair(rule, "x ~ A, y ~ B", "x ~ C, y ~ B").method(2), "none");
  EXPECT_NE(NetPair(rule, "x ~ A, y ~ D", "x ~ C, y ~ D").method(), "none");
}

TEST(RigidCells, ClashBelowTheFreePorts) {
  const NetPair pair(growing, "x ~ P(P(Q(P(Q(Grow)))))", "x ~ P(Q(P(P(Q(Grow)))))");
  EXPECT_EQ(pair.method(), "cells that no step can touch");
  pair.expect_rejected<evidence::RigidCells>(
      0, {[](auto& e) { e.first = {0, 1, 2, 3, 4, 5}; }, [](auto& e) { e.second.push_back(6); },
          [](auto& e) { e.first.clear(); }, [](auto& e) { e.anchor = 9; }});
}

TEST(RigidCells, ClashInClosedComponents) {
  const NetPair pair(growing, "E ~ P(Q(Grow))", "E ~ Q(P(Grow))");
  EXPECT_EQ(pair.method(), "cells that no step can touch");
  pair.expect_rejected<evidence::RigidCells>(0, {[](auto& e) { e.anchor.reset(); }});
  EXPECT_EQ(NetPair("l ~ l => E ~ E;", "l ~ l", "E ~ E").method(2), "none");
}

TEST(RigidCells, KeepTheirParameters) {
  EXPECT_EQ(NetPair(growing, "x ~ N[1](Grow)", "x ~ N[2](Grow)").method(),
            "cells that no step can touch");
  EXPECT_EQ(NetPair("x ~ N[n] => x ~ N[n + 1];", "x ~ N[1]", "x ~ N[2]").method(2), "none");
}

TEST(WeightedCount, KeepsParity) {
  const NetPair pair(by_twos, "x ~ Grow", "x ~ S(Grow)");
  EXPECT_EQ(explain(pair.separate(0).value(), {}),
            "The count #S of left and of right differs modulo 2, and no step changes that.");
  pair.expect_rejected<evidence::WeightedCount>(
      0, {[](auto& e) { e.modulus = 3; }, [](auto& e) { e.modulus = 1; },
          [](auto& e) { e.modulus = 0; }, [](auto& e) { e.weights.pop_back(); },
          [](auto& e) { e.weights[1] = 2; }});
  EXPECT_EQ(NetPair(by_twos, "x ~ Grow", "x ~ S(S(S(S(Grow))))").method(2), "none");
}

TEST(WeightedCount, CountsLoopsOnlyWhereThatIsSafe) {
  EXPECT_EQ(NetPair(growing, "x ~ Grow", "x ~ Grow, l ~ l").method(), "a monotone count");
  EXPECT_EQ(NetPair("ignore loops;" + growing, "x ~ Grow", "x ~ Grow, l ~ l").method(2), "none");
  const NetPair closing("x ~ F(y) => x ~ y;", "l ~ F(l)", "l ~ l");
  EXPECT_EQ(closing.method(2), "none");
  const evidence::Separation forged{
      {Symbol("F", 1)}, false, 0, {{0, 1}}, {{{}, evidence::WeightedCount{{0, 1}, 2}}}};
  EXPECT_THROW(closing.check(forged), kernel::Rejected);
}

TEST(WeightedCount, FindsMonotoneWeightsWithTheSolver) {
  const NetPair pair(
      "A >< A => B ~ B, B ~ B; B >< B => A ~ A, C ~ C; C >< C => ;"
      "B ~ B, B ~ B => A ~ A, A ~ A; A ~ A, A ~ A => B ~ B, B ~ B, B ~ B;",
      "A ~ A, A ~ A", "C ~ C");
  EXPECT_FALSE(pair.unreachable(1));
  EXPECT_EQ(reason(pair.unreachable(2).value()), "a monotone count");
}

const std::string ground_rules =
    "x ~ A => x ~ H(A, B); x ~ B => x ~ H(B, A); x ~ H(H(B, B), A) => x ~ A;";

TEST(TreeAutomata, DecideGroundSystems) {
  const NetPair pair(ground_rules, "x ~ H(A, A)", "x ~ H(A, B)");
  EXPECT_EQ(pair.method(), "disjoint tree automata");
  pair.expect_rejected<evidence::DisjointLanguages>(
      0, {[](auto& e) { e.first.transitions.pop_back(); }, [](auto& e) { e.second = e.first; },
          [](auto& e) { e.second.accepting = 99; }, [](auto& e) { e.reading.root = 1; },
          [](auto& e) { e.reading.outputs.back() = 1; }, [](auto& e) { e.reading.outputs.clear(); },
          [](auto& e) { e.first.transitions.back().arguments.push_back(0); },
          [](auto& e) {
            for (std::uint32_t state = 0; state < 9; ++state) {
              e.first.moves.emplace_back(state, e.first.accepting);
            }
          }});
  EXPECT_EQ(NetPair(ground_rules, "x ~ A", "x ~ H(H(A, B), H(B, A))").method(2), "none");
}

TEST(TreeAutomata, ReadOneTreeOfAForest) {
  EXPECT_EQ(
      NetPair(ground_rules, "y ~ A, x ~ H(A, A), l ~ H(l, B)", "y ~ A, x ~ H(A, B), l ~ H(l, A)")
          .method(),
      "disjoint tree automata");
}

TEST(TreeAutomata, ApproximateRulesWithVariables) {
  const NetPair pair("r ~ A(x) => r ~ B(B(x)); r ~ B(B(B(x))) => r ~ B(A(A(x)));", "r ~ A(x)",
                     "r ~ A(A(A(x)))");
  EXPECT_EQ(pair.method(1), "disjoint tree automata");
}

TEST(TreeAutomata, NeedTheirEmptyMoves) {
  const NetPair pair(ground_rules + "r ~ F(x) => r ~ x; x ~ B => x ~ F(B);", "x ~ H(F(A), A)",
                     "x ~ H(F(A), B)");
  pair.expect_rejected<evidence::DisjointLanguages>(0, {[](auto& e) { e.first.moves.clear(); }});
}

TEST(TreeAutomata, ComeFromTheSolverWhereCompletionFails) {
  const NetPair pair("r ~ A(x) => r ~ B(A(B(x)));", "r ~ A(B(B(x)))", "r ~ B(A(B(x)))");
  EXPECT_EQ(pair.method(1), "none");
  EXPECT_EQ(pair.method(2), "disjoint tree automata");
}

TEST(OrderedAlgebra, ComesFromCompletionOrTheSolver) {
  const NetPair completed("r ~ A(B(x)) => r ~ A(B(B(x))); r ~ B(x) => r ~ B(A(B(B(x))));",
                          "r ~ B(A(A(B(x))))", "r ~ B(x)");
  EXPECT_EQ(completed.method(1), "a finite interpretation");
  completed.expect_rejected<evidence::OrderedAlgebra>(
      1, {[](auto& e) { e.accepts_second = !e.accepts_second; },
          [](auto& e) { e.automaton.transitions.pop_back(); }});
  const NetPair solved(
      "r ~ A(A(x)) => r ~ B(B(x)); r ~ B(A(x)) => r ~ B(x); r ~ B(x) => r ~ B(B(A(x)));",
      "r ~ B(B(B(x)))", "r ~ B(B(B(A(x))))");
  EXPECT_FALSE(solved.unreachable(1));
  EXPECT_TRUE(solved.unreachable(3));
}

TEST(OrderedAlgebra, IsCheckedInBothDirections) {
  const auto parity = [](const std::vector<evidence::TreeTransition>& transitions) {
    const evidence::PossibleWires wires{{0, 2}, {0, 3}, {1, 2}, {1, 3}};
    return evidence::Separation{{Symbol("Grow", 0), Symbol("S", 1)},
                                false,
                                0,
                                wires,
                                {{wires, evidence::OrderedAlgebra{{0, {0, 0}}, {transitions}}}}};
  };
  const NetPair pair(growing + by_twos, "x ~ Grow", "x ~ S(Grow)");
  const NetPair even_and_odd(by_twos, "x ~ Grow", "x ~ S(Grow)");
  const evidence::Separation even = parity({{0, {}, 0}, {1, {0}, 1}, {1, {1}, 0}});
  EXPECT_NO_THROW(even_and_odd.check(even));
  EXPECT_THROW(pair.check(even), kernel::Rejected);
  EXPECT_THROW(even_and_odd.check(parity({{0, {}, 0}, {1, {0}, 0}})), kernel::Rejected);
  const NetPair rising("x ~ Grow => x ~ S(S(Grow));", "x ~ Grow", "x ~ S(Grow)");
  EXPECT_NO_THROW(rising.check(even));
  // This accepts 0 and every number from 2 on, so it is closed forwards only.
  EXPECT_THROW(rising.check(parity(
                   {{0, {}, 0}, {0, {}, 1}, {1, {1}, 2}, {1, {2}, 0}, {1, {2}, 1}, {1, {2}, 2}})),
               kernel::Rejected);
}

TEST(WireColouring, TellsRingsApart) {
  // Two rings of even length, and two of odd length, with as many cells in all.
  const NetPair pair("x ~ S(y) => x ~ S(S(S(y))); x ~ S(S(S(y))) => x ~ S(y);",
                     "l ~ S(S(l)), m ~ S(S(m))", "l ~ S(l), m ~ S(S(S(m)))");
  EXPECT_EQ(pair.method(1), "none");
  EXPECT_EQ(pair.method(2), "a colouring of the wires");
  pair.expect_rejected<evidence::WireColouring>(
      2, {[](auto& e) { e.colours = 1; }, [](auto& e) { e.allowed[0].pop_back(); },
          [](auto& e) { e.allowed[0].push_back({0, 0}); }, [](auto& e) { e.allowed.clear(); },
          [](auto& e) { e.boundary.push_back(0); }, [](auto& e) { e.accepts_second = true; }});
  EXPECT_THROW(
      NetPair("x ~ S(y) => x ~ S(S(y));", "l ~ S(S(l)), m ~ S(S(m))", "l ~ S(l), m ~ S(S(S(m)))")
          .check(pair.separate(2).value()),
      kernel::Rejected);
}

const std::string away_from_zero =
    "r ~ N[n] | n > 0 => r ~ N[n + 1] | n < 0 => r ~ N[n - 1] | _ => r ~ N[1]; r ~ N[0] => r ~ "
    "N[-1];";

TEST(ValueSets, KeepCountersApart) {
  const NetPair pair(away_from_zero, "r ~ N[1]", "r ~ N[-1]");
  EXPECT_EQ(pair.method(0), "none");
  EXPECT_EQ(pair.method(1), "a set of values that the rules keep");
  const auto only = [](int value) { return same_value(Expr::variable(0), Expr::constant(value)); };
  pair.expect_rejected<evidence::ValueSets>(
      1,
      {[](auto& e) { e.accepted[0] = Expr::constant(1); }, [](auto& e) { e.accepted[0] = Expr(); },
       [&](auto& e) { e.accepted[0] = only(1); }, [&](auto& e) { e.possible[0] = only(-1); },
       [](auto& e) { e.possible[0] = Expr::constant(1); }, [](auto& e) { e.possible.clear(); },
       [](auto& e) { e.accepted[0] = Expr::variable(1); },
       [](auto& e) { e.accepts_second = true; }});
  EXPECT_EQ(NetPair(away_from_zero, "r ~ N[7]", "r ~ N[0]").method(2), "none");
  EXPECT_TRUE(NetPair(away_from_zero, "r ~ N[7]", "r ~ N[0]").unreachable(2));
  EXPECT_FALSE(NetPair(away_from_zero, "r ~ N[0]", "r ~ N[-700]").unreachable(2));
}

TEST(ValueSets, FollowResiduesAndPhases) {
  const std::string by_two = "r ~ N[n] => r ~ N[n + 2]; r ~ N[7] => r ~ Done;";
  EXPECT_TRUE(NetPair(by_two, "r ~ N[0]", "r ~ Done").unreachable(2));
  EXPECT_FALSE(NetPair(by_two, "r ~ N[1]", "r ~ Done").unreachable(2));
  const std::string phases =
      "r ~ N[a, b] | a < 50 => r ~ N[a + 1, b] | _ => r ~ N[a + 1, b + 1];"
      "r ~ N[a, b] | a > 50 && a != b => r ~ Done;";
  EXPECT_TRUE(NetPair(phases, "r ~ N[0, 50]", "r ~ Done").unreachable(3));
}

TEST(WeightedCounts, AddUpParameters) {
  const std::string moving =
      "A[x](r) >< B[y] => A[x - 1](r) ~ B[y + 1]; A[x](r) >< B[y] => A[y](r) ~ B[x];";
  const NetPair pair(moving, "A[3](r) ~ B[4]", "A[0](r) ~ B[9]");
  EXPECT_EQ(pair.method(2), "a monotone count");
  pair.expect_rejected<evidence::WeightedCount>(
      2, {[](auto& e) { e.by_parameters.clear(); }, [](auto& e) { e.by_parameters[0] = Expr(); },
          [](auto& e) { e.by_parameters.pop_back(); }, [](auto& e) { e.modulus = 1; }});
  EXPECT_EQ(NetPair(moving, "A[3](r) ~ B[4]", "A[0](r) ~ B[7]").method(2), "none");
}

TEST(WeightedCounts, RelyOnRangesOnlyWhereTheyAreKept) {
  const std::string rules = "assume B[y]: y >= 0; A[x](r) >< B[y] => A[x + y](r) ~ B[y];";
  const std::string from = "A[3](r) ~ B[4], A[9](s) ~ B[1]";
  const std::string to = "A[3](s) ~ B[1], A[8](r) ~ B[4]";
  const evidence::Separation found = NetPair(rules, from, to).unreachable(2).value();
  const System leaving = read_text(rules + "A[x](r) >< B[y] => A[x](r) ~ B[-y];").system;
  const NamedSum start = read_net(from);
  const Sum goal = aligned(read_net(to), start.names).value();
  EXPECT_THROW(kernel::check_unreachable(leaving, start.summands, goal, found, {}),
               kernel::Rejected);
}

TEST(Separation, LetsTheTargetOfReductionRest) {
  const NetPair pair(growing, "x ~ S(Grow)", "x ~ Grow");
  EXPECT_EQ(pair.method(2), "none");
  EXPECT_THROW(pair.check(pair.unreachable(0).value()), kernel::Rejected);
  EXPECT_FALSE(NetPair(growing, "x ~ Grow", "x ~ S(S(Grow))").unreachable(2));
}

TEST(Separation, NeedsASummandThatStays) {
  EXPECT_NE(NetPair(growing, "x ~ Grow", "0").method(), "none");
  EXPECT_NE(NetPair(growing, "x ~ P(Grow)", "x ~ P(Grow) + x ~ Q(Grow)").method(), "none");
  EXPECT_EQ(NetPair(growing, "x ~ Q(Grow) + x ~ Grow", "x ~ Grow + x ~ Q(Grow)").method(2), "none");
  EXPECT_EQ(NetPair("x ~ A => x ~ B + x ~ C;", "x ~ A", "x ~ C + x ~ B").method(2), "none");

  const NetPair vanishing("x ~ Grow => 0;", "x ~ P(Grow)", "x ~ Q(Grow)");
  EXPECT_EQ(vanishing.method(2), "none");
  EXPECT_THROW(vanishing.check(NetPair(growing, "x ~ P(Grow)", "x ~ Q(Grow)").separate(0).value()),
               kernel::Rejected);
  EXPECT_NE(NetPair("x ~ Grow => 0;", "x ~ P(Grow)", "x ~ Q(A)").method(), "none");
}

}  // namespace
}  // namespace joinable
