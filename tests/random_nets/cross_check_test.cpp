// Holds the prover against random testing, on random rule systems. Most random systems fail at
// once, which would try the prover very little. So each counterexample is turned into a rule from
// one of its ends to the other, as in completion, and the system is tried again.
#include <gtest/gtest.h>

#include <numeric>

#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/random_nets/forks.hpp"
#include "tests/properties/families.hpp"
#include "tests/support/random_tests.hpp"
#include "tests/support/rounds.hpp"

namespace joinable::test {
namespace {

constexpr int added_rules = 3;

Result checked(const Document& document) {
  return testing_support::checked_for_rounds(document, document.claims.at(0), 1).result;
}

/// How often each method ran to its end, and how often it gave a proof.
struct Tally {
  std::map<std::string, int> attempts;
  std::map<std::string, int> proofs;
};

/// `check` stops at its first answer, which could hide a later criterion that is wrong. So each is
/// tried by itself, at its lowest efforts. The kernel must accept every proof.
void try_each_criterion(const System& system, bool is_refuted, Tally& tally) {
  const Problem problem(system, {});
  for (const Method<ConfluenceAnswer>& method : proof_methods(problem)) {
    try {
      const Effort effort = method.first_effort > 0 || has_parameters(system) ? 1 : 0;
      if (const std::optional<ConfluenceAnswer> answer = method.attempt(effort, {})) {
        ++tally.proofs[method.name];
        EXPECT_FALSE(is_refuted) << method.name;
        kernel::check_confluence(system, std::get<evidence::ConfluenceProof>(*answer), {});
      }
      ++tally.attempts[method.name];
    } catch (const LimitError&) {
      continue;  // A fixed limit, as on the size of integers. It is not counted as examined.
    }
  }
}

/// A rule that joins the ends of the witness, if a small one without bare wires does.
std::optional<Rule> joining_rule(const Diagram& witness) {
  Sum from = end_of(witness, witness.left).summands;
  Sum to = end_of(witness, witness.right).summands;
  const auto bulk = [](const Sum& sum) {
    return sum.size() == 1 ? sum[0].net().carrier().size() : 0;
  };
  if (bulk(from) < bulk(to)) {
    std::swap(from, to);
  }
  if (bulk(from) == 0 || from[0].net().cells().empty() || from[0].net().cells().size() > 4) {
    return std::nullopt;
  }
  Rule rule(from[0], {{Expr::constant(1), to}});
  return rule.bare_wires().empty() ? std::optional(rule) : std::nullopt;
}

struct Kind {
  const char* name;
  NetFamily family;
  RuleShapes shapes;
  /// Assumes acyclic nets of rules that need not keep them so.
  bool assumes_acyclic = false;
  /// Whether each method must prove some system by itself.
  bool proves_by_every_method = false;
  /// Assumes that no parameter is negative, whether or not the rules keep that.
  bool has_ranges = false;
};

void PrintTo(const Kind& kind, std::ostream* out) { *out << kind.name; }

class CrossCheck : public ::testing::TestWithParam<Kind> {};

TEST_P(CrossCheck, NothingIsBothProvedAndRefuted) {
  const Kind& kind = GetParam();
  NetFamily family = kind.family;
  family.max_cells = 6;
  const auto systems = generate::systems(family, kind.shapes, 2);
  int proved = 0;
  int refuted = 0;
  int repaired = 0;
  Tally tally;
  for (int number = 0; number < cases(kind.proves_by_every_method ? 30 : 18); ++number) {
    System system = draw(systems, number).value();
    system.assume_acyclic = system.assume_acyclic || kind.assumes_acyclic;
    for (const Symbol symbol : symbols(system)) {
      if (kind.has_ranges && symbol.parameter_count() > 0) {
        system.ranges[symbol] = Expr::binary(Op::greater_equal, Expr::variable(0), Expr());
      }
    }
    for (int round = 0; round <= added_rules; ++round) {
      const std::string text = print(system);
      SCOPED_TRACE(text);
      const Document document = read_text(text);
      Result tested;
      EXPECT_NO_THROW(tested =
                          tester::test_orders(document, {.cases = 200, .size = 8}, Deadline()));
      Result decided;
      EXPECT_NO_THROW(decided = checked(document));
      proved += decided.verdict == Verdict::proved ? 1 : 0;
      if (tested.verdict == Verdict::refuted || kind.proves_by_every_method) {
        try_each_criterion(document.system, tested.verdict == Verdict::refuted, tally);
      }
      if (!decided.repair.empty()) {
        ++repaired;
        const std::string whole =
            std::accumulate(decided.repair.begin(), decided.repair.end(), text);
        EXPECT_NE(tester::test_orders(read_text(whole), {.cases = 100, .size = 8}, {}).verdict,
                  Verdict::refuted)
            << whole;
      }
      if (tested.verdict != Verdict::refuted) {
        break;
      }
      ++refuted;
      EXPECT_NE(decided.verdict, Verdict::proved)
          << decided.reason << ", but see " << print(tested.witness->start);
      const std::optional<Rule> rule = joining_rule(*tested.witness);
      if (!rule) {
        break;
      }
      system.rules.push_back(*rule);
    }
  }
  EXPECT_GE(proved, 3);
  EXPECT_GE(refuted, 3);
  EXPECT_GE(repaired, kind.shapes.sums || kind.has_ranges ? 0 : 1);
  const System no_rules;
  for (const Method<ConfluenceAnswer>& method : proof_methods(Problem(no_rules, {}))) {
    EXPECT_GE(tally.attempts[method.name], 2) << method.name;
    EXPECT_GE(tally.proofs[method.name], kind.proves_by_every_method ? 1 : 0) << method.name;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, CrossCheck,
    ::testing::Values(
        Kind{"plain", untyped_family(), {}, false, true},
        Kind{"bare_wires_and_loops", untyped_family(), {.bare_wires = true, .loops = true}},
        Kind{"typed", small_typed_family(false)}, Kind{"acyclic", small_typed_family(true)},
        Kind{"acyclic_but_not_kept", small_typed_family(false), {}, true},
        Kind{"loops_ignored", without_loops(untyped_family())},
        Kind{"parameters", family_with_parameters(), {}, false, true},
        Kind{.name = "ranges", .family = family_with_parameters(), .has_ranges = true},
        Kind{"sums", untyped_family(), {.sums = true}},
        Kind{"sums_and_parameters", family_with_parameters(), {.sums = true}}),
    [](const auto& instance) { return instance.param.name; });

/// The two cells of an interaction rule at the given values.
Context instance_of(Symbol a, Symbol b, std::int64_t i, std::int64_t j) {
  const Context pair = active_pair(a, b);
  const std::vector values{Expr::constant(i), Expr::constant(j)};
  return {substitute(pair.net(), values), pair.interface()};
}

// Interaction rules overlap only on whole active pairs, so their concrete instances can be listed.
// A proof must cover each of them, and the witness of a refutation must fork when it is run.
TEST(SymbolicVerdicts, AgreeWithConcreteInstances) {
  constexpr std::int64_t reach = 5;
  const Symbol cell("U", 1, 1);
  const auto systems =
      generate::systems({.symbols = {cell}, .max_cells = 4}, {.interaction_only = true}, 2);
  std::map<Verdict, int> seen;
  for (int number = 0; number < cases(60); ++number) {
    const std::string text = print(draw(systems, number).value());
    SCOPED_TRACE(text);
    const Document document = read_text(text);
    const Result decided = checked(document);
    ++seen[decided.verdict];
    tester::ForkFinder finder(document.system);
    if (decided.verdict == Verdict::proved) {
      for (std::int64_t i = -reach; i <= reach; ++i) {
        for (std::int64_t j = i; j <= reach; ++j) {
          EXPECT_FALSE(finder.survey(instance_of(cell, cell, i, j), 1, Deadline()).fork)
              << i << " and " << j;
        }
      }
    } else if (decided.reason == "two normal forms") {
      const Context& start = decided.witness->start.summands.at(0);
      const tester::Survey survey = finder.survey(start, 64, Deadline());
      EXPECT_TRUE(survey.fork || !survey.ended) << print(decided.witness->start);
    }
  }
  EXPECT_GE(seen[Verdict::proved], 5);
  EXPECT_GE(seen[Verdict::refuted], 5);
}

}  // namespace
}  // namespace joinable::test
