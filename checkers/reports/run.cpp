#include "checkers/reports/run.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>
#include <type_traits>

namespace joinable::reports {

Tally tally(const Run& run) {
  Tally total;
  for (const CheckedFile& file : run.files) {
    const auto count = [&](Verdict verdict) {
      return static_cast<std::size_t>(std::ranges::count(file.results, verdict, &Result::verdict));
    };
    total.proved += count(Verdict::proved);
    total.refuted += count(Verdict::refuted);
    total.unknown += count(Verdict::unknown);
    total.passed += std::ranges::count_if(file.results, [](const Result& result) {
      return result.verdict == Verdict::unknown && !fails(result);
    });
    bool bad = false;
    for (const Diagnostic& diagnostic : file.diagnostics) {
      if (diagnostic.code == internal_fault_code) {
        ++total.internal_faults;
      } else if (diagnostic.severity == Severity::error) {
        bad = true;
      }
    }
    total.bad_files += bad ? 1 : 0;
    total.without_confluence += omits_confluence(file) ? 1 : 0;
  }
  return total;
}

bool omits_confluence(const CheckedFile& file) {
  const auto is_confluence = [](const Claim& claim) { return claim.kind == ClaimKind::confluent; };
  return file.document && !file.document->system.rules.empty() && file.document->asserted.empty() &&
         std::ranges::none_of(file.document->claims, is_confluence) &&
         std::ranges::none_of(file.results, [&](const Result& result) {
           return result.about && is_confluence(*result.about);
         });
}

void warn_of_caveats(CheckedFile& file) {
  const auto key = [](const Diagnostic& warning) {
    return std::tuple(warning.where.file, warning.where.line, warning.where.column,
                      warning.message);
  };
  std::set<std::invoke_result_t<decltype(key), Diagnostic>> given;
  std::ranges::transform(file.diagnostics, std::inserter(given, given.end()), key);
  for (const Result& result : file.results) {
    std::ranges::copy_if(
        result.caveats, std::back_inserter(file.diagnostics),
        [&](const Diagnostic& caveat) { return given.insert(key(caveat)).second; });
  }
}

bool fails(const Result& result) {
  return result.verdict == Verdict::refuted ||
         (result.verdict == Verdict::unknown && result.status != Status::passed);
}

bool starts_at_program(const Result& result, const Diagram& diagram) {
  return result.program && equal(*result.program, diagram.start);
}

bool starts_with_transform(const std::vector<ShownStep>& side) {
  return !side.empty() && side.front().is_transform;
}

std::vector<const ShownStep*> blamed_steps(const Result& result) {
  if (result.derivation && starts_with_transform(result.derivation->right)) {
    return {&result.derivation->right.front()};
  }
  if (!result.witness) {
    return {};
  }
  const Diagram& witness = *result.witness;
  const auto [left, right] =
      std::ranges::mismatch(witness.left, witness.right, {}, &ShownStep::step, &ShownStep::step);
  std::vector<const ShownStep*> steps;
  if (left != witness.left.end()) {
    steps.push_back(&*left);
  }
  if (right != witness.right.end() && (steps.empty() || left->step.rule != right->step.rule)) {
    steps.push_back(&*right);
  }
  return steps;
}

const char* name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::proved:
      return "proved";
    case Verdict::refuted:
      return "refuted";
    case Verdict::unknown:
      break;
  }
  return "unknown";
}

const char* name_of(Status status) {
  return status == Status::passed ? "passed" : status == Status::decided ? "decided" : "stopped";
}

const char* name_of(PairStatus status) {
  switch (status) {
    case PairStatus::joined:
      return "joined";
    case PairStatus::apart:
      return "apart";
    case PairStatus::excluded:
      return "excluded";
    case PairStatus::open:
      break;
  }
  return "open";
}

const char* name_of(Severity severity) { return severity == Severity::error ? "error" : "warning"; }

}  // namespace joinable::reports
