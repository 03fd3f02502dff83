// Files that carry their answers: `yes-*` is confluent, `no-*` and `*-broken` are not, and every
// assertion holds. Each verdict also goes through a certificate.
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/closer.hpp"
#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/smt/solver.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

std::vector<std::string> files_with_answers() {
  std::vector<std::string> files;
  for (const std::string folder :
       {"tests/cases/plain", "tests/cases/parameters", "tests/cases/sums", "tests/cases/prover",
        "tests/cases/claims", "tests/cases/data", "tests/cases/tables", "tests/cases/languages",
        "tests/cases/faults", "examples"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
      if (entry.is_regular_file()) {
        files.push_back(folder + "/" + entry.path().filename().string());
      }
    }
  }
  std::ranges::sort(files);
  return files;
}

class FileWithAnswer : public testing::TestWithParam<std::string> {};

TEST_P(FileWithAnswer, GetsItAndReplays) {
  const bool broken =
      GetParam().find("/no-") != std::string::npos || GetParam().ends_with("-broken.inet");
  const Document document = read_file(source_path(GetParam()));
  DecidedDocument decided{&document};
  std::vector<Verdict> verdicts;
  for (const Claim& claim : document.claims) {
    const Result result =
        describe(document, claim,
                 decided.decisions.emplace_back(decide(document, claim, {.timeout_seconds = 600})));
    verdicts.push_back(result.verdict);
    if (!broken || claim.kind == ClaimKind::confluent) {
      EXPECT_EQ(result.verdict, broken ? Verdict::refuted : Verdict::proved)
          << claim.text << ": " << result.reason;
    }
    if (result.witness) {
      EXPECT_FALSE(equal(read_net(print(end_of(*result.witness, result.witness->left))),
                         read_net(print(end_of(*result.witness, result.witness->right)))));
    }
  }
  std::vector<Verdict> replayed;
  const auto documents = replay_decisions("saved.json", certify({decided}), {});
  std::ranges::transform(documents.at(0).decisions, std::back_inserter(replayed),
                         &Decision::verdict);
  EXPECT_EQ(replayed, verdicts);
}

INSTANTIATE_TEST_SUITE_P(All, FileWithAnswer, testing::ValuesIn(files_with_answers()),
                         [](const auto& file) {
                           std::string name = file.param.substr(0, file.param.rfind('.'));
                           std::ranges::replace_if(
                               name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

Result result_of_case(const std::string& name, const CheckOptions& options = {}) {
  const Document document = read_file(source_path("tests/cases/" + name + ".inet"));
  return testing_support::checked(document, document.claims.at(0), options).result;
}

TEST(Counterexamples, KeepTheUsersNamesAndSayWhen) {
  const Diagram witness = result_of_case("parameters/no-tie").witness.value();
  EXPECT_EQ(print(witness.start), "Bid[0](x) ~ Bid[0](y)");
  EXPECT_EQ(witness.condition, "i == j");
  EXPECT_EQ(witness.right.at(0).note, "cells swapped");
  EXPECT_EQ(result_of_case("parameters/no-one-value").witness.value().condition, "n == 1000003");
}

TEST(Counterexamples, PreferANetWithoutARing) {
  // Two cells in a ring fail too.
  const Result result = decision_on("x ~ A(A(y)) => x ~ B(C(y)); x ~ B(y) => x ~ D(y);").result;
  EXPECT_EQ(print(result.witness.value().start), "x ~ A(A(A(y)))");
}

TEST(Verdicts, AreTheSameForAnyNumberOfJobs) {
  for (const char* name : {"prover/yes-eraser-eta", "prover/no-parity", "prover/yes-sorting"}) {
    const Document document = read_file(source_path(std::string("tests/cases/") + name + ".inet"));
    const auto certificate = [&](unsigned jobs) {
      return certify({{&document, {decide(document, document.claims[0], {.jobs = jobs})}}});
    };
    EXPECT_EQ(certificate(1), certificate(4)) << name;
  }
}

TEST(Verdicts, StartNoSolverWhereNoneIsNeeded) {
  const std::size_t before = smt::Solver::started();
  EXPECT_EQ(result_of_case("plain/yes-addition-both-sides").verdict, Verdict::proved);
  EXPECT_EQ(result_of_case("plain/no-erase-shortcut").verdict, Verdict::refuted);
  EXPECT_EQ(smt::Solver::started(), before);
}

TEST(Verdicts, AreUnknownWhereJoinsCoverOnlySomeValues) {
  // Whether these meet for all n is the Collatz problem.
  const std::string collatz = R"(
      r ~ Start[n] | n > 0 => r ~ N[n];
      r ~ Start[n] | n > 0 => r ~ N[1];
      r ~ N[n] | n <= 1 => r ~ Done | n % 2 == 0 => r ~ N[n / 2] | _ => r ~ N[3 * n + 1];)";
  const System system = system_of(collatz);
  const Problem problem(system, {});
  const Deadline never;
  PairCloser closer(problem, 0, never);
  const Closing closing = closer.close(problem.pairs().at(0), closer.any_join());
  EXPECT_FALSE(closing.complete);
  EXPECT_GE(closing.joins.size(), 5);
}

TEST(Verdicts, NameTheTimeLimitThatStoppedThem) {
  const Result result = result_of_case("plain/yes-addition-both-sides", {.timeout_seconds = 1e-9});
  EXPECT_EQ(result.verdict, Verdict::unknown);
  EXPECT_EQ(result.reason, "stopped at the time limit of 1e-09 s");
}

TEST(Verdicts, AreNeverProvedForALeftSideWithABareWire) {
  // No two left sides share a cell, yet the first rule can pull the active pair apart for good.
  const auto decision = decision_on("Token ~ Bag, x ~ y => x ~ Stop(y); A(x) >< B => x ~ C;",
                                    {.timeout_seconds = 20});
  EXPECT_EQ(decision.result.verdict, Verdict::refuted);
}

TEST(Verdicts, AreRefutedButNotProvedFromTheFirstOfTooManyPairs) {
  std::string different;
  std::string alike;
  for (int i = 0; i < 150; ++i) {
    different += "A(x) >< B => x ~ R" + std::to_string(i) + ";";
    alike += "A(x) >< B => x ~ R;";
  }
  const Result result = decision_on(different, {.show_pairs = true, .most_pairs = 3}).result;
  EXPECT_EQ(result.verdict, Verdict::refuted);
  EXPECT_EQ(result.pairs.size(), 3);

  // The only pair that fails is the last of more than 11,000.
  const std::string late = alike + "C(x) >< D => x ~ R; C(x) >< D => x ~ S;";
  const System system = system_of(late);
  EXPECT_THROW(Problem(system, {}, {}, 1000), LimitError);
  EXPECT_TRUE(proof_methods(Problem::with_first_pairs(system, {}, 1000)).empty());
  const Result found = decision_on(late, {.show_pairs = true, .most_pairs = 2}).result;
  EXPECT_EQ(found.verdict, Verdict::refuted);
  EXPECT_EQ(found.pairs.at(1).status, PairStatus::apart);
}

TEST(Verdicts, NameTheRuleThatMakesCycles) {
  const Result result = decision_on(
                            "assume acyclic; symbol Z: out; symbol E: in; symbol S(in): out;"
                            "rule link: r ~ Z, E ~ x => r ~ S(x); assert not confluent;")
                            .result;
  ASSERT_EQ(result.verdict, Verdict::proved);
  EXPECT_TRUE(result.details.back().text.starts_with("rule link can turn"));
}

TEST(Verdicts, DoNotSayThatARuleOnRingsMakesCycles) {
  const Result result =
      decision_on(
          "assume acyclic; symbol Z: out; symbol S(in): out; rule ring: w ~ S(w) => w ~ S(S(w));"
          "x ~ Z => x ~ S(Z);")
          .result;
  ASSERT_EQ(result.verdict, Verdict::proved);
  EXPECT_TRUE(result.details.back().text.starts_with("rule ring applies to no acyclic net"));
}

TEST(Pairs, AreListedWithTheirCases) {
  const Result result = result_of_case("parameters/yes-case-split", {.show_pairs = true});
  ASSERT_EQ(result.pairs.size(), 1);
  EXPECT_EQ(result.pairs[0].status, PairStatus::joined);
  EXPECT_GE(result.pairs[0].cases.size(), 2);
  const Result broken = result_of_case("plain/no-amb", {.show_pairs = true});
  ASSERT_EQ(broken.pairs.size(), 1);
  EXPECT_EQ(broken.pairs[0].status, PairStatus::apart);
}

TEST(Loops, SayWhenTheCopyHasOtherParameters) {
  const auto end_of_loop = [](const std::string& rule) {
    return decision_on(rule + "assert terminating;").result.derivation.value().left_end;
  };
  EXPECT_EQ(end_of_loop("r ~ N[n] => r ~ S(N[n]);"), "which contains the start net");
  EXPECT_EQ(end_of_loop("r ~ N[n] => r ~ N[n + 1];"),
            "which contains the start net but for parameters that no step tests");
}

TEST(Claims, OnReductionGoBeyondASearchOfAllReducts) {
  // Thirty independent steps make a billion reducts.
  std::string start = "net start = x0 ~ A";
  std::string end = "net end = x0 ~ B";
  for (int i = 1; i < 30; ++i) {
    start += ", x" + std::to_string(i) + " ~ A";
    end += ", x" + std::to_string(i) + (i < 29 ? " ~ B" : " ~ ");
  }
  const std::string rules = "x ~ A => x ~ B;" + start + ";" + end;
  EXPECT_EQ(decision_on(rules + "B; assert reduces start end;").result.verdict, Verdict::proved);
  EXPECT_EQ(decision_on(rules + "C; assert joinable start end;").result.verdict, Verdict::refuted);
}

TEST(Claims, OnReductionRespectFreePortsAndInfiniteReducts) {
  const std::string file = "x ~ G => x ~ S(S(G)); net a = x ~ G; net b = x ~ S(G); net c = y ~ G;";
  EXPECT_EQ(decision_on(file + "assert reduces a b;").result.verdict, Verdict::refuted);
  EXPECT_EQ(decision_on(file + "assert not joinable a b;").result.verdict, Verdict::proved);
  EXPECT_EQ(decision_on(file + "assert joinable a c;").result.reason,
            "the nets have different free ports");
}

}  // namespace
}  // namespace joinable::testing_support
