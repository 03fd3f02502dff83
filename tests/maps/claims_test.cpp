// What the claims about maps mean, and what their reports say.
#include "checkers/reports/wording/maps/squares_of_step.hpp"
#include "tests/maps/deciding.hpp"
#include "tests/support/nets.hpp"

namespace joinable {
namespace {

using testing_support::detail_of;
using testing_support::expect_all_proved;
using testing_support::result_of;

/// The nets and maps of a file of claims, without its claims.
std::string definitions_in(const std::string& name) {
  std::string text = load_file(testing_support::source_path("tests/cases/claims/" + name));
  for (auto at = text.find("\nassert "); at != std::string::npos; at = text.find("\nassert ")) {
    text.insert(at + 1, "//");
  }
  return text;
}

TEST(MapClaims, EachClaimOfTheCasesHoldsAndFailsWhenTurnedRound) {
  int claims = 0;
  for (const std::string name : {"isomorphism", "morphisms", "pushouts", "reduction"}) {
    const Document document =
        read_file(testing_support::source_path("tests/cases/claims/" + name + ".inet"));
    for (Claim claim : document.claims) {
      if (claim.kind < ClaimKind::isomorphic || claim.kind == ClaimKind::reduces ||
          claim.kind == ClaimKind::joinable) {
        continue;
      }
      ++claims;
      for (const Verdict expected : {Verdict::proved, Verdict::refuted}) {
        for (const Engine engine : {Engine::native, Engine::z3}) {
          EXPECT_EQ(testing_support::decide_and_replay(document, claim, engine).result.verdict,
                    expected)
              << name << ": " << claim.text;
        }
        claim.negated = !claim.negated;
      }
    }
  }
  EXPECT_EQ(claims, 34);
}

TEST(MapClaims, ParametersAreKept) {
  expect_all_proved(R"(
    net A = x ~ L[1](L[100000000000000000000](y));
    net B = x ~ L[2 - 1](L[100000000000000000000](y));
    net C = x ~ L[1](L[100000000000000000001](y));
    net D = x ~ L[1](y);
    map f: A -> C = {};
    assert equal A B; assert not isomorphic A C; assert not morphism f; assert subnet D C;)");
}

TEST(MapClaims, SumsAreMultisetsUnderOneRenaming) {
  expect_all_proved(R"(
    net Twice = x ~ A, y ~ B + x ~ A, y ~ B;
    net Swapped = y ~ A, x ~ B + y ~ A, x ~ B;
    net Mixed = x ~ A, y ~ B + y ~ A, x ~ B;
    net Turned = y ~ A, x ~ B + x ~ A, y ~ B;
    net Once = x ~ A, y ~ B;
    net Some = x ~ A, y ~ A + x ~ A, y ~ B;
    net Others = p ~ B, q ~ A + p ~ A, q ~ A;
    net Zero = 0; net Nought = 0 + 0; net Empty = ;
    assert isomorphic Twice Swapped; assert not equal Twice Swapped;
    assert equal Mixed Turned; assert not isomorphic Twice Mixed; assert not isomorphic Twice Once;
    assert isomorphic Some Others; assert not equal Some Others; assert not isomorphic Some Twice;
    assert equal Zero Nought; assert not isomorphic Zero Empty;)");
}

TEST(MapClaims, IgnoredLoopsAreLeftOut) {
  expect_all_proved(R"(
    ignore loops;
    net Plain = x ~ A; net Looped = x ~ A, l ~ l; net Wire = a ~ b; net Loop = l ~ l;
    map f: Looped -> Plain = {x -> x};
    assert equal Plain Looped; assert subnet Looped Plain; assert isomorphism f;
    net Closed = A ~ B; net Both = A ~ B, a ~ b;
    assert subnet Wire Loop; assert subnet Both Closed; assert not subnet Plain Loop;)");
  expect_all_proved("net Closed = A ~ B; net Both = A ~ B, a ~ b; assert not subnet Both Closed;");
}

TEST(MapClaims, AnInternalMorphismGoesByNames) {
  expect_all_proved(R"(
    net A = x ~ N(y); net B = z ~ E, y ~ w, x ~ N(w); net C = y ~ N(x); net D = x ~ N(E);
    net Wire = wires (1 2); net Capped = wires (1 2) cells E(2);
    map ab: A -> B = {}; map ac: A -> C = {}; map ad: A -> D = {}; map cap: Wire -> Capped = {};
    assert internal ab; assert not internal ac; assert not internal ad; assert internal cap;)");
}

TEST(MapClaims, BadInputIsRefusedAtItsPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"net A = x ~ E + x ~ E;\nassert subnet A A;", "A is a sum"},
           {"ignore loops; net L = wires (1);\nmap f: L -> L = {1 -> 1}; assert morphism f;",
            "ignores loops"},
           {"net W = a ~ b; map f: W -> W = {}; map i: W -> W = {a -> a};\nassert pushout i i i f;",
            "map f extends in several ways"}}) {
    for (const Engine engine : {Engine::native, Engine::z3}) {
      try {
        result_of(text, engine);
        ADD_FAILURE() << text;
      } catch (const InputError& error) {
        EXPECT_EQ(error.diagnostics().at(0).where.line, 2);
        EXPECT_NE(error.diagnostics().at(0).message.find(message), std::string::npos);
      }
    }
  }
}

TEST(MapClaims, APassedDeadlineLeavesTheClaimUnknown) {
  const Document document = read_text("net A = x ~ N(y); assert isomorphic A A;");
  const std::stop_source source;
  source.request_stop();
  for (const Engine engine : {Engine::native, Engine::z3}) {
    const Decision decision =
        decide(document, document.claims[0], {.engine = engine, .stop = source.get_token()});
    EXPECT_EQ(decision.verdict, Verdict::unknown);
    EXPECT_FALSE(decision.evidence);
  }
}

TEST(MapReports, AProofGivesAMapThatReadsBack) {
  const std::string nets = "net A = x ~ G(y, E), l ~ l; net B = m ~ m, G(q, E) ~ p;";
  const std::string map = detail_of(result_of(nets + "assert isomorphic A B;"), "map");
  expect_all_proved(nets + map + "assert isomorphism f;");
  EXPECT_EQ(read_text(nets + map).maps.at(0).images.size(), 7);
}

TEST(MapReports, AFailedMorphismNamesThePortTheEquationAndTheChain) {
  const Result result = result_of(R"(
    net A = wires (1 2)(3 4) cells N(2 3) E(4);
    net B = wires (5 6)(7 8) cells N(6 7) Z(8);
    map f: A -> B = {1 -> 5}; assert morphism f;)");
  EXPECT_EQ(
      result.cause,
      "port 4 of A (the principal port of E) must go to port 8 of B (the principal port of Z)");
  EXPECT_TRUE(detail_of(result, "breaks").starts_with("l∘f = l"));
  EXPECT_EQ(detail_of(result, "forced"),
            "1 -> 5, given\n2 -> 6, across the wire\n3 -> 7, in the same cell\n"
            "4 -> 8, across the wire");
}

TEST(MapReports, TheDifferenceIsThePlainestThereIs) {
  const auto difference = [](const std::string& a, const std::string& b) {
    return result_of("net A = " + a + "; net B = " + b + "; assert isomorphic A B;").cause;
  };
  EXPECT_EQ(difference("x ~ N(N(y))", "x ~ N(y)"), "A has 2 N cells, and B has 1");
  EXPECT_EQ(difference("l ~ l", ""), "A has 1 loop, and B has none");
  EXPECT_EQ(difference("x ~ N(N(y))", "N(x) ~ N(y)"),
            "A has 1 wire between the principal port of N and a free port, and B has none");
  EXPECT_EQ(difference("x ~ N(N(x))", "x ~ N(x), y ~ N(y)"),
            "A has no component of 1 cell, and B has 2");
  EXPECT_NE(difference("x ~ N(M(N(N(M(y)))))", "x ~ N(N(M(N(M(y)))))").find("more copies"),
            std::string::npos);
}

TEST(MapReports, ACounterexampleToAPushoutIsASquareThatReadsBack) {
  const std::string file = definitions_in("pushouts.inet");
  const Result none = result_of(file + "assert pushout inner inner close close;");
  EXPECT_EQ(none.reason, "no mediating morphism");
  expect_all_proved(file + detail_of(none, "square") + "assert pushout inner inner h' k';");

  const Result two = result_of(file + "assert pushout f g h_spare k_spare;");
  EXPECT_EQ(two.reason, "two mediating morphisms");
  expect_all_proved(file + detail_of(two, "mediating") +
                    "assert isomorphism u; assert morphism v; assert not isomorphism v;");

  EXPECT_EQ(result_of(file + "assert pushout f g h_apart k_apart;").cause,
            "port 1 of Wire goes to 1 by f then h_apart, but to 3 by g then k_apart");
}

TEST(ExplainedSteps, AreFilesWhoseClaimsHold) {
  const auto explained = [](const std::string& rule, const std::string& net) {
    const System system = testing_support::system_of(rule);
    const NamedSum before = read_net(net);
    const Step step{.match = find_matches(system.rules[0], before.summands[0]).at(0)};
    std::string text;
    for (const Detail& detail : explain_step(system, before, step)) {
      text += detail.text + "\n";
    }
    expect_all_proved(text + "net Start = " + net + "; assert isomorphic Start Before;");
    std::string verdicts;
    for (const Claim& claim : read_text(text).claims) {
      verdicts += claim.negated ? '-' : '+';
    }
    return verdicts;
  };
  const std::string annihilation = "G(a, b) >< D(c, d) => a ~ c, b ~ d;";
  EXPECT_EQ(explained(annihilation, "G(x, E) ~ D(y, z)"), "++");
  EXPECT_EQ(explained(annihilation, "G(a, x) ~ D(a, y)"), "+-");
  EXPECT_EQ(explained("E ~ E, x ~ y => x ~ N(y);", "E ~ E, l ~ l"), "-+");
  EXPECT_EQ(explained("A[i] >< B(x) => x ~ A[i + 1] + x ~ E;", "A[3] ~ B(r)"), "+++");
  EXPECT_EQ(explained("A >< B(x) => 0;", "A ~ B(r)"), "+");
  EXPECT_THROW(explain_step({}, read_net("x ~ A"), {}), Error);
}

}  // namespace
}  // namespace joinable
