// Decides claims about maps as `check` does: with the evidence replayed by the kernel.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/maps/maps.hpp"
#include "tests/support/deciding.hpp"

namespace joinable::testing_support {

inline Checked decide_and_replay(const Document& document, const Claim& claim,
                                 Engine engine = Engine::native) {
  return checked(document, claim, {.engine = engine});
}

/// The result for the first claim of a text.
inline Result result_of(const std::string& text, Engine engine = Engine::native) {
  const Document document = read_text(text);
  return decide_and_replay(document, document.claims.at(0), engine).result;
}

inline void expect_all_proved(const std::string& text) {
  const Document document = read_text(text);
  for (const Claim& claim : document.claims) {
    for (const Engine engine : {Engine::native, Engine::z3}) {
      EXPECT_EQ(decide_and_replay(document, claim, engine).result.verdict, Verdict::proved)
          << claim.text << " in\n"
          << text;
    }
  }
}

inline std::string detail_of(const Result& result, const std::string& label) {
  for (const Detail& detail : result.details) {
    if (detail.label == label) {
      return detail.text;
    }
  }
  return "(no detail " + label + ")";
}

}  // namespace joinable::testing_support
