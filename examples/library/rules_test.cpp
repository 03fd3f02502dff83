// Holds a rule table to its claims from GoogleTest. A failure prints the counterexample.
#include <gtest/gtest.h>

#include <joinable/check.hpp>
#include <vector>

namespace {

testing::AssertionResult is_proved(const joinable::Answer& answer) {
  if (answer.verdict == joinable::Verdict::proved) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << '\n' << joinable::explain(answer);
}

/// A slip: adding zero should give the other operand, and this throws it away.
joinable::Document with_shortcut() {
  return joinable::read_text(R"(
    include "addition.inet";
    rule shortcut: x ~ Add(r, Z) => r ~ Z, x ~ Era;
  )");
}

TEST(Addition, MeetsItsClaimsWithACertificate) {
  const joinable::Document file = joinable::read_file("addition.inet");
  std::vector<joinable::Answer> answers;
  for (const joinable::Claim& claim : file.claims) {
    answers.push_back(joinable::check(file, claim, {.timeout_seconds = 10}));
    EXPECT_TRUE(is_proved(answers.back()));
  }
  const auto replayed = joinable::replay_certificate(joinable::write_certificate(file, answers));
  EXPECT_TRUE(is_proved(replayed.at(0).answers.at(0)));
}

TEST(Addition, GivesTheCounterexampleToAShortcutAsNets) {
  const joinable::Answer answer = joinable::check_confluence(with_shortcut().system);
  ASSERT_EQ(answer.verdict, joinable::Verdict::refuted);
  EXPECT_EQ(answer.reason, joinable::Reason::divergence);
  EXPECT_FALSE(
      joinable::equal(answer.witness->left.back().result, answer.witness->right.back().result));
}

// This one fails. Run it with --gtest_also_run_disabled_tests to see how.
TEST(Addition, DISABLED_IsConfluentWithAShortcut) {
  EXPECT_TRUE(is_proved(joinable::check_confluence(with_shortcut().system)));
}

}  // namespace
