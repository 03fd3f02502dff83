// The shortcuts for large inputs give the answers of the long way.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "checkers/api/record.hpp"
#include "checkers/claims/warnings/guard_warnings.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/search/step_conditions.hpp"

namespace joinable {
namespace {

/// `text` for each number below `count`, which stands for `#`.
std::string numbered(const std::string& text, int count) {
  std::string all;
  for (int number = 0; number < count; ++number) {
    for (const char letter : text) {
      all += letter == '#' ? std::to_string(number) : std::string(1, letter);
    }
  }
  return all;
}

std::vector<std::uint32_t> all_rules(const System& system) {
  std::vector<std::uint32_t> rules(system.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  return rules;
}

const std::string group = "group g = " + numbered("S#(a, b), ", 60) + "Last(a, b);";
const std::string copying = "for X in g: Dup(a, b) >< X => commute;";
const std::string typed = "assume acyclic; symbol Dup(out, out): in; symbol Last(in, in): out;" +
                          numbered("symbol S#(in, in): out;", 60);

TEST(Schemas, TakeNoMoreEffortThanOneInstance) {
  const std::string levels = "for X in g: Fan[i](a, b) >< X | i > 0 => commute Fan[i - 1];";
  for (const std::string& text : {typed + copying, levels}) {
    const System system = read_text(group + text).system;
    const std::vector<std::uint32_t> rules = all_rules(system);
    EXPECT_EQ(remove_rules(system, rules, rules, 1, {}).removed, rules);
  }
  const System untyped = read_text(group + copying).system;
  EXPECT_TRUE(find_loop(untyped, all_rules(untyped), 2, {}));
}

TEST(Schemas, KeepTheRuleThatLoopsAmongThem) {
  const Document document =
      read_text(typed + group + copying +
                "Dup(a, b) >< S40(x, y) => Dup(b, a) ~ S40(x, y); assert terminating;");
  const std::vector<std::uint32_t> rules = all_rules(document.system);
  EXPECT_LT(remove_rules(document.system, rules, rules, 1, {}).removed.size(), rules.size());
  EXPECT_EQ(check(document, document.claims[0]).verdict, Verdict::refuted);
}

std::string warnings_on_branches(const std::string& branches) {
  std::string messages;
  for (const Diagnostic& warning :
       guard_warnings(read_text("F(r) >< N[n] " + branches + ";"), {.timeout_seconds = 6000})) {
    messages += warning.message + ';';
  }
  return messages;
}

TEST(ManyBranches, DrawTheWarningsOfFew) {
  const std::string below = numbered("| n < # => r ~ Z ", 40);
  const std::string otherwise = "| _ => r ~ Z";
  EXPECT_EQ(warnings_on_branches(below + otherwise), "");
  EXPECT_EQ(warnings_on_branches(below + "| n == 17 => r ~ Z" + otherwise),
            "branch 41 can never be taken;");
  EXPECT_EQ(warnings_on_branches(below + "| n == 50 => r ~ N[1 / (n - 50)]" + otherwise),
            "branch 41 can never be taken;a division by zero stops this rule, as when n == 50;");
  const std::string equal = numbered("| n == # => r ~ Z ", 900);
  EXPECT_EQ(warnings_on_branches(equal + "| n < 0 || n > 900 => r ~ Z"),
            "no branch applies, as when n == 900;");
  EXPECT_EQ(warnings_on_branches(numbered("| n == # => r ~ Z ", 30) +
                                 "| n >= 0 && n < 30 => r ~ Z" + otherwise),
            "branch 31 can never be taken;");
}

TEST(ManyBranches, StepWhereOneOfTheirConditionsHolds) {
  for (const char* branches : {"| n < 0 => r ~ Z | n < 2 => r ~ Z | n == 3 => r ~ Z",
                               "| n < 0 => r ~ Z | 4 / n == 2 => r ~ Z | _ => r ~ Z",
                               "| n < 2 => r ~ N[1 / n] | n < 3 => r ~ Z"}) {
    const Rule rule = read_text("F[n](r) >< N[n] " +
                                numbered("| n == 100 + # => r ~ Z ", few_branches) + branches + ";")
                          .system.rules[0];
    for (int i = 0; i < 36; ++i) {
      const Context host =
          read_net("F[" + std::to_string(i / 6 - 1) + "](r) ~ N[" + std::to_string(i % 6 - 1) + "]")
              .summands[0];
      EXPECT_EQ(std::ranges::any_of(step_conditions(rule, host), &Expr::is_true),
                !reducts(rule, host).empty())
          << branches << ' ' << i;
    }
  }
}

TEST(ManyClaims, EachSeeOnlyTheDefinitionsThatTheyUse) {
  const Document document = read_text(R"(
    values Z, S;
    Add(r, y) >< Z => r ~ y;
    Add(r, y) >< S(x) => r ~ S(s), Add(s, y) ~ x;
    family broken(r) = Add(r, Z) ~ Nil;
    family numbers(r) = r ~ Z | r ~ S(@numbers);
    family other(r) = r ~ Nil;
    family sums(r) = Add(r, @sums) ~ @sums | r ~ @numbers;
    transform wrong: Add(r, y) ~ Z => r ~ S(y) or Add(r, y) ~ Z => r ~ S(S(y));
    transform zero: Add(r, Z) ~ x => r ~ x;
    assert not stuck from sums;
    assert stuck from broken;
    assert sound zero;
    assert not sound wrong;
  )");
  for (const Claim& claim : document.claims) {
    EXPECT_EQ(check(document, claim).verdict, Verdict::proved) << claim.text;
  }
}

TEST(ExplicitNotation, ReadsAlikeHoweverItIsSpaced) {
  const std::string most = "999999999999999999";
  const auto net_of = [](const std::string& text) { return read_net(text).summands[0].net(); };
  EXPECT_EQ(net_of("wires (1 " + most + ")(3  04 ) cells A(1 3)"),
            net_of("wires (1\n" + most + ")(3 /**/ 4) cells A(\t1 3)"));
  for (const std::string& orbit :
       {"(1 " + most + "9)", std::string("(1 2x)"), std::string("(1 2")}) {
    EXPECT_THROW(read_net("wires (3 4)" + orbit), InputError) << orbit;
  }
}

TEST(TimeLimit, LeavesAMomentForTheWitness) {
  const Document document = read_text("A(x) >< B => x ~ Yes; A(x) >< B => x ~ No;");
  const Deadline spent = Deadline::after(0);
  const Decision decision = record_of(check(document, document.claims[0])).decision;
  EXPECT_TRUE(make_answer(document, document.claims[0], decision, spent).witness);
  EXPECT_EQ(check(document, document.claims[0], {}, spent).reason, Reason::time_limit);
}

TEST(TimeLimit, PassesOnWhatIsLeft) {
  const Deadline hour = Deadline::after(3600);
  EXPECT_NEAR(hour.rest(1000, 2000).seconds_left(), 2000, 200);
  EXPECT_NEAR(hour.rest(1000, 9000).seconds_left(), 3600, 200);
  EXPECT_NEAR(hour.repeated(3).seconds_left(), 10'800, 200);
  hour.cancel();
  EXPECT_NEAR(hour.rest(1000, 9000).seconds_left(), 1000, 200);
  EXPECT_TRUE(hour.rest(0, 9000).passed());
  EXPECT_FALSE(Deadline::after(1e300).repeated(1000).passed());
}

}  // namespace
}  // namespace joinable
