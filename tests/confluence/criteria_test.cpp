// Each criterion on a system where it must fire and on systems where it must not, and the kernel on
// proofs that were tampered with.
#include "checkers/provers/confluence/criteria.hpp"

#include <gtest/gtest.h>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/confluence.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

using evidence::ConfluenceProof;

struct Attempted {
  System system;
  MaybeProof proof;

  /// Whether the kernel accepts the proof after a change.
  template <class Change>
  [[nodiscard]] bool survives(const Change& change) const {
    ConfluenceProof changed = proof.value();
    change(changed);
    try {
      kernel::check_confluence(system, changed, {});
    } catch (const kernel::Rejected&) {
      return false;
    }
    return true;
  }
  [[nodiscard]] bool holds() const {
    return proof && survives([](ConfluenceProof&) {});
  }
};

Attempted attempted(const Prover& prover, const std::string& text, Effort effort = 1) {
  Attempted result{system_of(text)};
  result.proof = prover(Problem(result.system, {}), effort, {});
  return result;
}

constexpr const char* commutative_addition = R"(
    assume acyclic; symbol Z: out; symbol S(in): out; symbol P(in, in): out;
    r ~ P(Z, y) => r ~ y;
    r ~ P(S(x), y) => r ~ S(P(x, y));
    r ~ P(x, y) => r ~ P(y, x);
    r ~ P(P(x, y), z) => r ~ P(x, P(y, z));)";

TEST(Criteria, NoneProvesASystemThatIsNotConfluent) {
  const std::vector<std::string> broken{
      case_text("plain/no-locally-confluent"), case_text("plain/no-two-cycles"),
      case_text("plain/no-associativity-ring"), case_text("prover/no-parity"),
      case_text("sums/no-multiplicity"), case_text("parameters/no-one-value"),
      // Locally confluent, with no cycle: it runs up an infinite ladder.
      R"(r ~ B(x) => r ~ C(S(x)); r ~ C(x) => r ~ B(S(x)); r ~ B(x) => r ~ L, x ~ E;
         r ~ C(x) => r ~ R, x ~ E; E >< S(x) => x ~ E;)",
      // The two ends of a reversible step go different ways.
      string_rules("a>b b>a a>c b>d"),
      // The same through a net with no way out, for which the search modulo adds a rule.
      string_rules("a>b b>a b>e e>b a>c e>d"),
      // A step that can be undone for all values but one, and so cannot be dropped either.
      R"(r ~ A[n] => r ~ B[n]; r ~ B[n] | n != 7 => r ~ A[n]; r ~ A[n] => r ~ C;)",
      // Offsets that trade places, but whose merging depends on their order.
      R"(assume acyclic; symbol S[n](in): out; l ~ S[a](S[b](t)) => l ~ S[b](S[a](t));
         l ~ S[a](S[b](t)) | a <= b => l ~ S[a - b](t);)"};
  for (const std::string& text : broken) {
    const System system = system_of(text);
    const Problem problem(system, {});
    for (const Method<ConfluenceAnswer>& method : proof_methods(problem)) {
      EXPECT_FALSE(method.attempt(1, {})) << method.name << " on " << text;
      if (method.first_effort > 1) {
        EXPECT_FALSE(method.attempt(method.first_effort, {})) << method.name << " on " << text;
      }
    }
  }
}

TEST(Criteria, OneStep) {
  EXPECT_TRUE(attempted(prove_in_one_step, case_text("plain/yes-addition-both-sides")).holds());
  EXPECT_FALSE(attempted(prove_in_one_step, case_text("prover/yes-long-join")).proof);
}

TEST(Criteria, StronglyClosed) {
  const Attempted cycle =
      attempted(prove_strongly_closed, string_rules("s>a s>d a>b b>c c>d d>e e>f f>a"));
  EXPECT_TRUE(cycle.holds());
  EXPECT_FALSE(cycle.survives([](ConfluenceProof& proof) { proof.pairs[0].joins.pop_back(); }));
  EXPECT_FALSE(cycle.survives(
      [](ConfluenceProof& proof) { proof.criterion = evidence::DecreasingDiagrams{}; }));
  EXPECT_FALSE(attempted(prove_strongly_closed, case_text("prover/yes-long-join")).proof);
}

TEST(Criteria, Newman) {
  const Attempted sorting = attempted(prove_by_newman, case_text("prover/yes-sorting"));
  EXPECT_TRUE(sorting.holds());
  EXPECT_FALSE(sorting.survives(
      [](ConfluenceProof& proof) { proof.criterion = evidence::DecreasingDiagrams{}; }));
  EXPECT_FALSE(attempted(prove_by_newman, case_text("plain/yes-addition")).proof);
}

TEST(Criteria, TerminatingSubset) {
  const Attempted subset = attempted(prove_by_terminating_subset,
                                     case_text("prover/yes-long-join") + "x ~ G => x ~ S(G);");
  EXPECT_TRUE(subset.holds());
  EXPECT_FALSE(subset.survives([](ConfluenceProof& proof) {
    auto& criterion = std::get<evidence::TerminatingSubset>(proof.criterion);
    criterion.termination.clear();
  }));
  EXPECT_FALSE(attempted(prove_by_terminating_subset, case_text("sums/yes-vanishing")).proof);
}

TEST(Criteria, Labels) {
  const Attempted eta = attempted(prove_by_labels, case_text("prover/yes-eraser-eta"));
  EXPECT_TRUE(eta.holds());
  EXPECT_FALSE(eta.survives([](ConfluenceProof& proof) {
    for (std::uint32_t& label : std::get<evidence::DecreasingDiagrams>(proof.criterion).labels) {
      label = 100 - label;
    }
  }));
}

TEST(Criteria, ModuloReversibleRules) {
  const Attempted addition = attempted(prove_modulo_reversible, commutative_addition);
  ASSERT_TRUE(addition.holds());
  const auto criterion = [](ConfluenceProof& proof) -> auto& {
    return std::get<evidence::ModuloReversible>(proof.criterion);
  };
  EXPECT_FALSE(addition.survives(
      [&](ConfluenceProof& proof) { criterion(proof).ways_back[1].second.pop_back(); }));
  EXPECT_FALSE(
      addition.survives([&](ConfluenceProof& proof) { criterion(proof).termination.clear(); }));
  EXPECT_FALSE(addition.survives([&](ConfluenceProof& proof) { proof.revisions.clear(); }));
  EXPECT_FALSE(attempted(prove_modulo_reversible, case_text("prover/yes-sorting")).proof);
}

TEST(Criteria, AJoinModuloMayNotStartByGoingBack) {
  // Each pair "joins" if the reversible step is simply undone, yet a has the normal forms c and d.
  const System system = system_of(string_rules("a>b b>a a>c b>d"));
  const Problem problem(system, {});
  const Deadline never;
  PairCloser closer(problem, 0, never);
  const Step a_to_b{0, 0, 0, {{0}}};
  const Step b_to_a{1, 0, 0, {{0}}};
  const evidence::Round round{evidence::Weights{{{Symbol("a", 1), 1}, {Symbol("b", 1), 1}}, 0},
                              {2, 3}};
  const ConfluenceProof proof{{},
                              evidence::ModuloReversible{{{0, {b_to_a}}, {1, {a_to_b}}}, {round}},
                              closer.close_all(closer.any_join()).value()};
  try {
    kernel::check_confluence(system, proof, never);
    FAIL();
  } catch (const kernel::Rejected& rejection) {
    EXPECT_STREQ(rejection.what(), "a critical pair has no join that the criterion allows");
  }
}

TEST(Criteria, DroppingRules) {
  const Attempted fewer = attempted(prove_with_fewer_rules, string_rules("a> b> ab>bbaa ba>ab"));
  ASSERT_TRUE(fewer.holds());
  // A rule may not vouch for itself.
  EXPECT_FALSE(fewer.survives([](ConfluenceProof& proof) {
    proof.revisions[0].dropped.emplace_back(0, evidence::Join{{Step{0, 0, 0, {{0}}}}, {}});
  }));
  EXPECT_FALSE(attempted(prove_with_fewer_rules, case_text("plain/yes-addition")).proof);
}

TEST(Criteria, Shortcuts) {
  const Attempted more =
      attempted(prove_with_shortcuts, string_rules("ff>f f>ff fg>gg gg>fg g>f"), 2);
  ASSERT_TRUE(more.holds());
  EXPECT_FALSE(more.survives(
      [](ConfluenceProof& proof) { proof.revisions[0].added[0].second[0].match.cells[0] = 9; }));
  EXPECT_FALSE(attempted(prove_with_shortcuts, case_text("plain/yes-mll"), 2).proof);
}

TEST(Criteria, Completion) {
  const Attempted completed =
      attempted(prove_by_completion, string_rules("ab>ba ba>ab aa>bb bb>aa"));
  ASSERT_TRUE(completed.holds());
  EXPECT_FALSE(completed.survives(
      [](ConfluenceProof& proof) { proof.revisions[0].dropped[0].second = {}; }));
}

TEST(Criteria, CompletionInLayers) {
  // Every word of two letters ends as ba, which no terminating rule can say of longer words.
  const Attempted layered = attempted(prove_by_completion, string_rules("aa>ba ab>aa bb>ab ab>bb"));
  ASSERT_TRUE(layered.holds());
  const auto labels = [](ConfluenceProof& proof) -> auto& {
    return std::get<evidence::TerminatingSubset>(proof.criterion).labels;
  };
  EXPECT_FALSE(layered.survives([&](ConfluenceProof& proof) { labels(proof).front() = 0; }));
  EXPECT_FALSE(layered.survives([&](ConfluenceProof& proof) { labels(proof).back() = 5; }));
}

TEST(Criteria, WithParametersNeedAWayBackForEveryCase) {
  const Attempted offsets = attempted(prove_modulo_reversible, case_text("data/commuting-offsets"));
  ASSERT_TRUE(offsets.holds());
  EXPECT_FALSE(offsets.survives([](ConfluenceProof& proof) {
    auto& criterion = std::get<evidence::ModuloReversible>(proof.criterion);
    criterion.ways_back.pop_back();
    criterion.branches.pop_back();
  }));
  // Narrowed to one value, the derived rule no longer gives the step that the joins need.
  EXPECT_FALSE(offsets.survives([](ConfluenceProof& proof) {
    proof.revisions[0].guards = {same_value(Expr::variable(0), Expr::constant(1))};
  }));
  EXPECT_FALSE(offsets.survives(
      [](ConfluenceProof& proof) { proof.revisions[0].guards = {Expr::variable(9)}; }));
}

TEST(Criteria, WithParametersDropARuleOnlyIfEveryBranchJoins) {
  const std::string rules = "r ~ A[n] => r ~ B[n]; r ~ A[n] | n > 0 => r ~ B[n] | _ => r ~ C[n];";
  const Attempted fewer =
      attempted(prove_with_fewer_rules, rules + "r ~ C[n] | n <= 0 => r ~ B[n];");
  ASSERT_TRUE(fewer.holds());
  EXPECT_FALSE(fewer.survives([](ConfluenceProof& proof) {
    proof.revisions[0].dropped.pop_back();
    proof.revisions[0].branches.pop_back();
  }));
  EXPECT_FALSE(fewer.survives([](ConfluenceProof& proof) { proof.revisions[0].branches[0] = 2; }));
  // The same steps leave one value out here.
  const Attempted gap{system_of(rules + "r ~ C[n] | n <= 0 && n != -5 => r ~ B[n];"), fewer.proof};
  EXPECT_FALSE(gap.holds());
  EXPECT_FALSE(prove_with_fewer_rules(Problem(gap.system, {}), 1, {}));
}

TEST(Criteria, ThatDoNotHoldForSumsAreRejected) {
  const Attempted sum = attempted(prove_in_one_step, case_text("sums/yes-symmetric-sum"));
  EXPECT_TRUE(sum.holds());
  EXPECT_FALSE(
      sum.survives([](ConfluenceProof& proof) { proof.criterion = evidence::StronglyClosed{}; }));
}

TEST(Criteria, AStepInEachSummandIsOneStepButTwoInOneAreNot) {
  const std::string rules = "x ~ Start => x ~ A + x ~ A; x ~ A => x ~ B; x ~ B => x ~ C;";
  EXPECT_TRUE(attempted(prove_in_one_step, rules + "x ~ Start => x ~ B + x ~ B;").holds());
  const Attempted longer = attempted(prove_by_labels, rules + "x ~ Start => x ~ C + x ~ A;");
  EXPECT_TRUE(attempted(prove_by_newman, rules + "x ~ Start => x ~ C + x ~ C;").holds());
  EXPECT_TRUE(longer.holds());
  EXPECT_FALSE(longer.survives(
      [](ConfluenceProof& proof) { proof.criterion = evidence::DecreasingDiagrams{}; }));
}

TEST(Criteria, HoldOnASetOfNetsInWhichSomePeaksCannotOccur) {
  const System system = system_of(
      "r ~ N[n] => r ~ Done; r ~ N[n] | n > 0 => r ~ Done | _ => r ~ Lost;"
      "r ~ Bad => r ~ Done; r ~ Bad => r ~ Lost;");
  const auto without_bad_and = [](const Expr& condition) {
    return [condition](const Context& peak) {
      return peak.net().cells()[0].symbol.name() == "Bad" ? Expr() : condition;
    };
  };
  const auto positive = without_bad_and(Expr::binary(Op::greater, Expr::variable(0), Expr()));
  const auto any_value = without_bad_and(Expr::constant(1));
  const ConfluenceProof proof =
      prove_confluence(Problem(system, {}, positive), {}, {}, 0).answer.value();
  EXPECT_NO_THROW(kernel::check_confluence(system, proof, {}, positive));
  EXPECT_THROW(kernel::check_confluence(system, proof, {}, any_value), kernel::Rejected);
  EXPECT_THROW(kernel::check_confluence(system, proof, {}), kernel::Rejected);
  EXPECT_FALSE(prove_confluence(Problem(system, {}, any_value), {}, {}, 1).answer);
}

TEST(Parameters, AProofMustCoverEveryCase) {
  const Attempted split = attempted(prove_in_one_step, case_text("parameters/yes-case-split"));
  ASSERT_TRUE(split.holds());
  EXPECT_FALSE(split.survives([](ConfluenceProof& proof) { proof.pairs[0].joins.resize(1); }));
}

TEST(Parameters, MayNeedADifferentIsomorphismForDifferentValues) {
  const std::string first = "S[i, j] ~ T => N[i] ~ E, N[j] ~ E, w ~ R[i](R[j](w));";
  EXPECT_TRUE(attempted(prove_in_one_step,
                        first + "S[i, j] ~ T => N[j] ~ E, N[i] ~ E, w ~ R[j + 0](R[i](w));")
                  .holds());
  EXPECT_FALSE(
      attempted(prove_in_one_step, first + "S[i, j] ~ T => N[i] ~ E, N[i] ~ E, w ~ R[j](R[i](w));")
          .proof);
}

}  // namespace
}  // namespace joinable::testing_support
