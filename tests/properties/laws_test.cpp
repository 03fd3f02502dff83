#include "joinable/laws.hpp"

#include <gtest/gtest.h>

#include "tests/properties/families.hpp"

namespace joinable::test {
namespace {

class Laws : public ::testing::TestWithParam<std::size_t> {};

TEST_P(Laws, HoldsAndMeetsItsCasesOfNote) {
  const Law& law = laws()[GetParam()];
  std::map<std::string, int> seen;
  std::uint64_t seed = 0;
  for (const NetFamily& family : all_families()) {
    const LawOutcome outcome = try_law(law, family, ++seed, cases(100));
    ASSERT_TRUE(outcome.passed) << outcome.report;
    for (const auto& [tag, count] : outcome.seen) {
      seen[tag] += count;
    }
  }
  ASSERT_FALSE(law.cases_of_note.empty());
  for (const std::string& tag : law.cases_of_note) {
    EXPECT_GE(seen[tag], 3) << tag;
  }
}

INSTANTIATE_TEST_SUITE_P(All, Laws, ::testing::Range<std::size_t>(0, laws().size()),
                         [](const auto& instance) { return laws()[instance.param].name; });

TEST(FalseLaw, FailsWithAShrunkCounterexample) {
  const Law law{"no_net_has_a_loop", {}, [](const NetFamily& family) {
                  if (!(*generate::nets(family)).loops().empty()) {
                    throw Error("a loop");
                  }
                }};
  const LawOutcome outcome = try_law(law, untyped_family());
  EXPECT_FALSE(outcome.passed);
  EXPECT_NE(outcome.report.find("wires ("), std::string::npos) << outcome.report;
  EXPECT_EQ(outcome.report.find("cells"), std::string::npos) << outcome.report;
}

TEST(LawsPage, NamesEveryLaw) {
  const std::string page = load_file(JOINABLE_SOURCE_DIR "/docs/laws.md");
  for (const Law& law : laws()) {
    EXPECT_NE(page.find('`' + law.name + '`'), std::string::npos) << law.name;
  }
}

}  // namespace
}  // namespace joinable::test
