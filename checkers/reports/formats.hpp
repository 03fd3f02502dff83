// The reports for programs. Each is the whole text of its file.
#pragma once

#include <string>

#include "checkers/reports/run.hpp"

namespace joinable::reports {

std::string json_report(const Run& run);
/// SARIF 2.1.0, as GitHub's code scanning takes it.
std::string sarif_report(const Run& run);
std::string junit_report(const Run& run);
/// Workflow commands of GitHub Actions, one to a line, and a last line of totals.
std::string github_report(const Run& run);

}  // namespace joinable::reports
