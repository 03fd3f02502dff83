// The kernel rejects evidence about transforms that was tampered with.
#include <gtest/gtest.h>

#include <numeric>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/kernel/transforms/transforms.hpp"
#include "tests/support/rounds.hpp"

namespace joinable {
namespace transform_kernel {
namespace {

using evidence::BrokenProgram;
using evidence::PairClosing;
using evidence::SoundTransform;

template <class Finding>
Finding found_for(const Document& document, const Claim& claim) {
  const auto decision = testing_support::checked_for_rounds(document, claim, 3);
  if (!decision.evidence) {
    throw std::runtime_error("no verdict on " + claim.text);
  }
  return std::get<Finding>(std::get<evidence::OnTransform>(decision.evidence->value).finding);
}

/// The reason for the rejection, or nothing.
template <class Finding>
std::string objection(const Document& document, const Claim& claim, const Finding& finding) {
  try {
    kernel::check_transform(document, claim, {finding}, {});
    return "";
  } catch (const kernel::Rejected& rejection) {
    return rejection.what();
  }
}

testing::AssertionResult says(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos ? testing::AssertionSuccess()
                                              : testing::AssertionFailure() << '"' << text << '"';
}

Document case_file(const std::string& name) {
  return read_file(JOINABLE_SOURCE_DIR "/tests/cases/transforms/" + name);
}

const Claim& claim_of(const Document& document, const std::string& text) {
  return *std::ranges::find(document.claims, text, &Claim::text);
}

/// For a document with one transform and no critical pairs: that transform as the one law.
SoundTransform by_its_own_law(const Document& document) {
  const evidence::Law law = kernel::laws_of(document.system, document.transforms[0])[0];
  std::vector<std::uint32_t> cells(law.left.net().cells().size());
  std::iota(cells.begin(), cells.end(), 0);
  const PairClosing closing{{{{}, {{1, cells}}}}};
  return {.proofs = {{.simulations = {{{law}}}, .goals = {{closing}}}}};
}

TEST(TransformKernel, RejectsTwoReplacementsInARow) {
  const Document document = read_text(R"(
    values T; Id(r) >< T => r ~ T;
    transform t: x ~ Id(Id(Id(Id(r)))) => x ~ r;
    transform two: x ~ Id(Id(r)) => x ~ r;
    assert sound t; assert sound two;)");
  auto proof = found_for<SoundTransform>(document, document.claims[1]);
  proof.proofs[0].transform = 0;
  const evidence::Law law = proof.proofs[0].simulations[0].laws.at(0);
  // The cells of the transform are numbered from x inward.
  const Net& left = law.left.net();
  const bool outer_first = left.is_free(left.peer(left.cells()[0].ports[0]));
  const auto at = [&](std::uint32_t outer, std::uint32_t inner) {
    return evidence::Replacement{
        2, outer_first ? std::vector{outer, inner} : std::vector{inner, outer}};
  };
  const auto with = [&](std::vector<evidence::Phase> phases) {
    proof.proofs[0].goals = {{PairClosing{std::move(phases)}}};
    return objection(document, document.claims[0], proof);
  };
  EXPECT_EQ(with({{{}, {at(0, 1), at(2, 3)}}}), "");
  EXPECT_TRUE(says(with({{{}, {at(0, 1)}}, {{}, {at(0, 1)}}}), "twice in a row"));
  // The outer two cells meet only once the inner two are gone.
  EXPECT_TRUE(says(with({{{}, {at(1, 2), at(0, 3)}}}), "does not occur"));
  EXPECT_TRUE(says(with({{{}, {at(0, 1), at(1, 2)}}}), "share a cell"));
}

TEST(TransformKernel, RejectsEachDroppedOverlap) {
  const Document document = read_text(R"(
    values A;
    Node(a, b) >< Node(c, d) => annihilate; Copy(a, b) >< Copy(c, d) => annihilate;
    Node(a, b) >< Copy(c, d) => commute; Node(a, b) >< A => commute; Copy(a, b) >< A => commute;
    transform t: x ~ Node(Copy(a, b), Copy(c, d)) => x ~ Copy(Node(a, c), Node(b, d));
    assert sound t;)");
  const auto proof = found_for<SoundTransform>(document, document.claims[0]);
  const auto& overlaps = proof.proofs[0].simulations.back().overlaps;
  EXPECT_TRUE(std::ranges::any_of(
      overlaps, [](const auto& entry) { return entry.first.placements.size() == 2; }));
  for (std::ptrdiff_t i = 0; i < std::ssize(overlaps); ++i) {
    SoundTransform forged = proof;
    auto& kept = forged.proofs[0].simulations.back().overlaps;
    kept.begin()[i].second.clear();
    EXPECT_TRUE(says(objection(document, document.claims[0], forged), "does not close"));
    kept.erase(kept.begin() + i);
    EXPECT_TRUE(says(objection(document, document.claims[0], forged), "is missing"));
  }
}

TEST(TransformKernel, RejectsALawInsideAValue) {
  const auto with = [](const std::string& text) {
    const Document document = read_text(text + "assert sound t;");
    return objection(document, document.claims[0], by_its_own_law(document));
  };
  EXPECT_EQ(with("values B; transform t: x ~ A => x ~ B;"), "");
  EXPECT_TRUE(says(with("values A, B; transform t: x ~ A => x ~ B;"), "inside a value"));
  EXPECT_TRUE(says(with("values A, S; transform t: x ~ S(S(y)), z ~ G => x ~ y, z ~ A;"),
                   "inside a value"));
  EXPECT_TRUE(says(with("values A(); transform t: x ~ y, z ~ G => x ~ G, y ~ z;"), "bare wire"));
}

TEST(TransformKernel, AsksForAnOverlapOnlyIfAValueCanWaitForIt) {
  const auto with = [](const std::string& transform) {
    const Document document = read_text(
        "values A, S(x); F(r) >< A => r ~ A; transform t: " + transform + "; assert sound t;");
    return objection(document, document.claims[0], by_its_own_law(document));
  };
  EXPECT_EQ(with("x ~ F(w), y ~ Hold(w) => x ~ y"), "");
  EXPECT_TRUE(says(with("x ~ F(w), y ~ S(w) => x ~ y"), "is missing"));
  EXPECT_TRUE(says(with("x ~ F(Hold(y)) => x ~ y"), "is missing"));
}

TEST(TransformKernel, RejectsAWireLawThatNoCellPasses) {
  const Document document = read_text(R"(
    symbol A: out; symbol Stop(out): in; values A; transform t: x ~ r => x ~ Stop(r); assert sound t;)");
  const PairClosing removal{{}, {{}, {{1, {0}}}}};
  const PairClosing behind_the_cell{{}, {{}, {{1, {1}}}}};
  SoundTransform proof{
      .proofs = {{.wire_laws = {{kernel::laws_of(document.system, document.transforms[0])[0]}},
                  .goals = {{removal}}}}};
  EXPECT_TRUE(says(objection(document, document.claims[0], proof), "passage of a cell is missing"));
  proof.proofs[0].wire_laws[0].passages = {{document.values[0], {behind_the_cell}}};
  EXPECT_TRUE(says(objection(document, document.claims[0], proof), "does not pass"));
}

TEST(TransformKernel, RejectsLemmasThatAreNotProvedOrComeTooEarly) {
  const Document document = case_file("members.inet");
  const Claim& claim = claim_of(document, "sound add_zero");
  const auto proof = found_for<SoundTransform>(document, claim);
  ASSERT_EQ(proof.proofs.size(), 2U);
  SoundTransform forged = proof;
  forged.proofs.erase(forged.proofs.begin());
  EXPECT_TRUE(says(objection(document, claim, forged), "not yet proved"));

  evidence::TransformProof slower = proof.proofs[0];
  slower.simulations.back().overlaps.at(0).second.at(0).right.steps.resize(2);
  const std::vector<bool> none(document.transforms.size());
  EXPECT_TRUE(kernel::adds_no_steps(document, proof.proofs[0], none));
  EXPECT_FALSE(kernel::adds_no_steps(document, slower, none));
}

TEST(TransformKernel, RejectsProofsThatLeaveCasesOrHypothesesOut) {
  const Document members = case_file("members.inet");
  const Claim& from = claim_of(members, "sound succ_pred from guarded");
  auto under_invariant = found_for<SoundTransform>(members, from);
  EXPECT_NE(
      objection(members, claim_of(members, "not sound succ_pred from unguarded"), under_invariant),
      "");
  under_invariant.invariant.reset();
  EXPECT_TRUE(says(objection(members, from, under_invariant), "does not close"));

  const Claim& share = claim_of(members, "sound share");
  auto by_induction = found_for<SoundTransform>(members, share);
  by_induction.proofs.back().goals.pop_back();
  EXPECT_TRUE(says(objection(members, share, by_induction), "for each goal"));

  const Document integers = case_file("integers.inet");
  const Claim& cancel = claim_of(integers, "sound cancel");
  auto by_cases = found_for<SoundTransform>(integers, cancel);
  by_cases.proofs[0].simulations.back().overlaps.at(0).second.resize(1);
  EXPECT_TRUE(says(objection(integers, cancel, by_cases), "does not close"));

  const Document choice = read_text(
      "values A; F(r) >< A => r ~ A; F(r) >< A => r ~ B; transform t: x ~ G => x ~ H; assert sound "
      "t;");
  EXPECT_TRUE(says(objection(choice, choice.claims[0], by_its_own_law(choice)), "critical pair"));
}

TEST(TransformKernel, TriesEveryReductOfAFiniteFamily) {
  const auto file = [](const std::string& member) {
    return read_text(
        "values Z, S; Pred(r) >< Z => r ~ Z; Pred(r) >< S(x) => r ~ x;"
        "Dec(r) >< S(x) => x ~ Pred(w), r ~ S(w);"
        "transform t: x ~ Pred(w), r ~ S(w) => x ~ r;"
        "family f(r) = " +
        member + " ~ Dec(r); assert sound t from f;");
  };
  const Document safe = file("S(S(Z))");
  const Document unsafe = file("S(Z)");
  evidence::EveryProgram every{{{{{}}, {Member{{0}}}}}, 3};
  EXPECT_EQ(objection(safe, safe.claims[0], every), "");
  EXPECT_TRUE(says(objection(unsafe, unsafe.claims[0], every), "not shown to keep"));
  every.reducts = 2;
  EXPECT_TRUE(says(objection(safe, safe.claims[0], every), "more reducts"));
  every = {{{{{}}, {}}}, 3};
  EXPECT_NE(objection(unsafe, unsafe.claims[0], every), "");
}

TEST(TransformKernel, AnIgnoredLoopDoesNotKeepATransformFromMatching) {
  const Document document = read_text(R"(
    ignore loops; values A, B; Id(r) >< A => r ~ A; net p = Id(r) ~ A;
    transform t: l ~ l, x ~ A => x ~ B;
    assert sound t from p; assert sound t;)");
  const evidence::EveryProgram every{{{{{}}, {Member{{0}}}}}, 2};
  EXPECT_TRUE(says(objection(document, document.claims[0], every), "not shown to keep"));
  for (const Claim& claim : document.claims) {
    EXPECT_EQ(testing_support::checked_for_rounds(document, claim, 1).verdict, Verdict::refuted);
  }
}

TEST(TransformKernel, RejectsProgramsThatAreNotBroken) {
  const Document document = case_file("members.inet");
  const Claim& claim = claim_of(document, "not sound succ_pred from unguarded");
  const auto broken = found_for<BrokenProgram>(document, claim);
  EXPECT_NE(objection(document, claim_of(document, "sound succ_pred from guarded"), broken), "");
  BrokenProgram forged = broken;
  forged.before.clear();
  EXPECT_TRUE(says(objection(document, claim, forged), "does not give a value"));

  const std::string rules = "values A, B(); F(r) >< A => r ~ A; transform t: x ~ F(r) => x ~ G(r);";
  const Document wrong = read_text(rules + "G(r) >< A => r ~ B;");
  const Document right = read_text(rules + "G(r) >< A => r ~ A;");
  const auto changed = found_for<BrokenProgram>(wrong, wrong.claims.back());
  EXPECT_TRUE(says(objection(right, right.claims.back(), changed), "not shown to lose"));
}

}  // namespace
}  // namespace transform_kernel
}  // namespace joinable
