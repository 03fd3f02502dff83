// Claims about a family, as far as looking at members decides them.
#include <gtest/gtest.h>

#include <filesystem>

#include "checkers/kernel/claims.hpp"
#include "checkers/kernel/members/conflicts.hpp"
#include "checkers/kernel/members/explored_members.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/provers/members/members.hpp"
#include "checkers/search/frontier.hpp"
#include "tests/properties/families.hpp"
#include "tests/support/deciding.hpp"
#include "tests/support/nets.hpp"

namespace joinable::members {
namespace {

/// The first claim of a document, decided by members alone within a number of rounds.
struct ByMembers {
  Document document;
  std::optional<evidence::Evidence> evidence;
  /// Of the claim without its `not`.
  std::optional<bool> holds;

  explicit ByMembers(const std::string& text, Effort last = 1) : ByMembers(read_text(text), last) {}
  ByMembers(Document given, Effort last) : document(std::move(given)) {
    const auto method = member_method(document, document.claims[0], 0, {});
    for (Effort effort = 0; effort <= last && !evidence; ++effort) {
      evidence = method.attempt(effort, {});
    }
    if (evidence) {
      holds = kernel::check_claim(document, document.claims[0], *evidence, {});
    }
  }

  template <class Kind>
  [[nodiscard]] const Kind& shown() const {
    return std::get<Kind>(std::get<evidence::OnMembers>(evidence.value().value).shows);
  }

  [[nodiscard]] Result result() const {
    return describe(document, document.claims[0],
                    {holds.value() ? Verdict::proved : Verdict::refuted,
                     std::make_shared<evidence::Evidence>(*evidence)});
  }

  [[nodiscard]] bool starts_from(const std::string& net) const {
    return equal(result().program.value(), read_net(net));
  }

  template <class Kind>
  [[nodiscard]] bool rejects(const std::function<void(Kind&)>& tamper) const {
    Kind changed = shown<Kind>();
    tamper(changed);
    try {
      kernel::check_claim(document, document.claims[0], {evidence::OnMembers{changed}}, {});
      return false;
    } catch (const kernel::Rejected&) {
      return true;
    }
  }
};

TEST(ProgramCases, AreProvedWithTheirCertificates) {
  int claims = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(testing_support::source_path("tests/cases/programs"))) {
    SCOPED_TRACE(entry.path());
    const Document document = read_file(entry.path());
    DecidedDocument decided{&document};
    for (const Claim& claim : document.claims) {
      decided.decisions.push_back(decide(document, claim, {}));
    }
    for (const Result& result : testing_support::replayed(certify({decided}))) {
      EXPECT_EQ(result.verdict, Verdict::proved) << result.claim;
      ++claims;
    }
  }
  EXPECT_GE(claims, 16);
}

TEST(Stuck, NamesThePairAndOnlyTheStepsThatLeadToIt) {
  const ByMembers found(
      "Call(a, r) >< Fun(x, b) => a ~ x, r ~ b; Inc(r) >< Lit[n] => r ~ Lit[n + 1];"
      "net p = Inc(aside) ~ Lit[1], Fun(Inc(r), r) ~ Call(Fun(x, x), out); assert stuck from p;");
  EXPECT_EQ(found.holds, true);
  EXPECT_EQ(found.result().cause, "there is no rule for Inc >< Fun");
  EXPECT_EQ(found.shown<evidence::Example>().steps.size(), 1U);
}

TEST(Stuck, IsAPairThatNoStepConsumesInAnyContext) {
  const auto is_stuck = [](const std::string& rules, const std::string& net) {
    return ByMembers(rules + "net p = " + net + "; assert stuck from p;").holds;
  };
  EXPECT_EQ(is_stuck("A(C) >< B => ;", "A(D) ~ B"), false);
  EXPECT_EQ(is_stuck("x ~ A, y ~ B, z ~ C => x ~ y, z ~ C;", "A ~ B"), false);
  EXPECT_EQ(is_stuck("A(K[m]) >< B[n] | m * m == n => ;", "A(r) ~ B[49]"), false);
  EXPECT_EQ(is_stuck("A(K[m]) >< B[n] | m * m == n => ;", "A(r) ~ B[-1]"), true);
  EXPECT_EQ(is_stuck("A[m] >< A[n] | m < n => ;", "A[2] ~ A[1]"), false);
  EXPECT_EQ(is_stuck("A[m] >< A[n] | m < n => ;", "A[1] ~ A[1]"), true);
  EXPECT_EQ(is_stuck("A(r) >< B[n] => r ~ B[1 / n];", "A(r) ~ B[0]"), true);
  // One cell of the pair may be a whole left side.
  EXPECT_EQ(is_stuck("x ~ A => x ~ C; C >< B => ;", "A ~ B"), false);
  EXPECT_EQ(is_stuck("x ~ A => x ~ C; C >< B => ;", "B ~ A"), false);
  EXPECT_EQ(is_stuck("x ~ A => x ~ C;", "A ~ B"), true);
  EXPECT_EQ(is_stuck("x ~ A[n] | n > 0 => x ~ C; C >< A[_] => ;", "A[0] ~ A[1]"), false);
  EXPECT_EQ(is_stuck("x ~ A[n] | n > 0 => x ~ C; C >< A[_] => ;", "A[0] ~ A[0]"), true);
  // The other cells are those of a net that counts, or of a reduct of one.
  const std::string negative = "assume N[n]: n >= 0; A >< B, x ~ N[n] | n < 0 => x ~ N[0];";
  const std::string from_m = negative + "assume M[m]: m >= 0; x ~ M[m] => x ~ N[m];";
  const std::string lowers = "D(r) >< M[m] => r ~ M[m - 1];";
  EXPECT_EQ(is_stuck(negative, "A ~ B"), true);
  EXPECT_EQ(is_stuck(negative + "assume M[m]: m >= 0;" + lowers, "A ~ B"), true);
  EXPECT_EQ(is_stuck(from_m, "A ~ B"), true);
  EXPECT_EQ(is_stuck(from_m + lowers, "A ~ B"), false);
  const std::string cyclic = "symbol A(out): in; symbol B(in): out; A(x) >< B(x) => ;";
  EXPECT_EQ(is_stuck(cyclic, "A(x) ~ B(y)"), false);
  EXPECT_EQ(is_stuck(cyclic + "assume acyclic;", "A(x) ~ B(y)"), true);
  // The pair is there only between two steps, or only in one summand.
  EXPECT_EQ(is_stuck("G >< G => A(D) ~ B; x ~ A(D) => x ~ C; C >< B => ;", "G ~ G"), true);
  EXPECT_EQ(is_stuck("G >< G => A ~ A + A ~ B; A >< A => ;", "G ~ G"), true);
  EXPECT_EQ(is_stuck("G >< G => H ~ H; H >< H => A ~ B; Z >< Z => 0;", "Z ~ Z, G ~ G"), true);
}

TEST(Examples, AreSmallestAlsoWhereOnlyRareValuesMakeThem) {
  const std::string rules =
      "Triple(r) >< N[n] => r ~ N[3 * n + 1]; Test(r) >< N[n] | n != 3703 => r ~ N[0];"
      "family f(r) = r ~ N[_] | @f ~ Triple(Test(r)) | @f ~ Triple(Triple(Triple(Test(r))));";
  EXPECT_TRUE(ByMembers(rules + "assert stuck from f;").starts_from("N[1234] ~ Triple(Test(r))"));
  EXPECT_TRUE(ByMembers(rules +
                        "net goal = Test(x) ~ N[3001]; family g(r) = N[_] ~ Triple(Test(r));"
                        "assert reachable goal from g;")
                  .starts_from("N[1000] ~ Triple(Test(r))"));
}

TEST(Examples, BeyondEnumerationAreFoundAtRandomAndShrunk) {
  const ByMembers found(
      "Count[k](r) >< S(x) | k < 8 => x ~ Count[k + 1](r); Count[k](r) >< Z => r ~ Z;"
      "Count[k](r) >< P(x, y) => x ~ Count[k](r), y ~ Keep(Z); Keep(x) >< Z => x ~ Keep(E);"
      "family t(r) = r ~ Z | r ~ S(@t) | r ~ T(@t) | r ~ U(@t) | r ~ V(@t);"
      "net goal = r ~ Count[8](x); family f(r) = @t ~ Count[0](r);"
      "Count[k](r) >< T(x) => x ~ Count[k](r); Count[k](r) >< U(x) => x ~ Count[k](r);"
      "Count[k](r) >< V(x) => x ~ Count[k](r); assert reachable goal from f;",
      2);
  EXPECT_TRUE(found.starts_from("S(S(S(S(S(S(S(S(Z)))))))) ~ Count[0](r)"));
}

TEST(Examples, AreBuiltFromPartsWithDifferentReducts) {
  // Only one sequence of four among 30^4 leads to the missing rule.
  std::string text = "family f(r) = r ~ V[0]";
  std::string rules;
  for (int i = 0; i < 30; ++i) {
    const std::string name = "C" + std::to_string(i);
    text += " | @f ~ " + name + "(r)";
    rules += name + "(r) >< V[n] | 7 * n + 5 != " + std::to_string(i) +
             " => r ~ V[0] | n < 3 => r ~ V[n + 1];";
  }
  EXPECT_TRUE(ByMembers(rules + text + "; assert stuck from f;")
                  .starts_from("V[0] ~ C5(C12(C19(C26(r))))"));
}

TEST(Examples, KeepToTheRanges) {
  const std::string rest =
      "Go >< N[n] | n != 0 && n != 900 => ; family f = Go ~ N[_]; assert stuck from f;";
  EXPECT_TRUE(ByMembers("assume N[n]: n > 0;" + rest).starts_from("Go ~ N[900]"));
  EXPECT_EQ(ByMembers("assume N[n]: n > 0 && n < 20;" + rest).holds, false);
  EXPECT_EQ(ByMembers("assume N[n]: n > 900;" + rest).holds, std::nullopt);
}

TEST(Loops, AreFoundInTheRunOfAMember) {
  const auto ends = [](const std::string& rules, const std::string& net) {
    return ByMembers(rules + "net p = " + net + "; assert terminating from p;").holds;
  };
  const std::string down = "D >< N[n] | n != 0 => D ~ N[n - 1] | _ => ;";
  EXPECT_EQ(ends(down, "D ~ N[3000]"), true);
  EXPECT_EQ(ends(down, "D ~ N[-1]"), false);
  EXPECT_EQ(ends(down, "D ~ N[1000000000]"), std::nullopt);
  EXPECT_EQ(ends("A >< B => C ~ D, C ~ D; C >< D => A ~ B, A ~ B;", "A ~ B"), false);
  EXPECT_EQ(ends("A >< N[n] => A ~ N[n * n];", "A ~ N[2]"), false);
  EXPECT_EQ(ends("A >< B => ; A >< B => C ~ D; C >< D => A ~ B + 0;", "A ~ B"), false);
  EXPECT_EQ(ends("x ~ A(B(y)) => x ~ B(A(y));", "l ~ A(B(B(l)))"), false);
  EXPECT_EQ(ends("x ~ A(B(y)) => x ~ B(A(y));", "x ~ A(B(B(y)))"), true);
  EXPECT_EQ(ends("Dup(a, b) >< Con(c, d) => commute; Era >< Dup(a, b) => commute;"
                 "Era >< Con(a, b) => commute;",
                 "Con(x, Era) ~ Dup(Era, x)"),
            false);
}

TEST(Divergence, IsShownByNormalFormsCyclesOrAnInvariant) {
  const auto meets = [](const std::string& rules) {
    return ByMembers(rules + "net p = r ~ A; assert confluent from p;").holds;
  };
  const std::string fork = "x ~ A => x ~ B; x ~ A => x ~ C;";
  EXPECT_EQ(meets(fork), false);
  EXPECT_EQ(meets(fork + "x ~ B => x ~ B;"), false);
  EXPECT_EQ(meets(fork + "x ~ B => x ~ S(B); x ~ C => x ~ S(C);"), false);
  EXPECT_EQ(meets(fork + "x ~ B => x ~ C; x ~ C => x ~ B;"), true);
}

/// Forty independent countdowns beside one choice, which has 51^40 reducts.
std::string wide_program(const std::string& claim) {
  std::string net = "Pick(r) ~ Coin";
  for (int i = 0; i < 40; ++i) {
    net += ", D ~ N[50]";
  }
  return "D >< N[n] | n > 0 => D ~ N[n - 1] | _ => ; Pick(r) >< Coin => r ~ Z;"
         "Pick(r) >< Coin => D ~ N[1], r ~ Z; net bad = x ~ Bad; net p = " +
         net + "; assert " + claim + " from p;";
}

TEST(FiniteFamilies, TakeIndependentStepsInOneOrder) {
  EXPECT_EQ(ByMembers(wide_program("stuck")).holds, false);
  EXPECT_EQ(ByMembers(wide_program("reachable bad")).holds, false);
  EXPECT_EQ(ByMembers(wide_program("confluent")).holds, true);
  const ByMembers ends(wide_program("terminating"));
  EXPECT_EQ(ends.holds, true);
  EXPECT_EQ(ends.shown<evidence::EveryMember>().explored.at(0).reducts.size(), 3U);
}

TEST(Stuck, IsFoundDeepAmongManyConflicts) {
  std::string net = "D ~ N[40, 1]";
  for (int i = 0; i < 20; ++i) {
    net += ", D ~ N[40, 0]";
  }
  EXPECT_EQ(ByMembers("D >< N[n, k] | n > 0 => D ~ N[n - 1, k] | k == 0 => ;"
                      "D >< N[n, k] | n > 1 => D ~ N[n - 2, k]; net p = " +
                      net + "; assert stuck from p;")
                .holds,
            true);
}

TEST(FiniteFamilies, SeePatternsThatOnlyOneOrderShows) {
  EXPECT_EQ(ByMembers("x ~ A => x ~ B; x ~ B => x ~ C; x ~ P => x ~ Q; net goal = x ~ A, y ~ Q;"
                      "net p = r ~ A, s ~ P; assert reachable goal from p;")
                .holds,
            true);
}

TEST(Kernel, RejectsTamperedExamples) {
  using evidence::Example;
  const std::string rules =
      "H(r) >< N[n] | n > 0 => r ~ N[n / 2]; family f(r) = r ~ N[3] | @f ~ H(r);";
  const ByMembers stuck(rules + "assert stuck from f;");
  EXPECT_FALSE(stuck.rejects<Example>([](Example&) {}));
  EXPECT_TRUE(stuck.rejects<Example>([](Example& e) { e.cells[0] = e.cells[1]; }));
  EXPECT_TRUE(stuck.rejects<Example>([](Example& e) { e.summand = 1; }));
  EXPECT_TRUE(stuck.rejects<Example>([](Example& e) { e = {{{1, 0}, {}}, {}, 0, {0, 1}}; }));
  const ByMembers reached(rules + "net one = x ~ N[1]; assert reachable one from f;");
  EXPECT_TRUE(reached.rejects<Example>([](Example& e) { e = {{{0}, {}}, {}, 0, {0}}; }));
  const ByMembers loops(
      "A >< N[n] | n == 0 => A ~ N[0]; family f = A ~ N[_]; assert terminating from f;");
  EXPECT_TRUE(loops.rejects<Example>([](Example& e) { e.member.values[0] = 1; }));
  EXPECT_TRUE(loops.rejects<Example>([](Example& e) { e.loop.reset(); }));
  const ByMembers forks("x ~ A => x ~ B; x ~ A => x ~ C; net p = r ~ A; assert confluent from p;");
  EXPECT_TRUE(forks.rejects<evidence::DivergingMember>([](auto& e) { e.left = e.right; }));
}

TEST(Kernel, RejectsTamperedListings) {
  using evidence::EveryMember;
  const std::string text =
      "assume N[n]: n == 1 || n == 2; Go >< N[n] => ; Go >< N[n] => Go ~ Z; Go >< Z => ;"
      "family f = Go ~ @v; family v(r) = r ~ N[_] | @v ~ r; net two = x ~ N[2], y ~ N[2];";
  ByMembers proof(text + "assert confluent from f;");
  ASSERT_EQ(proof.holds, true);
  const std::vector<std::function<void(EveryMember&)>> changes{
      [](EveryMember& e) { e.families[1].values[0][0].pop_back(); },
      [](EveryMember& e) { e.families[1].members.pop_back(); },
      [](EveryMember& e) { e.families[0].members[0] = e.families[0].members[1]; },
      [](EveryMember& e) { e.explored.pop_back(); },
      [](EveryMember& e) { e.explored[0].reducts.pop_back(); },
      [](EveryMember& e) { e.explored[0].meeting = 0; },
      [](EveryMember& e) { e.explored[0] = {{{.run = {*e.explored[0].reducts[1].step}}}, 0}; }};
  for (std::size_t i = 0; i < changes.size(); ++i) {
    EXPECT_TRUE(proof.rejects<EveryMember>(changes[i])) << i;
  }
  proof.document.families[0].draws_numbers = true;
  EXPECT_TRUE(proof.rejects<EveryMember>([](EveryMember&) {}));

  // The reducts that show confluence are all there are, and so have the cycle and the stuck pair.
  ByMembers other(
      "x ~ A(D) => x ~ A(D); net a = x ~ D; net p = A(D) ~ B; assert confluent from p;");
  for (const ClaimKind kind : {ClaimKind::terminating, ClaimKind::stuck, ClaimKind::reachable}) {
    other.document.claims[0].kind = kind;
    other.document.claims[0].operands = {0};
    EXPECT_TRUE(other.rejects<EveryMember>([](EveryMember&) {}));
  }
}

/// The truth of each kind of claim by all reducts in every order, if those are few.
std::map<ClaimKind, bool> by_brute_force(const Document& document) {
  const Rewriter rewriter(document.system);
  ReductSpace space(rewriter, 10'000, {});
  Frontier frontier(space, space.add({to_graph(document.families[0].alternatives[0].net)}));
  frontier.explore(10'000);
  if (!frontier.is_complete()) {
    return {};
  }
  const System pattern = kernel::pattern_system(document, document.claims[0]);
  kernel::PairFates fates(document.system, {});
  kernel::Successors graph(space.size());
  std::map<ClaimKind, bool> truths{
      {ClaimKind::stuck, false}, {ClaimKind::reachable, false}, {ClaimKind::confluent, false}};
  for (Index node = 0; node < space.size(); ++node) {
    for (const ReductSpace::Edge& edge : space.edges(node)) {
      graph[node].push_back(edge.target);
    }
    truths[ClaimKind::reachable] |= !Rewriter(pattern).is_normal(space.net(node));
    for (const Context& summand : to_sum(space.net(node))) {
      for (Index cell = 0; cell < summand.net().cells().size(); ++cell) {
        const auto fate = fates.at(summand.net(), cell);
        truths[ClaimKind::stuck] |= fate && kernel::is_stuck(*fate);
      }
    }
  }
  for (Index node = 0; node < space.size(); ++node) {
    truths[ClaimKind::confluent] |=
        std::ranges::count(kernel::reaches_node(graph, node), false) == 0;
  }
  truths[ClaimKind::terminating] = !kernel::reaches_cycle(graph)[0];
  return truths;
}

TEST(SingleNets, AreDecidedAsByAllOrdersOfSteps) {
  NetFamily family{.symbols = {{"E", 0}, {"F", 0}, {"K", 0, 1}, {"N", 1}, {"M", 1}, {"C", 2}},
                   .max_cells = 6};
  const auto pairs = generate::systems(family, {.interaction_only = true}, 5);
  const auto others = generate::rules(family, {.sums = true});
  std::map<std::pair<ClaimKind, bool>, int> seen;
  for (int number = 0; number < test::cases(200); ++number) {
    Document document{.system = test::draw(pairs, number).value()};
    const Rule other = test::draw(others, number).value();
    std::vector<Rule>& rules = document.system.rules;
    if (number % 2 == 0) {
      rules.push_back(other);
    }
    if (const Context& made = rules[0].branches()[0].right[0];
        number % 3 == 0 && !rules[0].has_parameters() && !made.net().cells().empty() &&
        kernel::variable_count({made}) == 0 && Rule(made, made).bare_wires().empty()) {
      rules.push_back(Rule(made, rules[0].left()));  // A way back makes cycles.
    }
    const Context host = test::draw(generate::hosts(document.system, 6), number).value();
    const Context left = document.system.rules[0].branches()[0].right[0];
    document.nets = {{.value = {.summands = {number % 4 == 1 ? left : other.left()}}}};
    if (kernel::variable_count({document.nets[0].value.summands[0]}) > 0) {
      document.nets[0].value.summands[0] = testing_support::context_of("x ~ K[0]");
    }
    document.families = {
        {.ports = std::vector<std::string>(host.interface().size()), .alternatives = {{host}}}};
    document.claims = {{.operands = {0}, .from = 0}};
    for (const auto& [kind, truth] : by_brute_force(document)) {
      document.claims[0].kind = kind;
      EXPECT_EQ(ByMembers(document, 1).holds, truth)
          << static_cast<int>(kind) << '\n'
          << print(document.system) << print(named_by_number(host.net()));
      ++seen[{kind, truth}];
    }
  }
  EXPECT_EQ(seen.size(), 8U);
  for (const auto& [outcome, count] : seen) {
    EXPECT_GE(count, 3) << static_cast<int>(outcome.first) << outcome.second;
  }
}

}  // namespace
}  // namespace joinable::members
