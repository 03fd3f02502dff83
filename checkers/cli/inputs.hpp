// From the paths on the command line to documents. A bad path costs only its own results.
#pragma once

#include <functional>
#include <string>

#include "checkers/cli/command.hpp"
#include "checkers/cli/output_guard.hpp"
#include "checkers/reports/run.hpp"

namespace joinable::cli {

/// Reads the first operand and prints its warnings, for a command that gives no verdicts. Throws
/// InputError and Clash.
Document read_input(const Arguments& arguments, Prints prints = Prints::report);

/// Reads each file, and each rule file under each folder in the order of their names, and hands it
/// to `visit`: with its document and warnings, or with the errors that left it without a document.
/// The claims of --assert take the place of each document's own. All files are read before the
/// first visit, so that a Clash is thrown before anything is written.
void for_each_input(const Arguments& arguments,
                    const std::function<void(reports::CheckedFile)>& visit);

/// Runs `work` and turns what it throws into errors of the file, at `where` if they have no place.
/// Says whether it ran to its end.
bool attempt(reports::CheckedFile& file, const Location& where, const std::function<void()>& work);

}  // namespace joinable::cli
