// A refutation as a small file that fails again.
#pragma once

#include <string>

#include "checkers/reports/result.hpp"
#include "checkers/search/options.hpp"

namespace joinable::counterexamples {

/// The text of a self-contained .inet file with the refuted claim and the rules that matter to it.
/// Spends at most one time limit, within `deadline`, on finding out which those are, and keeps all
/// if it cannot.
std::string cut_down(const Document& document, const Result& result, const CheckOptions& options,
                     const Deadline& deadline = {});

}  // namespace joinable::counterexamples
