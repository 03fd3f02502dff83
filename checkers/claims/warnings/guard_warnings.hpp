// Warnings about guards, which take a solver to find.
#pragma once

#include <vector>

#include "joinable/check_options.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// Starts no solver for rules without parameters.
std::vector<Diagnostic> guard_warnings(const Document& document, const CheckOptions& options);

}  // namespace joinable
