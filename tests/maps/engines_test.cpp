// Random claims, on which the two engines and the kernel must agree, and larger nets, on which the
// native engine must agree with canonical forms.
#include <map>
#include <set>

#include "checkers/provers/maps/engines.hpp"
#include "joinable/pushout.hpp"
#include "lib/formats/inet/map_text.hpp"
#include "tests/maps/deciding.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable {
namespace {

using testing_support::SmallNets;

std::string net_line(const std::string& name, const Net& net) {
  return ShownNet{name, net}.statement() + "\n";
}

/// The reasons that each kind of claim was given.
class Agreement {
 public:
  void check(const std::string& text) {
    SCOPED_TRACE(text);
    const Document document = read_text(text);
    for (const Claim& claim : document.claims) {
      const auto native = testing_support::decide_and_replay(document, claim);
      const auto proof = prove_with_z3(document, claim, Deadline());
      ASSERT_EQ(proof.has_value(), native.result.verdict == Verdict::proved) << claim.text;
      EXPECT_TRUE(!proof || kernel::check_map_claim(document, claim, *proof, Deadline()));
      verdicts[claim.kind].insert(native.result.verdict);
      reasons.insert(native.result.reason);
    }
  }

  std::map<ClaimKind, std::set<Verdict>> verdicts;
  std::set<std::string> reasons;
};

TEST(Engines, AgreeOnNetsAndPartialMaps) {
  SmallNets random(11);
  Agreement agreement;
  for (int round = 0; round < 60; ++round) {
    const Net a = random.net(3);
    Net b = round % 2 == 0 ? a : random.into_gluing(a, 2).target();
    b = random.below(3) == 0 ? random.rewired(b) : b;
    b = random.below(3) == 0 ? b : random.scrambled(b);
    std::vector<PortPair> given;
    const auto f = random.morphism(a, b);
    for (const Port port : a.carrier()) {
      if (random.below(4) == 0) {
        given.emplace_back(port,
                           f && random.below(6) != 0 ? (*f)(port) : random.one_of(b.carrier()));
      }
    }
    agreement.check(net_line("A", a) + net_line("B", b) + map_statement("f", {"A"}, {"B"}, given) +
                    "assert isomorphic A B; assert equal A B; assert subnet A B; assert subnet B A;"
                    "assert morphism f; assert internal f; assert almost_injective f;"
                    "assert isomorphism f;");
  }
  ASSERT_EQ(agreement.verdicts.size(), 7);
  for (const auto& [kind, verdicts] : agreement.verdicts) {
    EXPECT_EQ(verdicts.size(), 2);
  }
}

/// Chains and rings of N cells, which compete for places.
std::string random_chains(SmallNets& random, const std::string& name, std::size_t count) {
  std::string text = "net " + name + " = ";
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t cells = 1 + random.below(name == "A" ? 3 : 5);
    text += (i == 0 ? "a" : ", a") + std::to_string(i) + " ~ ";
    for (std::size_t cell = 0; cell < cells; ++cell) {
      text += "N(";
    }
    text += (random.below(6) == 0 ? "a" : "b") + std::to_string(i) + std::string(cells, ')');
  }
  return text + ";";
}

TEST(Engines, AgreeOnPacking) {
  SmallNets random(12);
  Agreement agreement;
  for (int round = 0; round < 60; ++round) {
    const std::string pieces = random_chains(random, "A", 3);
    agreement.check(pieces + random_chains(random, "B", 2) + "assert subnet A B;");
  }
  EXPECT_TRUE(agreement.reasons.contains("the components do not fit together"));
  EXPECT_TRUE(agreement.reasons.contains("an almost injective morphism"));
}

TEST(Engines, AgreeOnSums) {
  SmallNets random(13);
  Agreement agreement;
  const auto sum = [&](const std::vector<std::vector<std::string>>& summands) {
    std::string text;
    for (const auto& names : random.shuffled(summands)) {
      text += (text.empty() ? "" : " + ") + names[0] + " ~ A, " + names[1] + " ~ A, " + names[2] +
              " ~ B";
    }
    return text;
  };
  for (int round = 0; round < 25; ++round) {
    std::string text;
    for (const std::string name : {"A", "B"}) {
      const std::vector<std::string> names{"x", "y", "z"};
      text += "net " + name + " = " +
              sum({random.shuffled(names), random.shuffled(names), random.shuffled(names)}) + ";";
    }
    agreement.check(text + "assert isomorphic A B; assert equal A B;");
  }
  EXPECT_TRUE(agreement.reasons.contains("no renaming of the free ports suits all summands"));
  EXPECT_EQ(agreement.verdicts[ClaimKind::isomorphic].size(), 2);
  EXPECT_EQ(agreement.verdicts[ClaimKind::equal].size(), 2);
}

TEST(Engines, AgreeOnSquares) {
  SmallNets random(14);
  Agreement agreement;
  for (int round = 0; round < 50; ++round) {
    const Net apex = random.net(1);
    const Morphism f = random.morphism_from(apex);
    const Morphism g = random.morphism_from(apex);
    const auto least = pushout(f, g);
    const auto* square = std::get_if<Square>(&least);
    if (square == nullptr) {
      continue;
    }
    const Net& corner = square->corner();
    const Morphism u = round % 2 == 0 ? random.morphism(corner, random.scrambled(corner)).value()
                                      : random.into_gluing(corner, 1);
    const Morphism h =
        round % 5 == 0 ? random.morphism(f.target(), u.target()).value() : compose(u, square->h());
    agreement.check(net_line("R", apex) + net_line("S", f.target()) + net_line("Q", g.target()) +
                    net_line("T", u.target()) + map_statement("f", {"R"}, {"S"}, f.graph()) +
                    map_statement("g", {"R"}, {"Q"}, g.graph()) +
                    map_statement("h", {"S"}, {"T"}, h.graph()) +
                    map_statement("k", {"Q"}, {"T"}, compose(u, square->k()).graph()) +
                    "assert pushout f g h k;");
  }
  // A pushout, and each of the three ways not to be one.
  EXPECT_EQ(agreement.reasons.size(), 4);
}

/// Cells of four ports, wired by two permutations.
Net net_of_permutations(const std::vector<Port>& first, const std::vector<Port>& second) {
  std::vector<PortPair> wires;
  std::vector<Cell> cells;
  for (Port i = 0; i < first.size(); ++i) {
    cells.push_back({Symbol("Q", 3), {4 * i, 4 * i + 1, 4 * i + 2, 4 * i + 3}});
    wires.emplace_back(4 * i, 4 * first[i] + 1);
    wires.emplace_back(4 * i + 2, 4 * second[i] + 3);
  }
  return {wires, std::move(cells)};
}

/// A closed net whose cells all look alike: a twisted torus, or a random cover of one cell.
Net uniform_net(SmallNets& random, Port size, bool symmetric) {
  std::vector<Port> first(size);
  std::vector<Port> second(size);
  const Port stride = random.below(size);
  for (Port i = 0; i < size; ++i) {
    first[i] = (i + 1) % size;
    second[i] = (i + stride) % size;
  }
  return net_of_permutations(first, symmetric ? second : random.shuffled(second));
}

/// A ring that repeats a random word of two symbols.
Net periodic_ring(SmallNets& random, Port size) {
  const std::vector<std::string> word =
      random.shuffled<std::string>({"N", "N", "N", "M", "M", "M"});
  std::vector<PortPair> wires;
  std::vector<Cell> cells;
  for (Port i = 0; i < size; ++i) {
    cells.push_back({Symbol(word[i % word.size()], 1), {2 * i, 2 * i + 1}});
    wires.emplace_back(2 * i + 1, (2 * i + 2) % (2 * size));
  }
  return {wires, std::move(cells)};
}

TEST(LargeComponents, AreIsomorphicWhenTheirCanonicalFormsAgree) {
  SmallNets random(15);
  std::map<bool, int> outcomes;
  for (int round = 0; round < 240; ++round) {
    const auto part = [&] {
      return round % 3 == 0 ? periodic_ring(random, 36) : uniform_net(random, 23, round % 3 == 1);
    };
    const Net shared = random.below(2) == 0 ? part() : random.rewired(part());
    const Net own = random.below(2) == 0 ? shared : part();
    const Net other = random.one_of(std::vector{own, part(), random.rewired(own)});
    const Net a = random.scrambled(shared + shift(own, 1000));
    const Net b = random.scrambled(shared + shift(other, 1000));
    const bool expected = equal(Context(a, {}), Context(b, {}));
    const Document document = read_text(net_line("A", a) + net_line("B", b) +
                                        "assert isomorphic A B; assert subnet A B;");
    for (const Claim& claim : document.claims) {
      ASSERT_EQ(testing_support::decide_and_replay(document, claim).result.verdict,
                expected ? Verdict::proved : Verdict::refuted)
          << document.sources[0].text;
    }
    ++outcomes[expected];
  }
  EXPECT_GT(outcomes[true], 50);
  EXPECT_GT(outcomes[false], 50);
}

}  // namespace
}  // namespace joinable
