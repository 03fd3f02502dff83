// A claim on its way to a verdict. Each kind of claim has a function that searches for evidence and
// hands it to `settle`, so no verdict goes round the kernel.
#pragma once

#include <memory>
#include <vector>

#include "checkers/search/options.hpp"
#include "joinable/document.hpp"

namespace joinable {

namespace evidence {
struct Evidence;
}
template <class Found>
struct Outcome;

/// A fault of ours, such as evidence that fails its own replay.
class InternalFault : public Error {
 public:
  using Error::Error;
};

struct Question {
  const Document& document;
  const Claim& claim;
  const CheckOptions& options;
  /// Leaves some time to replay what the search found, or to say what it left open.
  Deadline search_deadline;
  Deadline deadline;
};

// What a search learnt besides the evidence, for a reader. No verdict rests on it.
struct ConfluenceNotes;
struct ReductionNotes;
struct FamilyNotes;
struct TransformNotes;

struct Decision {
  Verdict verdict = Verdict::unknown;
  /// Null exactly when the verdict is unknown, and only then does `bound` say anything.
  std::shared_ptr<const evidence::Evidence> evidence;
  Bound bound;
  /// Whether the replay of a certificate called Z3.
  bool replay_used_solver = false;
  Engine engine = Engine::native;
  /// Each may be null, and is when the decision comes from a certificate.
  std::shared_ptr<const ConfluenceNotes> confluence;
  std::shared_ptr<const ReductionNotes> reduction;
  std::shared_ptr<const FamilyNotes> family;
  std::shared_ptr<const TransformNotes> transform;
  /// Warnings that the verdict says less than it seems to.
  std::vector<Diagnostic> caveats;
};

/// Has the kernel replay the evidence, if there is some. Throws kernel::Rejected and LimitError.
Decision settle(const Question& question, Outcome<evidence::Evidence> outcome);

Decision decide_confluent(const Question& question);
Decision decide_terminating(const Question& question);
/// `reduces`, `joinable` and `yields`.
Decision decide_on_reducts(const Question& question);
/// `stuck`, `reachable`, and `confluent` and `terminating` with `from`.
Decision decide_on_family(const Question& question);
Decision decide_sound(const Question& question);
Decision decide_on_maps(const Question& question);

}  // namespace joinable
