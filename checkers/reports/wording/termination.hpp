// Puts evidence about termination into words.
#pragma once

#include <span>
#include <string>

#include "checkers/evidence/termination.hpp"
#include "checkers/reports/result.hpp"

namespace joinable {

/// "weights, then a matrix interpretation". Each method is named once.
std::string describe(std::span<const evidence::Round> rounds);

/// Sets the reason and the derivation, and adds details on a stem or a recurrent set.
void word_loop(const Document& document, const evidence::Loop& loop, const Deadline& deadline,
               Result& result);

}  // namespace joinable
