// `reduces`, `joinable` and `yields` on chosen nets, and their evidence when it is tampered with.
#include <gtest/gtest.h>

#include <algorithm>

#include "checkers/kernel/claims.hpp"
#include "tests/support/deciding.hpp"

namespace joinable {
namespace {

using testing_support::Checked;

const std::string addition =
    "Add(r, y) >< Z => r ~ y; Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;";
const std::string spin = "Spin[k] >< Tick => Spin[k + 1] ~ Tick;";

std::string unary(int n, const std::string& core = "Z") {
  std::string text;
  for (int i = 0; i < n; ++i) {
    text += "S(";
  }
  return text + core + std::string(n, ')');
}

Document about(const std::string& rules, const std::string& claim, const std::string& a,
               const std::string& b) {
  return read_text(rules + "net a = " + a + "; net b = " + b + "; assert " + claim + " a b;");
}

/// Decides the claim, and requires that its certificate gives the same verdict.
Checked decided(const Document& document) {
  Checked checked = testing_support::checked(document, document.claims.at(0));
  EXPECT_EQ(testing_support::replayed(certify({{&document, {checked}}})).at(0).verdict,
            checked.verdict);
  return checked;
}

Verdict verdict_on(const std::string& rules, const std::string& claim, const std::string& a,
                   const std::string& b) {
  return decided(about(rules, claim, a, b)).verdict;
}

std::string detail_of(const Checked& checked, const std::string& label) {
  const auto found = std::ranges::find(checked.result.details, label, &Detail::label);
  return found == checked.result.details.end() ? "nothing" : found->text;
}

template <class Evidence>
bool is_rejected(const Document& document, Evidence evidence) {
  try {
    kernel::check_claim(document, document.claims.at(0), {std::move(evidence)}, Deadline());
  } catch (const kernel::Rejected&) {
    return true;
  }
  return false;
}

/// Forty additions of 2 and 1 on the wires r0 to r39, every other one done if `half_done`.
std::string additions(bool half_done, const std::string& last = "Add(r39, S(Z)) ~ S(S(Z))") {
  std::string text;
  for (int i = 0; i < 39; ++i) {
    const std::string r = "r" + std::to_string(i);
    text += half_done && i % 2 == 0 ? r + " ~ S(S(S(Z))), " : "Add(" + r + ", S(Z)) ~ S(S(Z)), ";
  }
  return text + last;
}

TEST(Reduces, FollowsLongDerivationsToTheirEndOrToTheMiddle) {
  const std::string start = "Add(r, Z) ~ " + unary(1000);
  const std::string middle = "r ~ " + unary(400, "w") + ", Add(w, Z) ~ " + unary(600);
  EXPECT_EQ(decided(about(addition, "reduces", start, "r ~ " + unary(1000))).result.reason,
            "a reaches b in 1001 steps");
  EXPECT_EQ(decided(about(addition, "reduces", start, middle)).result.reason,
            "a reaches b in 400 steps");
  EXPECT_EQ(verdict_on(addition, "joinable", middle, start), Verdict::proved);
  EXPECT_EQ(verdict_on(addition, "reduces", middle, start), Verdict::refuted);
}

TEST(Reduces, DoesNotTryIndependentStepsInEveryOrder) {
  std::string list = ", out ~ ";
  std::string closed;
  for (int i = 0; i < 40; ++i) {
    list += "Cons(r" + std::to_string(i) + ", ";
    closed += ", Keep(r" + std::to_string(i) + ") ~ Z";
  }
  list += "Nil" + std::string(40, ')');
  for (const std::string& rest : {std::string(), list, closed, list + ", Keep ~ out"}) {
    EXPECT_EQ(verdict_on(addition, "reduces", additions(false) + rest, additions(true) + rest),
              Verdict::proved);
    EXPECT_EQ(verdict_on(addition, "reduces", additions(false) + rest,
                         additions(true, "r39 ~ S(Z)") + rest),
              Verdict::refuted);
  }
  // With its operands swapped, the last addition has the same normal form and is still no reduct.
  const std::string swapped = additions(true, "Add(r39, S(S(Z))) ~ S(Z)");
  EXPECT_EQ(decided(about(addition, "reduces", additions(false), swapped)).result.reason,
            "no order of steps gives a what b has at r39");
  for (const std::string& rest : {list, list + ", Keep ~ out"}) {
    EXPECT_EQ(verdict_on(addition, "reduces", additions(false) + rest, swapped + rest),
              Verdict::refuted);
  }
}

TEST(Reduces, TakesASymmetricStepInOneWayOnlyAndAnAsymmetricOneInBoth) {
  std::string start = "out ~ Z";
  std::string goal = "out ~ S(Z)";
  for (int i = 0; i < 30; ++i) {
    const std::string n = std::to_string(i);
    start.append(", C(p" + n).append(") ~ C(q" + n + ")");
    goal.append(", p" + n).append(" ~ q" + n);
  }
  // The coin keeps the rules from being confluent.
  const std::string coin = "x ~ Coin => x ~ H; x ~ Coin => x ~ T;";
  EXPECT_EQ(verdict_on(coin + "C(a) >< C(b) => a ~ b;", "joinable", start, goal), Verdict::refuted);
  const std::string bid = "C(a) >< C(b) => a ~ Won, b ~ Lost;";
  for (const char* winner : {"p ~ Won, q ~ Lost", "q ~ Won, p ~ Lost"}) {
    EXPECT_EQ(verdict_on(addition + bid, "reduces", additions(false) + ", C(p) ~ C(q)",
                         additions(true) + ", " + winner),
              Verdict::proved);
  }
}

// The left side needs a second wire between its cells, which only a step elsewhere provides.
TEST(Reduces, WaitsForAWireThatAnotherStepCloses) {
  const std::string rules = "A(r, w) ~ B(w) => r ~ Done; L(x) >< R(y) => x ~ y;";
  EXPECT_TRUE(is_rejected(about(rules, "reduces", "A(r, x) ~ B(y), L(x) ~ R(y)", "r ~ Done"),
                          evidence::GoalOutOfReach{{0}}));
  EXPECT_FALSE(is_rejected(about(rules, "reduces", "A(r, x) ~ B(y), L(x) ~ Q(y)", "r ~ Done"),
                           evidence::GoalOutOfReach{{0}}));
}

TEST(Reduces, ShowsWhatTheNetGivesInstead) {
  const Checked wrong = decided(about(addition, "reduces", "Add(r, Z) ~ S(Z)", "r ~ Z"));
  EXPECT_EQ(detail_of(wrong, "a ends as"), "r ~ S(Z)");
  EXPECT_TRUE(wrong.result.help.empty());
  const Checked garbage = decided(about(addition, "reduces", "Add(r, Z) ~ Z, P ~ Q", "r ~ Z"));
  EXPECT_NE(garbage.result.help.at(0).find("assert yields a b;"), std::string::npos);
  const Checked large =
      decided(about(addition, "reduces", additions(false) + ", big ~ " + unary(300),
                    additions(true, "r39 ~ Z") + ", big ~ " + unary(300)));
  EXPECT_TRUE(detail_of(large, "a ends as").starts_with("r39 ~ S(S(S(Z)))"));
}

TEST(Yields, SeesThroughGarbageThatRunsForEver) {
  const std::string growth = "Fork >< Tick => Fork ~ Tick, Fork ~ Tick;";
  const std::string rules = addition + spin + growth;
  for (const char* garbage : {", Spin[0] ~ Tick", ", Fork ~ Tick"}) {
    for (const int n : {2, 1500}) {
      const std::string start = "Add(r, Z) ~ " + unary(n) + garbage;
      EXPECT_EQ(verdict_on(rules, "yields", start, "r ~ " + unary(n)), Verdict::proved);
      const Checked wrong = decided(about(rules, "yields", start, "r ~ S(Z)"));
      EXPECT_EQ(wrong.verdict, Verdict::refuted);
      EXPECT_TRUE(detail_of(wrong, "a gives").starts_with("r ~ S(S("));
    }
  }
}

TEST(Yields, DecidesOnAResultThatGrowsForEver) {
  const std::string rules = "From(r) >< N[n] => r ~ Cons(N[n], w), From(w) ~ N[n + 1];";
  const std::string start = "From(r) ~ N[0]";
  EXPECT_EQ(verdict_on(rules, "yields", start, "r ~ Cons(N[0], w), From(w) ~ N[1]"),
            Verdict::proved);
  const Checked wrong = decided(about(rules, "yields", start, "r ~ Cons(N[0], N[1])"));
  EXPECT_EQ(wrong.verdict, Verdict::refuted);
  EXPECT_TRUE(detail_of(wrong, "a shows after 100 steps").starts_with("r ~ Cons(N[0], Cons(N[1]"));
}

TEST(Yields, RulesOutASymbolThatNeverOccursAlthoughTheVisiblePartRunsForEver) {
  const Document document = about("Wait[k](r) >< Tick => Wait[k + 1](r) ~ Tick;", "not yields",
                                  "Wait[0](r) ~ Tick", "r ~ Lit[1]");
  EXPECT_EQ(decided(document).verdict, Verdict::proved);
  // A symbol that a rule makes, or that occurs twice, is no anchor.
  EXPECT_TRUE(is_rejected(about("x ~ A => x ~ B;", "yields", "r ~ A", "r ~ B"),
                          evidence::GoalOutOfReach{{1}}));
  EXPECT_TRUE(is_rejected(about("", "yields", "Q ~ N[1], r ~ N[2]", "r ~ N[2]"),
                          evidence::GoalOutOfReach{{1}}));
}

TEST(Yields, IsRefutedByAnInvariantWhereNoSearchEnds) {
  // Garbage may act here, and runs for ever.
  const std::string rules = spin + "x ~ Off, Key ~ Tick => x ~ On(Z);";
  const std::string start = "r ~ Off, Key ~ Tick, Spin[0] ~ Tick";
  const Checked checked = decided(about(rules, "yields", start, "r ~ On(On(Z))"));
  EXPECT_EQ(checked.verdict, Verdict::refuted) << checked.result.reason;
  const auto invariant = std::get<evidence::OnInvariant>(checked.evidence->value);
  EXPECT_TRUE(is_rejected(about(rules, "yields", start, "r ~ On(Z)"), invariant));
}

TEST(Yields, LetsGarbageActWhereTheRulesAllowIt) {
  const std::string start = "r ~ Off, P ~ Q";
  for (const char* rule :
       {"x ~ Off, P ~ Q => x ~ On;", "x ~ Off, l ~ l => x ~ On; P >< Q => l ~ l;",
        "P ~ Q, x ~ y => x ~ Cut, y ~ On;"}) {
    const Document document = about(rule, "yields", start, rule[0] == 'P' ? "r ~ Cut" : "r ~ On");
    EXPECT_EQ(decided(document).verdict, Verdict::proved) << rule;
    EXPECT_TRUE(is_rejected(document, evidence::NoYield{100})) << rule;
    EXPECT_TRUE(is_rejected(document, evidence::GoalOutOfReach{{0}})) << rule;
  }
  // A sum lets garbage copy the visible part.
  const Document copied = about("P >< Q => P ~ R + Q ~ R;", "yields", start, "r ~ Off + r ~ Off");
  EXPECT_EQ(decided(copied).verdict, Verdict::proved);
  EXPECT_TRUE(is_rejected(copied, evidence::NoYield{100}));
  // Garbage that has no part in such rules still does not count, and garbage that will have does.
  const std::string rules =
      spin + "x ~ Coin => x ~ H + x ~ T; x ~ H, Key ~ Q => x ~ T; P >< Q => Key ~ Q;";
  const std::string toss = "r ~ Coin, Spin[0] ~ Tick";
  EXPECT_TRUE(std::holds_alternative<evidence::NoYield>(
      decided(about(rules, "yields", toss, "r ~ T + r ~ T")).evidence->value));
  const Document opened = about(rules, "yields", toss + ", P ~ Q", "r ~ T + r ~ T");
  EXPECT_EQ(decided(opened).verdict, Verdict::proved);
  EXPECT_TRUE(is_rejected(opened, evidence::NoYield{100}));
  // A rule that can never fire does not count.
  EXPECT_EQ(verdict_on(spin + "x ~ Off, Key ~ Q => x ~ On;", "yields", "r ~ Off, Spin[0] ~ Tick",
                       "r ~ On"),
            Verdict::refuted);
}

TEST(Yields, NeverGivesANetWithGarbageOrOtherPorts) {
  EXPECT_EQ(verdict_on(addition, "yields", "r ~ Z, P ~ Q", "r ~ Z, P ~ Q"), Verdict::refuted);
  EXPECT_EQ(verdict_on(addition, "yields", "r ~ Z", "s ~ Z"), Verdict::refuted);
  EXPECT_EQ(verdict_on(addition + "ignore loops;", "yields", "r ~ Z", "r ~ Z, l ~ l"),
            Verdict::proved);
}

TEST(ReductionKernel, RejectsEvidenceForWhatIsNotSo) {
  const std::string start = "Add(r, Z) ~ S(Z), Spin[0] ~ Tick";
  const Document holds = about(addition + spin, "yields", start, "r ~ S(Z)");
  const auto yield = std::get<evidence::Yield>(decided(holds).evidence->value);
  EXPECT_FALSE(is_rejected(holds, yield));
  EXPECT_TRUE(is_rejected(holds, evidence::Yield{{yield.steps[0]}}));
  EXPECT_TRUE(is_rejected(holds, evidence::NoYield{100}));
  EXPECT_TRUE(is_rejected(holds, evidence::GarbageInGoal{}));
  EXPECT_TRUE(is_rejected(holds, evidence::NoMeeting{{100}}));
  for (const std::vector<std::uint32_t>& ports :
       {std::vector<std::uint32_t>{}, {0, 2}, {2}, {99}}) {
    EXPECT_TRUE(is_rejected(holds, evidence::GoalOutOfReach{ports}));
  }
  EXPECT_TRUE(is_rejected(holds, evidence::GoalOutOfReach{{0, 1}, true}));
  EXPECT_TRUE(is_rejected(about(addition + spin, "reduces", start, "r ~ S(Z)"), yield));

  const Document fails = about(addition + spin, "yields", start, "r ~ Z");
  EXPECT_FALSE(is_rejected(fails, evidence::NoYield{3}));
  EXPECT_TRUE(is_rejected(fails, evidence::NoYield{2}));
  EXPECT_TRUE(is_rejected(fails, yield));

  // The first net never reaches the second, but the second reaches the first.
  EXPECT_TRUE(is_rejected(about(addition, "joinable", "r ~ Z", "Add(r, Z) ~ Z"),
                          evidence::GoalOutOfReach{{0}}));
}

}  // namespace
}  // namespace joinable
