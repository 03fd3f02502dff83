// Seeded random rules that test and compute parameters, as text.
#pragma once

#include <initializer_list>
#include <random>
#include <string>

namespace joinable::testing_support {

class ParameterRules {
 public:
  explicit ParameterRules(unsigned seed) : random_(seed) {}

  /// Rules on rows of cells `F[a]` and `G[a]`, on acyclic nets.
  std::string rows() {
    return repeated("assume acyclic; symbol F[a](in): out; symbol G[a](in): out;",
                    {"r ~ $[a]($[n](t)) | ? => r ~ $[#]($[#](t));",
                     "r ~ F[a](F[n](t)) | a > n => r ~ F[n](F[#](t));",
                     "r ~ F[a](F[n](t)) | ? => r ~ F[n](F[a](t));",
                     "r ~ $[a]($[n](t)) | ? => r ~ $[#]($[#]($[#](t)));"});
  }
  /// Rules for `F[a]` and `G[a]` against a number, on all nets.
  std::string calls() {
    return repeated("", {"$[a](r) >< N[n] | ? => $[#](r) ~ N[#];",
                         "F[a](r) >< N[n] | ? => F[#](r) ~ w, F[#](w) ~ N[#];",
                         "$[a](r) >< N[n] | ? => $[#](P(r, w)) ~ N[#], $[#](w) ~ N[#];",
                         "F[a](r) >< N[n] | n > 0 => F[#](P(r, w)) ~ N[n - 1], F[#](w) ~ N[n / 2];",
                         "$[a](r) >< N[n] | ? => r ~ N[#];"});
  }
  /// `text` with a symbol for each `$`, a guard for each `?`, an expression over `a` and `n` for
  /// each `#`, and a small number for each `@`.
  std::string filled(const std::string& text) {
    std::string result;
    for (const char letter : text) {
      result += letter == '$'   ? one_of({"F", "F", "G"})
                : letter == '?' ? one_of({"n > 0", "a > n", "a < n", "n != 0", "a > 0 && n > 0",
                                          "a >= n", "n > 0 && a % 2 == 0"})
                : letter == '#'
                    ? one_of({"a", "n", "a", "n", "n - 1", "n - 1", "a - 1", "a + 1", "n / 2", "0"})
                : letter == '@' ? one_of({"-1", "0", "1", "2", "3"})
                                : std::string(1, letter);
    }
    return result;
  }

 private:
  std::string one_of(std::initializer_list<const char*> choices) {
    return choices.begin()[random_() % choices.size()];
  }
  std::string repeated(std::string text, std::initializer_list<const char*> shapes) {
    for (auto count = 1 + random_() % 2; count > 0; --count) {
      text += filled(one_of(shapes));
    }
    return text;
  }

  std::mt19937 random_;
};

}  // namespace joinable::testing_support
