// Short ways to run the checkers in tests.
#pragma once

#include <utility>

#include "checkers/evidence/evidence.hpp"
#include "tests/support/nets.hpp"
#include "tests/support/rounds.hpp"

namespace joinable::testing_support {

/// Decides the first claim.
inline Checked decision_on(std::string_view text, const CheckOptions& options = {}) {
  const Document document = read_text(text);
  return testing_support::checked(document, document.claims.at(0), options);
}

inline Checked decision_within_rounds(std::string_view text, unsigned rounds) {
  const Document document = read_text(text);
  return checked_for_rounds(document, document.claims.at(0), rounds);
}

inline std::string case_text(const std::string& name) {
  return load_file(source_path("tests/cases/" + name + ".inet"));
}

/// A string rewriting system on acyclic nets, from rules such as "ab>ba b>" with one-letter
/// symbols.
inline std::string string_rules(std::string_view rules) {
  std::string text = "assume acyclic;";
  for (const char letter : rules) {
    text += letter == ' ' || letter == '>' ? "" : std::string("symbol ") + letter + "(in): out;";
  }
  std::string closing;
  text += "\nr ~ ";
  for (const char c : std::string(rules) + ' ') {
    if (c == ' ' || c == '>') {
      text += "x" + std::exchange(closing, "") + (c == '>' ? " => r ~ " : ";\nr ~ ");
    } else {
      text += {c, '('};
      closing += ')';
    }
  }
  return text.substr(0, text.rfind('\n'));
}

}  // namespace joinable::testing_support
