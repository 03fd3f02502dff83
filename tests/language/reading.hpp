// Short ways to ask what the reader makes of a text.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/nets.hpp"

namespace joinable::testing_support {

inline std::vector<Diagnostic> faults_of(std::string_view text,
                                         const std::string& path = "t.inet") {
  try {
    read_text(text, path);
  } catch (const InputError& error) {
    return error.diagnostics();
  }
  return {};
}

/// "line:column message" of the only fault.
inline std::string fault_of(std::string_view text, const std::string& path = "t.inet") {
  const std::vector<Diagnostic> faults = faults_of(text, path);
  if (faults.size() != 1) {
    return std::to_string(faults.size()) + " faults";
  }
  return std::to_string(faults[0].where.line) + ":" + std::to_string(faults[0].where.column) + " " +
         faults[0].message;
}

/// `text` with `word` in the place of each `$`.
inline std::string filled(std::string text, const std::string& word) {
  for (std::size_t at = 0; (at = text.find('$', at)) != std::string::npos; at += word.size()) {
    text.replace(at, 1, word);
  }
  return text;
}

/// Whether `text` has one fault, whose message has `words`, at the `^` that marks its place.
inline testing::AssertionResult fails_at_mark(std::string text, const std::string& words) {
  const std::size_t mark = text.find('^');
  const std::string fault = fault_of(text.erase(mark, 1));
  if (fault.starts_with("1:" + std::to_string(mark + 1) + " ") &&
      fault.find(words) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << text << " gives " << fault;
}

}  // namespace joinable::testing_support
