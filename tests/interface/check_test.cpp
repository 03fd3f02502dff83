// The installed interface, through its installed headers alone.
#include <gtest/gtest.h>

#include <cmath>
#include <future>
#include <joinable/check.hpp>

namespace joinable {
namespace {

constexpr const char* bid =
    "rule bid: Bid[i](x) >< Bid[j](y) | i >= j => x ~ Won, y ~ Lost | _ => x ~ Lost, y ~ Won;";
constexpr const char* addition = R"(
  Add(r, y) >< Z => r ~ y;
  Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;
  net sum = Add(r, Z) ~ S(Z);  net one = r ~ S(Z);  net zero = r ~ Z;
)";
constexpr const char* out_of_reach = R"(
  x ~ N[i] => x ~ N[i + 1];
  net first = x ~ N[0];  net last = x ~ N[1000000000000];
  assert reduces first last;
)";

Answer answer_to(const std::string& text, const CheckOptions& options = {}) {
  const Document document = read_text(text);
  return check(document, document.claims.at(0), options);
}

TEST(Interface, GivesATypedReasonForEachKindOfClaim) {
  const std::string programs = std::string(addition) + R"(
    family sums(r) = r ~ Z | r ~ S(@sums) | Add(r, @sums) ~ @sums;
    family risky(r) = r ~ Bad | Add(r, Z) ~ @risky;
    values Z, S;
    transform fold: Add(r, y) ~ S(Z) => r ~ S(y);
    transform slip: Add(r, y) ~ S(Z) => r ~ y;
  )";
  for (const auto& [text, reason] : std::vector<std::pair<std::string, Reason>>{
           {programs + "assert confluent;", Reason::critical_pairs},
           {std::string(bid) + "assert not confluent;", Reason::divergence},
           {"x ~ A => x ~ B; assert terminating;", Reason::well_founded_order},
           {"x ~ A => x ~ A; assert not terminating;", Reason::infinite_derivation},
           {programs + "assert reduces sum one;", Reason::derivation},
           {programs + "assert not yields sum zero;", Reason::separation},
           {programs + "assert not stuck from sums;", Reason::invariant},
           {programs + "assert stuck from risky;", Reason::members},
           {programs + "assert sound fold;", Reason::simulation},
           {programs + "assert not sound slip;", Reason::changed_value},
           {programs + "assert not equal one zero;", Reason::map}}) {
    const Answer answer = answer_to(text);
    EXPECT_EQ(answer.verdict, Verdict::proved) << explain(answer);
    EXPECT_EQ(answer.reason, reason) << explain(answer);
    EXPECT_EQ(answer.transformed.has_value(), reason == Reason::changed_value);
    EXPECT_EQ(answer.port.empty(), reason != Reason::changed_value);
  }
}

TEST(Interface, GivesACounterexampleWhoseStepsCanBeTaken) {
  const System system = read_text(bid).system;
  const Answer answer = check_confluence(system);
  ASSERT_EQ(answer.verdict, Verdict::refuted);
  const auto& [start, left, right] = answer.witness.value();
  for (const auto& [step, result] : {left.at(0), right.at(0)}) {
    const Reduct reduct =
        joinable::apply(system.rules.at(step.rule), step.branch, start.summands.at(0), step.match);
    EXPECT_TRUE(equal(NamedSum{start.names, reduct.sum}, result));
  }
  EXPECT_FALSE(equal(left.back().result, right.back().result));
  EXPECT_NE(explain(answer).find(print(start)), std::string::npos) << explain(answer);
}

TEST(Interface, ChecksASystemThatWasNeverRead) {
  const Context pair = active_pair(Symbol("A", 0), Symbol("B", 0));
  const System system{.rules = {Rule(pair, pair)}};
  EXPECT_EQ(check_confluence(system).verdict, Verdict::proved);
  EXPECT_EQ(check_termination(system).verdict, Verdict::refuted);
  EXPECT_EQ(check_confluence(System()).verdict, Verdict::proved);
}

TEST(Interface, SaysWhichBoundStoppedIt) {
  EXPECT_EQ(answer_to(out_of_reach, {.timeout_seconds = 0.01}).reason, Reason::time_limit);
  std::stop_source source;
  const Answer answer = answer_to(
      out_of_reach, {.timeout_seconds = 600,
                     .progress = [&](const std::string& /*activity*/) { source.request_stop(); },
                     .stop = source.get_token()});
  EXPECT_EQ(answer.verdict, Verdict::unknown);
  EXPECT_EQ(answer.reason, Reason::cancelled);
}

TEST(Interface, RefusesACallersMistakes) {
  const Document document = read_text(addition);
  EXPECT_THROW(check(document, {.kind = ClaimKind::reduces, .operands = {0, 3}}), Error);
  EXPECT_THROW(check(document, {.kind = ClaimKind::reduces, .operands = {0}}), Error);
  EXPECT_THROW(check(document, {.kind = ClaimKind::stuck}), Error);
  EXPECT_THROW(check(document, {.from = 7}), Error);
  EXPECT_THROW(check(document, {}, {.timeout_seconds = std::nan("")}), Error);
  EXPECT_THROW(explain(Answer()), Error);
  EXPECT_THROW(write_certificate(document, {}), Error);
  EXPECT_THROW(replay_certificate("{}"), InputError);
}

TEST(Interface, CertifiesAnswersToOtherClaimsThanTheDocuments) {
  const Document document = read_text("x ~ A => x ~ B;");
  const std::vector answers = {check_termination(document.system)};
  const CheckedDocument replayed = replay_certificate(write_certificate(document, answers)).at(0);
  EXPECT_EQ(replayed.document->claims.at(0).kind, ClaimKind::terminating);
  EXPECT_EQ(replayed.answers.at(0).verdict, Verdict::proved);
  EXPECT_THROW(replay_certificate(write_certificate(read_text("x ~ A => x ~ A;"), answers)),
               RejectedCertificate);
}

TEST(Interface, RejectsACertificateWithASourceThatIsNotWhatWasChecked) {
  for (const char* path : {"other.inet", "rules.inet", "./rules.inet"}) {
    Document document = read_text("x ~ A => x ~ B;", "rules.inet");
    const std::vector answers = {check(document, document.claims[0])};
    EXPECT_NO_THROW(replay_certificate(write_certificate(document, answers)));
    document.sources.push_back({path, bid});
    EXPECT_THROW(replay_certificate(write_certificate(document, answers)), RejectedCertificate);
  }
}

TEST(Interface, GivesEachThreadTheAnswersOfOneAlone) {
  const auto check_and_replay = [](const Document& document) {
    const std::vector answers = {check(document, document.claims[0], {.jobs = 2})};
    const std::string certificate = write_certificate(document, answers);
    return certificate + explain(replay_certificate(certificate).at(0).answers.at(0));
  };
  // Only the replay of the first calls Z3, and only its explanation may say so.
  const std::vector documents = {read_text("x ~ A[i] | i > 0 => x ~ B; x ~ A[i] | i < 0 => x ~ C;"),
                                 read_text(bid), read_text(addition)};
  std::vector<std::future<std::string>> together;
  together.reserve(3 * documents.size());
  for (std::size_t i = 0; i < 3 * documents.size(); ++i) {
    together.push_back(std::async(std::launch::async, check_and_replay,
                                  std::cref(documents[i % documents.size()])));
  }
  for (std::size_t i = 0; i < together.size(); ++i) {
    const std::string text = together[i].get();
    EXPECT_EQ(text, check_and_replay(documents[i % documents.size()]));
    EXPECT_EQ(text.find("called Z3") != std::string::npos, i % documents.size() == 0);
  }
}

}  // namespace
}  // namespace joinable
