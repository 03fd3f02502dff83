// Certificates that were tampered with, and those of every released format.
#include <gtest/gtest.h>

#include <filesystem>

#include "checkers/evidence/json/certificate.hpp"
#include "checkers/kernel/kernel.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

std::string certificate_for(const std::string& name) {
  const Document document = read_file(source_path("tests/cases/" + name + ".inet"));
  DecidedDocument decided{&document};
  for (const Claim& claim : document.claims) {
    decided.decisions.push_back(decide(document, claim, {}));
  }
  return certify({decided});
}

template <class Change>
bool is_rejected(const std::string& name, const Change& change) {
  Certificate certificate = certificate_from_json("c.json", certificate_for(name));
  change(certificate.documents.at(0));
  try {
    replay_decisions("c.json", to_json(certificate), {});
  } catch (const kernel::Rejected&) {
    return true;
  }
  return false;
}

template <class Kind>
Kind& evidence_in(CertifiedDocument& document) {
  return std::get<Kind>(document.claims.at(0).evidence.value().value);
}

evidence::ConfluenceProof& proof_in(CertifiedDocument& document) {
  return evidence_in<evidence::ConfluenceProof>(document);
}

auto editing(const std::string& from, const std::string& to) {
  return [=](CertifiedDocument& document) {
    std::string& text = document.sources[0].text;
    text.replace(text.rfind(from), from.size(), to);
  };
}

TEST(Tampering, WithAProofIsCaught) {
  const std::string name = "plain/yes-addition-both-sides";
  EXPECT_FALSE(is_rejected(name, [](CertifiedDocument&) {}));
  EXPECT_TRUE(is_rejected(name, [](CertifiedDocument& d) { proof_in(d).pairs.pop_back(); }));
  EXPECT_TRUE(
      is_rejected(name, [](CertifiedDocument& d) { proof_in(d).pairs.back().joins.clear(); }));
  EXPECT_TRUE(is_rejected(
      name, [](CertifiedDocument& d) { proof_in(d).pairs.back().joins[0].left.back().rule = 0; }));
  EXPECT_TRUE(is_rejected(
      name, [](CertifiedDocument& d) { proof_in(d).pairs.back().joins[0].left.back().rule = 99; }));
  EXPECT_TRUE(is_rejected(
      name, [](CertifiedDocument& d) { proof_in(d).pairs.back().joins[0].right.pop_back(); }));
  EXPECT_TRUE(is_rejected(name, [](CertifiedDocument& d) {
    evidence::Join& join = proof_in(d).pairs.back().joins[0];
    join.right = join.left;
  }));
  EXPECT_TRUE(is_rejected(name, editing("=> r ~ x;", "=> r ~ S(x);")));
  EXPECT_TRUE(is_rejected(name, editing("rule add_z:", "Add(r, y) >< Z => r ~ S(y); rule add_z:")));
}

TEST(Tampering, WithAWeightOrAnAssumptionIsCaught) {
  EXPECT_TRUE(is_rejected("prover/yes-long-join", [](CertifiedDocument& d) {
    evidence::Round& round =
        std::get<evidence::DecreasingDiagrams>(proof_in(d).criterion).measure.at(0);
    std::get<evidence::Weights>(round.order).symbols.at(0).second = 1000;
  }));
  EXPECT_TRUE(is_rejected("prover/yes-associativity-acyclic", editing("assume acyclic;", "")));
  EXPECT_TRUE(is_rejected("prover/yes-eta-loops-ignored", editing("ignore loops;", "")));
  EXPECT_TRUE(is_rejected("parameters/yes-overlap-agrees", editing("i <= j", "i <= j + 1")));
}

TEST(Tampering, WithACounterexampleIsCaught) {
  using evidence::Divergence;
  EXPECT_TRUE(is_rejected("plain/no-amb",
                          [](CertifiedDocument& d) { evidence_in<Divergence>(d).left.clear(); }));
  EXPECT_TRUE(is_rejected("plain/no-amb", [](CertifiedDocument& d) {
    evidence_in<Divergence>(d).left.clear();
    evidence_in<Divergence>(d).apartness.reducts = 100;
  }));
  EXPECT_TRUE(is_rejected("plain/no-two-cycles", [](CertifiedDocument& d) {
    evidence_in<Divergence>(d).apartness.reducts = 1;
  }));
  EXPECT_TRUE(is_rejected("plain/no-two-cycles", editing("x ~ D => x ~ C;", "x ~ D => x ~ A;")));
  EXPECT_TRUE(is_rejected("plain/no-associativity-ring",
                          editing("rule add_z",
                                  "assume acyclic; symbol Z: out; symbol S(in): out;"
                                  "symbol Add(out, in): in; rule add_z")));
}

TEST(Tampering, WithNormalFormsOrTheirConfluenceIsCaught) {
  const std::string name = "prover/claims-wide";
  EXPECT_FALSE(is_rejected(name, [](CertifiedDocument&) {}));
  EXPECT_TRUE(is_rejected(name, [](CertifiedDocument& d) {
    evidence_in<evidence::DifferentNormalForms>(d).left.pop_back();
  }));
  // The two ends stay different normal forms, but the nets now meet.
  EXPECT_TRUE(is_rejected(name, editing("net Start", "x ~ A(y) => x ~ y; net Start")));
}

TEST(Tampering, WithAVerdictOrAClaimIsCaught) {
  EXPECT_TRUE(
      is_rejected("plain/no-amb", [](CertifiedDocument& d) { d.claims[0].verdict = "proved"; }));
  EXPECT_TRUE(
      is_rejected("plain/yes-mll", [](CertifiedDocument& d) { d.claims[0].evidence.reset(); }));
  EXPECT_TRUE(is_rejected("claims/reduction", [](CertifiedDocument& d) { d.claims.pop_back(); }));
  EXPECT_TRUE(is_rejected("claims/reduction", [](CertifiedDocument& d) {
    d.claims[0].evidence = d.claims.back().evidence;
  }));
  EXPECT_TRUE(is_rejected("claims/reduction", [](CertifiedDocument& d) {
    d.claims[1].evidence = {evidence::DifferentFreePorts{}};
  }));
}

TEST(Certificates, SayWhenZ3WasCalled) {
  const auto notes = [](const std::string& name) {
    return replayed(certificate_for(name)).at(0).details.size();
  };
  EXPECT_EQ(notes("parameters/yes-levels"), 1);
  EXPECT_EQ(notes("prover/yes-eraser-eta"), 0);
}

TEST(Certificates, ThatCannotBeReadAreBadInput) {
  const auto fault = [](const std::string& text) -> std::string {
    try {
      replay_decisions("c.json", text, {});
    } catch (const InputError& error) {
      return error.diagnostics().at(0).message;
    }
    return "";
  };
  EXPECT_EQ(fault(R"({"kind": "joinable-certificate", "format": 2})"),
            "the certificate has format 2, and this release reads format 1");
  EXPECT_EQ(
      fault(R"({"kind": "joinable-certificate", "format": 1, "documents": [{"sources": 3}]})"),
      "this is no certificate: at /documents/0/sources: expected an array");
  EXPECT_TRUE(
      fault(certificate_for("plain/yes-mll").substr(0, 50)).starts_with("this is no certificate"));
}

TEST(Certificates, OfReleasedFormatsStillReplay) {
  std::size_t verdicts = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_path("tests/cases/certificates"))) {
    for (const ReplayedDecisions& saved :
         replay_decisions(entry.path(), load_file(entry.path()), {})) {
      for (const Decision& decision : saved.decisions) {
        EXPECT_NE(decision.verdict, Verdict::unknown) << saved.document.sources[0].path;
        ++verdicts;
      }
    }
  }
  EXPECT_GT(verdicts, 100);
}

}  // namespace
}  // namespace joinable::testing_support
