// What the results of all properties say alike.
#pragma once

#include <cstdint>
#include <string>

#include "checkers/provers/random_nets/trials.hpp"
#include "checkers/reports/result.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::tester {

/// The `finding` of a property that has neither passed nor failed, as when time ran out.
inline constexpr const char* cut_short = "undecided";

/// A result about the file as a whole, placed at its first rule.
Result blank_result(const Document& document, const std::string& property);

/// Words a result in which nothing failed. `tried` says what was tried, and `is_complete` whether
/// that is all that was asked for; if not, the deadline has passed.
void conclude_unrefuted(Result& result, const std::string& tried, bool is_complete,
                        const Trials& trials, const Deadline& deadline);
/// Adds the options that repeat the run.
void add_seed(Result& result, const Trials& trials);

}  // namespace joinable::tester
