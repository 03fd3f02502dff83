// The kernel must reject evidence that was tampered with, or that belongs to other input.
#include <functional>

#include "lib/formats/inet/map_text.hpp"
#include "tests/maps/deciding.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable {
namespace {

evidence::MapEvidence evidence_for(const std::string& text) {
  const Document document = read_text(text);
  return std::get<evidence::OnMaps>(
             testing_support::decide_and_replay(document, document.claims.at(0)).evidence->value)
      .maps;
}

bool is_rejected(const std::string& text, const evidence::MapEvidence& evidence) {
  const Document document = read_text(text);
  try {
    kernel::check_map_claim(document, document.claims.at(0), evidence, Deadline());
  } catch (const kernel::Rejected&) {
    return true;
  }
  return false;
}

template <class Finding>
bool is_rejected_after(const std::string& text, const std::function<void(Finding&)>& tamper) {
  evidence::MapEvidence evidence = evidence_for(text);
  if constexpr (std::is_constructible_v<obstacle::Obstacle, Finding>) {
    tamper(std::get<Finding>(std::get<evidence::NoExtension>(evidence.finding).obstacle));
  } else {
    tamper(std::get<Finding>(evidence.finding));
  }
  return is_rejected(text, evidence);
}

TEST(MapKernel, RejectsAChangedMap) {
  const std::string text = "net A = x ~ N(y); net B = p ~ N(N(q)); assert subnet A B;";
  using Extension = evidence::Extension;
  EXPECT_FALSE(is_rejected_after<Extension>(text, [](auto&) {}));
  EXPECT_TRUE(is_rejected_after<Extension>(text, [](auto& e) { e.images.pop_back(); }));
  EXPECT_TRUE(is_rejected_after<Extension>(text, [](auto& e) { e.images[0] = 99; }));
  EXPECT_TRUE(is_rejected_after<Extension>(text, [](auto& e) { e.images[0] = e.images[1]; }));
  EXPECT_TRUE(is_rejected(text, {evidence::OutlinesDiffer()}));
  EXPECT_TRUE(is_rejected("net A = x ~ N(y); assert reduces A A;", evidence_for(text)));
}

TEST(MapKernel, RejectsAChainWithAGap) {
  const std::string text =
      "net A = x ~ N(E); net B = x ~ N(Z); map f: A -> B = {x -> x}; assert morphism f;";
  using obstacle::Clash;
  EXPECT_TRUE(is_rejected_after<Clash>(text, [](auto& c) { c.chain.erase(c.chain.begin()); }));
  EXPECT_TRUE(is_rejected_after<Clash>(text, [](auto& c) { c.chain.erase(c.chain.begin() + 2); }));
  EXPECT_TRUE(is_rejected_after<Clash>(text, [](auto& c) { c.chain.pop_back(); }));
  EXPECT_TRUE(is_rejected_after<Clash>(text, [](auto& c) { c.rival = c.chain; }));
  EXPECT_TRUE(is_rejected_after<Clash>(text, [](auto& c) { c.chain.clear(); }));
}

TEST(MapKernel, RejectsAComponentCountedTwiceOrLeftOut) {
  const std::string text =
      "net A = a ~ N(N(b)), c ~ N(N(d)); net B = x ~ N(N(N(y))), p ~ N(q); assert subnet A B;";
  using obstacle::NoRoom;
  EXPECT_TRUE(is_rejected_after<NoRoom>(text, [](auto& r) { r.copies[0].pop_back(); }));
  EXPECT_TRUE(is_rejected_after<NoRoom>(text, [](auto& r) { r.copies[0][1] = r.copies[0][0]; }));
  EXPECT_TRUE(is_rejected_after<NoRoom>(text, [](auto& r) { ++r.copies[0][1]; }));
  EXPECT_TRUE(is_rejected_after<NoRoom>(text, [](auto& r) { r.copies.clear(); }));
}

TEST(MapKernel, RejectsAFalseSymmetryAndAMissingCase) {
  using evidence::NoRenaming;
  const std::string rings = "net A = x ~ N(M(N(N(M(M(x)))))); net B = x ~ N(M(M(N(N(M(x))))));";
  EXPECT_TRUE(is_rejected_after<NoRenaming>(rings + "assert isomorphic A B;", [](auto& tree) {
    std::get<0>(tree.cases[0]).unlike[0].surplus.symmetries.emplace_back(1, 7);
  }));
  const std::string sums = R"(net A = x ~ P, y ~ Q + x ~ P, y ~ Q;
                              net B = x ~ P, y ~ Q + y ~ P, x ~ Q; assert isomorphic A B;)";
  EXPECT_TRUE(is_rejected_after<NoRenaming>(sums, [](auto& tree) { tree.cases.pop_back(); }));
  EXPECT_TRUE(is_rejected_after<NoRenaming>(
      sums, [](auto& tree) { std::get<0>(tree.cases[1]).copies.clear(); }));
  EXPECT_TRUE(is_rejected_after<NoRenaming>(
      sums, [](auto& tree) { tree.cases[0] = evidence::PortCases{2}; }));
  // Each summand has a partner, but not under one renaming.
  EXPECT_TRUE(is_rejected(sums, {evidence::Renaming{{{0, {1, 3, 2, 4}}, {1, {1, 3, 2, 4}}}}}));
}

TEST(MapKernel, RejectsTheFindingOfAnotherSquare) {
  const std::string span = R"(net W = wires (1 2); net Two = wires (1 2)(3 4);
    net Cap = wires (1 2) cells E(1); net L = wires (1);
    map id: W -> W = {1 -> 1}; map flip: W -> W = {1 -> 2}; map any: W -> W = {};
    map two: W -> Two = {1 -> 1}; map cap: W -> Cap = {1 -> 1}; map close: W -> L = {1 -> 1};)";
  const std::string good = span + "assert pushout id id id id;";
  for (const char* sides : {"id flip", "two two", "cap cap", "close close"}) {
    const std::string bad = span + "assert pushout id id " + sides + ";";
    using evidence::CompletedSquare;
    EXPECT_TRUE(is_rejected_after<CompletedSquare>(bad, [](auto& square) {
      square.finding = evidence::Universal();
    })) << sides;
    EXPECT_TRUE(is_rejected_after<CompletedSquare>(good, [&](auto& square) {
      square.finding = std::get<CompletedSquare>(evidence_for(bad).finding).finding;
    })) << sides;
  }
  EXPECT_TRUE(is_rejected(span + "assert pushout id id id any;", evidence_for(good)));
}

TEST(MapKernel, NoEvidenceEstablishesAWrongVerdict) {
  testing_support::SmallNets random(21);
  int rejected = 0;
  for (int round = 0; round < 150; ++round) {
    // Evidence about nets that differ in one place comes close to fitting.
    const Net a = random.net(4);
    const Net b = round % 2 == 0 ? a : random.into_gluing(a, 1).target();
    std::vector<PortPair> given;
    if (round % 3 == 0 && !a.carrier().empty()) {
      given = {{random.one_of(a.carrier()), random.one_of(b.carrier())}};
    }
    std::vector<std::pair<Document, std::size_t>> claims;
    std::vector<testing_support::Checked> decisions;
    for (const Net& target : {b, random.rewired(b)}) {
      const Document document =
          read_text(ShownNet{"A", a}.statement() + ShownNet{"B", target}.statement() +
                    map_statement("f", {"A"}, {"B"}, given) +
                    "assert isomorphic A B; assert equal A B; assert subnet A B; assert morphism f;"
                    "assert almost_injective f; assert isomorphism f;");
      for (std::size_t i = 0; i < document.claims.size(); ++i) {
        claims.emplace_back(document, i);
        decisions.push_back(testing_support::decide_and_replay(document, document.claims[i]));
      }
    }
    for (std::size_t i = 0; i < claims.size(); ++i) {
      const auto& [document, claim] = claims[i];
      for (const auto& other : decisions) {
        if (other.result.verdict != decisions[i].result.verdict) {
          EXPECT_THROW(kernel::check_map_claim(
                           document, document.claims[claim],
                           std::get<evidence::OnMaps>(other.evidence->value).maps, Deadline()),
                       kernel::Rejected)
              << document.sources[0].text << document.claims[claim].text;
          ++rejected;
        }
      }
    }
  }
  EXPECT_GT(rejected, 1000);
}

}  // namespace
}  // namespace joinable
