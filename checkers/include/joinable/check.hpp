// The checkers: any claim of a document, from its verdict to its certificate. All functions may be
// called from several threads at once, also on one document.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "joinable/check_options.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// What an answer rests on, whether or not the claim has a `not`. Later releases may add values.
enum class Reason : std::uint8_t {
  /// The critical pairs meet a criterion of confluence.
  critical_pairs,
  /// One net has two reducts without a common reduct.
  divergence,
  /// Every step goes down in a well-founded order.
  well_founded_order,
  infinite_derivation,
  /// Steps that lead where the claim says.
  derivation,
  /// The reducts of two nets are shown to be apart.
  separation,
  /// A set of nets that holds all members of a family and is closed under steps.
  invariant,
  /// One member of a family, or all members of a finite one.
  members,
  /// Laws by which a transformed net follows the steps of the old one.
  simulation,
  /// A program whose value a transform loses or changes.
  changed_value,
  /// A map between nets, or an obstacle to one.
  map,

  // The verdict is unknown exactly for the reasons from here on.
  time_limit,
  cancelled,
  memory_limit,
  /// A fixed limit, such as that on the size of an integer.
  size_limit,
  /// Every method was tried at its highest effort.
  search_exhausted,
  /// The rules meet the hypotheses of no method.
  unmet_hypothesis,
  /// The certificate that was replayed has no evidence for the claim.
  not_recorded
};

struct WitnessStep {
  /// Its match names cells of the net before the step.
  Step step;
  NamedSum result;
};

/// A net with one or two derivations from it. Where confluence fails, their ends cannot meet.
struct Witness {
  NamedSum start;
  std::vector<WitnessStep> left;
  std::vector<WitnessStep> right;
};

/// It refers to nothing else, so it may outlive its document.
struct Answer {
  Verdict verdict = Verdict::unknown;
  Reason reason = Reason::not_recorded;
  /// The counterexample or example behind the verdict, if steps show it.
  std::optional<Witness> witness;
  /// For an unsound transform: the start of the witness after the transform, and the free port
  /// whose value is lost or changed.
  std::optional<NamedSum> transformed;
  std::string port;
  /// For a system that is not confluent: rules, as statements, with which it was proved confluent.
  std::vector<std::string> repair;

  /// The evidence and its wording, for `explain` and `write_certificate`.
  struct Record;
  std::shared_ptr<const Record> record;
};

/// Searches for evidence and has the kernel replay it. Throws InputError on a claim that is bad
/// input, and Error on a claim that names what the document lacks or on options out of range.
Answer check(const Document& document, const Claim& claim, const CheckOptions& options = {});
Answer check_confluence(const System& system, const CheckOptions& options = {});
Answer check_termination(const System& system, const CheckOptions& options = {});

/// The answer as `joinable check` prints it. The wording may change in later releases.
std::string explain(const Answer& answer);

struct CheckedDocument {
  std::shared_ptr<const Document> document;
  std::vector<Answer> answers;
};

/// The text of a certificate for answers about a document, which must be as it was read.
std::string write_certificate(const Document& document, std::span<const Answer> answers);
std::string write_certificate(std::span<const CheckedDocument> documents);

/// A certificate whose evidence does not hold, or cannot be checked in time.
class RejectedCertificate : public Error {
 public:
  using Error::Error;
};

/// Checks the text of a certificate without search, and gives the answers that it establishes.
/// Throws RejectedCertificate, and InputError, which names `path`, if it is no certificate.
std::vector<CheckedDocument> replay_certificate(const std::string& text,
                                                const CheckOptions& options = {},
                                                const std::string& path = "<certificate>");

}  // namespace joinable
