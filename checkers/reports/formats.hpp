// The reports for programs. Each is the whole text of its file.
#pragma once

#include <string>

#include "checkers/reports/run.hpp"

namespace joinable::reports {

std::string json_report(const Run& run);

}  // namespace joinable::reports
