// One run of the program over some files: the whole input of every report.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "checkers/reports/result.hpp"

namespace joinable::tables {
class RuleTable;
}

namespace joinable::reports {

struct CheckedFile {
  std::string path;
  /// Null if the file could not be read, and then there are no results.
  std::shared_ptr<const Document> document;
  std::vector<Result> results;
  /// Errors and warnings, in the order in which they were found.
  std::vector<Diagnostic> diagnostics;
  /// Every critical pair, where only the page is to list them all.
  std::vector<ShownPair> pairs_for_page;
  /// Null unless a page is to show it.
  std::shared_ptr<const tables::RuleTable> table;
  /// How the lines end in the file itself, for text that is to be added to it.
  std::string line_end = "\n";
};

/// The `code` of an error that is our fault and not the user's.
inline constexpr const char* internal_fault_code = "internal-fault";
/// The `code` of the error that a claim needs Z3, and Z3 is not installed.
inline constexpr const char* missing_solver_code = "missing-solver";

struct Run {
  std::vector<CheckedFile> files;
};

struct Tally {
  std::size_t proved = 0;
  std::size_t refuted = 0;
  std::size_t unknown = 0;
  /// Those of the unknown that were tested to the end.
  std::size_t passed = 0;
  /// Files with bad input.
  std::size_t bad_files = 0;
  std::size_t internal_faults = 0;
  /// Files for which `omits_confluence` holds.
  std::size_t without_confluence = 0;
};
Tally tally(const Run& run);

/// Whether the file's own `assert` has put the default claim of confluence out, and no other claim
/// speaks of confluence.
bool omits_confluence(const CheckedFile& file);
/// Adds the caveats of the results to the file's warnings, each once.
void warn_of_caveats(CheckedFile& file);

/// Whether the result fails a build. A claim that `joinable test` let pass is unknown, and does
/// not.
bool fails(const Result& result);

bool starts_at_program(const Result& result, const Diagram& diagram);
bool starts_with_transform(const std::vector<ShownStep>& side);
/// One step of each rule that a result blames: those at which the sides of its witness part, or
/// that of an unsound transform.
std::vector<const ShownStep*> blamed_steps(const Result& result);

const char* name_of(Verdict verdict);
const char* name_of(Status status);
const char* name_of(PairStatus status);
const char* name_of(Severity severity);

}  // namespace joinable::reports
