// The kernel rejects invariants that have been tampered with.
#include <gtest/gtest.h>

#include "tests/invariants/proving.hpp"

namespace joinable {
namespace {

class Tampering : public testing::Test {
 protected:
  void prove(const std::string& text) {
    document = read_text(text);
    proof = testing_support::prove_by_invariant(document, document.claims.at(0)).value();
  }
  /// Why the kernel rejects the proof after a change, or "accepted".
  template <class Change>
  [[nodiscard]] std::string after(const Change& change) const {
    evidence::OnInvariant changed = proof;
    change(changed);
    return verdict(document, changed);
  }
  static std::string verdict(const Document& about, const evidence::OnInvariant& evidence) {
    try {
      kernel::check_invariant(about, about.claims.at(0), evidence, {});
    } catch (const kernel::Rejected& rejected) {
      return rejected.what();
    }
    return "accepted";
  }

  const std::string typed =
      "Add(r, y) >< Z => r ~ y; Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;"
      "family f(r) = r ~ Z | r ~ S(@f) | Add(r, @f) ~ @f;";
  Document document;
  evidence::OnInvariant proof;
};

// The search gives the least invariant for its colours, so no part of it can be spared.
TEST_F(Tampering, NoWireStepOrAlternativeCanBeDropped) {
  prove(typed + "assert not stuck from f;");
  const evidence::WireInvariant& invariant = proof.invariant;
  std::size_t wires = 0;
  for (std::size_t port = 0; port < invariant.wires.size(); ++port) {
    for (std::ptrdiff_t i = 0; i < std::ssize(invariant.wires[port]); ++i, ++wires) {
      EXPECT_NE(after([&](auto& p) {
                  p.invariant.wires[port].erase(p.invariant.wires[port].begin() + i);
                }),
                "accepted");
    }
  }
  EXPECT_GT(wires, 10);
  EXPECT_EQ(after([](auto& p) { p.invariant.steps.pop_back(); }),
            "a possible step has no colouring");
  EXPECT_EQ(after([](auto& p) { p.invariant.alternatives.pop_back(); }),
            "an alternative has no colouring");
}

TEST_F(Tampering, MalformedPartsAreRejected) {
  prove(typed + "assert not stuck from f;");
  EXPECT_EQ(after([](auto&) {}), "accepted");
  const std::vector<std::function<void(evidence::WireInvariant&)>> changes{
      [](auto& w) { w.start = 1; },
      [](auto& w) { w.start = 99; },
      [](auto& w) { w.wires.pop_back(); },
      [](auto& w) { w.wires[0].push_back(99); },
      [](auto& w) { w.colours[1].symbol = Symbol("Other", w.colours[1].symbol.arity()); },
      [](auto& w) { w.colours[1].family = 7; },
      [](auto& w) { w.colours[1].condition = Expr::constant(0); },
      [](auto& w) { w.colours[1].condition = Expr::variable(3); },
      [](auto& w) { w.alternatives[0].cells = {99}; },
      [](auto& w) { w.alternatives[0].cells.clear(); },
      [](auto& w) { w.alternatives.push_back({0, 9, {}}); },
      [](auto& w) { w.steps.back().right.push_back(1); },
      [](auto& w) { w.steps.push_back(w.steps.back()); },
      [](auto& w) { w.steps.push_back({9, 0, {}, {}}); }};
  for (std::size_t i = 0; i < changes.size(); ++i) {
    EXPECT_NE(after([&](auto& p) { changes[i](p.invariant); }), "accepted") << i;
  }
}

TEST_F(Tampering, AClosedInvariantMustStillExcludeTheFault) {
  const auto verdict_on = [](const std::string& claim) {
    const Document loose = read_text(
        "F(r) >< A => F(r) ~ A; F(r) >< A => r ~ B; F(r) >< A => r ~ C; net p = x ~ B;"
        "family f(r) = r ~ A | F(r) ~ @f; assert " +
        claim + " from f;");
    return verdict(loose, {find_invariant(loose, 0, 0, {}).value()});
  };
  EXPECT_EQ(verdict_on("not stuck"), "the invariant allows a stuck pair");
  EXPECT_EQ(verdict_on("not reachable p"), "the invariant allows the pattern");
  EXPECT_EQ(verdict_on("terminating"), "some rule is removed in no round");
  EXPECT_EQ(verdict_on("confluent"), "the evidence is for another kind of claim");
}

TEST_F(Tampering, ConditionsMustHoldAndBeStrongEnough) {
  const auto text = [](const std::string& start) {
    return "Dec(r) >< N[n] | n > 0 => r ~ N[n - 1]; Inc(r) >< N[n] => r ~ N[n + 1];"
           "family f(r) = r ~ N[" +
           start +
           "] | @f ~ Inc(r) | @f ~ Inc(Dec(r));"
           "assert not stuck from f;";
  };
  prove(text("0"));
  EXPECT_EQ(after([](auto& p) {
              for (evidence::CellColour& colour : p.invariant.colours) {
                colour.condition = Expr::constant(1);
              }
            }),
            "the invariant allows a stuck pair");
  EXPECT_EQ(verdict(read_text(text("-1")), proof),
            "a cell may not meet the condition of its colour");
  EXPECT_EQ(verdict(read_text(text("_")), proof),
            "a cell may not meet the condition of its colour");
  document.families[0].draws_numbers = true;
  EXPECT_EQ(verdict(document, proof),
            "a colour has a condition, although numbers are drawn at random");
  document.families[0].omissions.emplace_back();
  EXPECT_EQ(verdict(document, proof), "the family lacks a part of the program");
}

TEST_F(Tampering, DirectionsMustFitAndLeaveNoCycle) {
  prove(typed + "assert terminating from f;");
  EXPECT_EQ(after([](auto& p) { p.outputs->pop_back(); }),
            "a wire may join two inputs or two outputs");
  EXPECT_NE(after([](auto& p) { p.outputs.reset(); }), "accepted");
  // The same colours and wires, but the sum is fed back into the addition.
  Document cyclic = read_text(
      "Add(r, y) >< Z => r ~ y; Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;"
      "family f(r) = r ~ Z | r ~ S(@f) | Add(r, @f) ~ @f | r ~ Z, Add(x, Z) ~ S(x);"
      "assert terminating from f;");
  proof.invariant = find_invariant(cyclic, 0, 0, {}).value();
  EXPECT_EQ(verdict(cyclic, proof), "a member may have a cycle");
}

}  // namespace
}  // namespace joinable
