// The report for a person. The other reports take their sentences from here.
#pragma once

#include <string>

#include "checkers/reports/run.hpp"
#include "checkers/reports/text_style.hpp"

namespace joinable::reports {

/// "file:line:column", or the file alone.
std::string place_text(const Location& where);
/// The verdict in one line: "not confluent: rule bid matches the same two cells in two ways".
std::string headline(const Document& document, const Result& result);
/// What stands under the headline: indented paragraphs, each after an empty line. May be empty.
std::string explanation(const Document& document, const Result& result, TextStyle style);
/// The start net and both derivations, as an indented table.
std::string diagram_text(const Document& document, const Diagram& diagram, TextStyle style);
/// The sentence that introduces `Result::repair`.
std::string repair_advice(const std::vector<std::string>& rules);
/// "add_z (line 2) with add_s (line 3)".
std::string pair_title(const ShownPair& pair);

std::string diagnostic_text(const Diagnostic& diagnostic, TextStyle style);
std::string result_text(const Document& document, const Result& result, TextStyle style);
/// "; the certificate leaves out 1 file: b.inet", which ends the summary of a replay, or nothing.
std::string uncertified_text(const Run& run);
/// "3 claims in 2 files: 2 proved, 1 refuted".
std::string summary_text(const Run& run);

}  // namespace joinable::reports
