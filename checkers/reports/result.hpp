// The one model from which every report is made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "joinable/check_options.hpp"
#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// How the work on a claim ended. Only `joinable test` lets a claim pass without deciding it.
enum class Status : std::uint8_t { stopped, decided, passed };

struct ShownStep {
  /// Its match names cells of the net before the step.
  Step step;
  /// "bid (line 2)", or "the rule on line 2".
  std::string rule;
  Location where;
  /// A remark such as "cells swapped", or nothing.
  std::string note;
  NamedSum result;
  /// How many steps just before this one are left out, since their nets would fill the memory.
  std::size_t omitted = 0;
  /// Whether a transform takes it. Then `step.rule` is no position among the system's rules.
  bool is_transform = false;
};

/// Two derivations from one net: a counterexample, or a critical pair with its join.
struct Diagram {
  NamedSum start;
  std::vector<ShownStep> left;
  std::vector<ShownStep> right;
  /// What each end is: "a normal form", or nothing.
  std::string left_end;
  std::string right_end;
  /// The values of the parameters that it speaks of, as "i == j", or nothing.
  std::string condition;
  /// Names for the variables in its nets, if they have any.
  std::vector<std::string> variables;
  /// Values that meet `condition`, as "i == 0 && j == 0", or nothing.
  std::string values;
};

enum class PairStatus : std::uint8_t { joined, apart, open, excluded };

struct ShownPair {
  PairStatus status = PairStatus::open;
  /// "joins in 1 and 2 steps", "two normal forms", "cyclic, so it does not count".
  std::string summary;
  /// One diagram for each case of the parameters. The first step on each side is the pair's own.
  std::vector<Diagram> cases;
};

/// A labelled piece of a report: "map", "forced by", "square". The text may have several lines.
struct Detail {
  std::string label;
  std::string text;
};

struct Result {
  /// The claim, or the first rule at fault where the claim is implicit.
  Location where;
  std::string claim;
  /// About the claim as written, `not` included.
  Verdict verdict = Verdict::unknown;
  /// What was found, whatever the claim says: "not confluent", "isomorphic", "undecided".
  std::string finding;
  /// The method of a proof, the ground of a refutation ("two normal forms"), or the bound reached.
  std::string reason;
  /// The headline of a refutation: "rule bid matches the same two cells in two ways", or nothing.
  std::string cause;
  /// The nets that the verdict covers: "all nets", "acyclic nets, loops ignored".
  std::string scope;
  /// Present wherever confluence fails.
  std::optional<Diagram> witness;
  /// Derivations that bear out another claim; `right` is empty where there is only one. For an
  /// unsound transform, the transform is the first step of `right`.
  std::optional<Diagram> derivation;
  /// The pairs left open by an unknown, or all critical pairs when they were asked for.
  std::vector<ShownPair> pairs;
  std::vector<Detail> details;
  std::vector<std::string> help;
  Status status = Status::stopped;
  /// The net that an example or counterexample starts from, for `from` claims and for `sound`.
  std::optional<NamedSum> program;
  /// For an unsound transform: `program` after it, and the free port whose value is lost or
  /// changed.
  std::optional<NamedSum> transformed;
  std::string port;
  /// Rules, as statements, with which a system that is not confluent was proved confluent.
  std::vector<std::string> repair;
  /// The claim whose text is `claim`. A property that only `joinable test` knows has none.
  std::optional<Claim> about;
  /// Whether the two ends of `witness` say all that `reason` does, as two normal forms do.
  bool ends_give_reason = false;
  /// Warnings that the verdict says less than it seems to. Its headline repeats them.
  std::vector<Diagnostic> caveats;
};

/// Sets `finding` and `verdict` from whether the claim without its `not` is true. `adjective` is
/// the finding where it is: "confluent".
void conclude(Result& result, const Claim& claim, bool holds, const std::string& adjective);

/// "bid", or "erase for X = Call" for an instance of a schema. Empty if the rule has no name.
std::string rule_name(const Rule& rule);
/// How reports name a rule: "bid (line 2)", or "the rule on line 2".
std::string describe(const Rule& rule);
/// The nets that count for the document, for `Result::scope`.
std::string describe_scope(const Document& document);

/// Runs two derivations from `start` and lays them out for reading. A side whose nets are very
/// large in all keeps only its first steps and its last.
Diagram make_diagram(const System& system, NamedSum start, const Derivation& left,
                     const Derivation& right, const Deadline& deadline);
/// The same for a program, on the left, and for what a transform makes of it, on the right.
/// `replaced` are the cells of `program` that the transform takes, for pictures to mark.
Diagram make_transform_diagram(const System& system, NamedSum program, const Derivation& before,
                               const Transform& transform, std::vector<std::uint32_t> replaced,
                               const NamedSum& transformed, const Derivation& after,
                               const Deadline& deadline);
/// The last net of one side of a diagram.
const NamedSum& end_of(const Diagram& diagram, const std::vector<ShownStep>& side);

}  // namespace joinable
