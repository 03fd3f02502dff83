// Making members: by size, at random and by shrinking, on graphs and in the kernel.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "checkers/kernel/members/member_nets.hpp"
#include "lib/families/enumeration.hpp"
#include "properties/sampling/members.hpp"
#include "properties/shrinking/members.hpp"
#include "tests/properties/families.hpp"

namespace joinable::families {
namespace {

Document with_rule(const std::string& text) { return read_text("A >< B => ;\n" + text); }

/// The numbers of cells of the members of the first family, in the order in which they come.
std::vector<Index> member_sizes(const std::string& text, const MemberLimits& limits = {}) {
  const Grammar grammar(with_rule(text), 0);
  std::vector<Index> sizes;
  EXPECT_TRUE(for_each_member(grammar, limits, [&](const Member& member) {
    sizes.push_back(grammar.graph(member).cell_count());
    return sizes.size() < 1000;
  }));
  return sizes;
}

TEST(Enumeration, GivesEachTreeOnceBySize) {
  const std::vector<Index> sizes =
      member_sizes("family t(r) = @fork ~ r | r ~ L; family fork(r) = r ~ N(@t, @t);", {11});
  EXPECT_TRUE(std::ranges::is_sorted(sizes));
  const std::vector catalan{1, 1, 2, 5, 14, 42};
  for (Index forks = 0; forks < catalan.size(); ++forks) {
    EXPECT_EQ(std::ranges::count(sizes, 2 * forks + 1), catalan[forks]);
  }
}

TEST(Enumeration, EndsOnFiniteFamiliesAndUnitCycles) {
  EXPECT_EQ(member_sizes("family a(r) = r ~ P(@b, @b); family b(r) = r ~ S(Z) | r ~ Z;"),
            (std::vector<Index>{3, 4, 4, 5}));
  EXPECT_EQ(member_sizes("family a(r) = @b ~ r | r ~ S(Z); family b(r) = @a ~ r | r ~ Z;"),
            (std::vector<Index>{1, 2}));
  EXPECT_EQ(member_sizes("family a(x, y) = @a(x) ~ y | x ~ Z, y ~ E;"), (std::vector<Index>{2, 2}));
  const std::vector<Index> sizes = member_sizes("family a(r) = @a ~ r | r ~ S(@a) | r ~ Z;", {4});
  EXPECT_EQ(std::set(sizes.begin(), sizes.end()), (std::set<Index>{1, 2, 3, 4}));
}

TEST(Grammar, TellsWhetherSizesAreBounded) {
  const auto is_bounded = [](const char* text) { return Grammar(with_rule(text), 0).is_bounded(); };
  EXPECT_TRUE(is_bounded("family a(r) = @a ~ r | r ~ S(@b); family b(r) = r ~ Z;"));
  EXPECT_FALSE(is_bounded("family a(r) = r ~ S(@b); family b(r) = @a ~ r | r ~ Z;"));
  EXPECT_FALSE(is_bounded("family a(x, y) = x ~ S(y) | x ~ @a(@a(y));"));
}

/// Wires pass through nonterminals and close into loops, and ranges are narrow.
constexpr const char* intricate = R"(
  assume K[a, b]: a > 1000 && b > a && b % 7 == 3;
  family net(r) = r ~ P(@net, @path(@net)) | r ~ K[_, _] | l ~ @path(l), r ~ K[1001, _];
  family path(a, b) = a ~ b | b ~ @path(@path(a)) | a ~ S[_](b);
)";

TEST(Members, AreTheSameOnGraphsAndInTheKernel) {
  const Document document = with_rule(intricate);
  const Grammar grammar(document, 0);
  std::size_t with_loops = 0;
  const auto compare = [&](const Member& member) {
    const Context net = kernel::member_net(document, 0, member);
    const Context from_graph = to_context(grammar.graph(member));
    EXPECT_EQ(to_context(to_graph(net)).net(), from_graph.net());
    with_loops += net.net().loops().empty() ? 0 : 1;
    return net.net().cells().size();
  };
  for_each_member(grammar, {5, 3}, compare);
  sampling::Dice dice(1);
  std::size_t cells = 0;
  for (int i = 0; i < 50; ++i) {
    const Member member = sampling::random_member(dice, grammar, 20);
    const std::size_t size = compare(member);
    EXPECT_LE(size, 20U);
    cells += size;
    for (const auto& shrink : shrinking::smaller_members(grammar, member)) {
      if (const auto smaller = i < 3 ? shrink() : std::nullopt) {
        compare(*smaller);
      }
    }
  }
  EXPECT_GT(cells, 250U);
  EXPECT_GT(with_loops, 10U);
}

TEST(Members, AreRejectedUnlessTheGrammarMakesThem) {
  const Document document = with_rule(intricate);
  EXPECT_NO_THROW(kernel::member_net(document, 0, {{1}, {1001, 1004}}));
  for (const Member& member : std::vector<Member>{{},
                                                  {{3}, {}},
                                                  {{0}, {}},
                                                  {{1, 1}, {1001, 1004}},
                                                  {{1}, {1001}},
                                                  {{1}, {1001, 1004, 0}},
                                                  {{1}, {1001, 1005}}}) {
    EXPECT_THROW(kernel::member_net(document, 0, member), kernel::Rejected);
  }
}

TEST(MemberGenerator, ShrinksWithinTheFamily) {
  const Document document = with_rule(
      "assume L[n]: n >= 5; family e(r) = r ~ L[_] | r ~ Neg(@e) | r ~ Add(@e, @e);"
      "net one = r ~ L[7];");
  const auto fails = [](const NamedSum& member) {
    return std::ranges::any_of(member.summands.at(0).net().cells(),
                               [](const Cell& cell) { return cell.symbol.name() == "Add"; });
  };
  int failures = 0;
  for (int number = 1; number < 20; ++number) {
    if (const auto node = test::draw(generate::members(document, "e"), number);
        fails(node.value())) {
      EXPECT_EQ(rc::toString(rc::shrinkable::findLocalMin(node, fails).first),
                "r ~ Add(L[5], L[5])");
      ++failures;
    }
  }
  EXPECT_GE(failures, 5);
  EXPECT_EQ(print(test::draw(generate::members(document, "one"), 9).value()), "r ~ L[7]");
  EXPECT_THROW(generate::members(document, "none"), Error);
}

}  // namespace
}  // namespace joinable::families
