// The table of rules, symbols against symbols, as text, JSON and HTML.
#pragma once

#include <string>
#include <vector>

#include "checkers/claims/rule_table.hpp"
#include "checkers/reports/text_style.hpp"

namespace joinable::reports {

/// The matrix with its notes. If some symbols are `chosen`, by position, only they get a column.
std::string matrix_text(const Document& document, const tables::RuleTable& table,
                        const std::vector<std::size_t>& chosen, TextStyle style,
                        const Deadline& deadline);
std::string matrix_json(const Document& document, const tables::RuleTable& table,
                        const std::vector<std::size_t>& chosen);
/// A note stands in the place of a matrix that is too large to read.
std::string matrix_html(const Document& document, const tables::RuleTable& table);
/// What each partial rule leaves out, and the totals.
std::string table_notes(const Document& document, const tables::RuleTable& table,
                        const std::vector<std::size_t>& chosen = {});

}  // namespace joinable::reports
