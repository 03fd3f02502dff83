// Small systems that each method must decide by itself within a given effort. Effort is counted
// work, so a change that weakens a search fails here on any machine.
#include <gtest/gtest.h>

#include <algorithm>

#include "checkers/claims/confluence/random_search.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

struct Exercise {
  std::string method;
  Effort effort;
  std::string system;
};

std::string words_with_parameters(const std::string& rules) {
  return "assume acyclic; symbol A[n](in): out; symbol B[n](in): out;" + rules;
}

std::vector<Exercise> exercises() {
  const std::string terms =
      "assume acyclic; symbol Z: out; symbol S(in): out; symbol P(in, in): out;";
  return {
      {"joins in one step", 0, case_text("plain/yes-combinators")},
      {"joins in one step", 0, case_text("sums/yes-differential")},
      {"joins in one step", 0, case_text("parameters/yes-levels")},
      {"strong closure", 0, string_rules("s>a s>d a>b b>c c>d d>e e>f f>a")},
      {"termination and joins", 0, string_rules("ba>ab ca>ac cb>bc")},
      {"termination and joins", 0,
       terms + "r ~ P(P(x, y), z) => r ~ P(x, P(y, z));"
               "r ~ P(Z, x) => r ~ x; r ~ P(x, Z) => r ~ x;"},
      {"termination and joins", 1,
       words_with_parameters("r ~ A[m](A[n](x)) | m > n => r ~ A[n](A[m](x));")},
      {"a terminating subset", 0, case_text("prover/yes-long-join") + "x ~ G => x ~ S(G);"},
      {"rule labels", 1, case_text("prover/yes-eraser-eta")},
      {"reversible rules", 1,
       terms + "r ~ P(Z, y) => r ~ y; r ~ P(S(x), y) => r ~ S(P(x, y));"
               "r ~ P(x, y) => r ~ P(y, x);"
               "r ~ P(P(x, y), z) => r ~ P(x, P(y, z));"},
      {"reversible rules", 0, case_text("data/commuting-offsets")},
      {"dropping rules", 0, string_rules("a> b> ab>bbaa ba>ab")},
      {"dropping rules", 0,
       words_with_parameters("r ~ A[n](x) => r ~ x; r ~ B[n](x) => r ~ x;"
                             "r ~ A[m](B[n](x)) | m > n => r ~ B[m](A[n](A[0](x)))"
                             "                  | _ => r ~ B[m + n](x);")},
      {"adding rules", 2, string_rules("ff>f f>ff fg>gg gg>fg g>f")},
      {"adding rules", 2,
       words_with_parameters("r ~ A[n](x) => r ~ B[n + 1](x); r ~ B[n](x) => r ~ A[n - 1](x);"
                             "r ~ A[n](x) | n > 0 => r ~ A[-n](x);")},
      {"completion", 0, string_rules("ab>ba ba>ab aa>bb bb>aa")},
      {"completion", 1, string_rules("aa>ba ab>aa bb>ab ab>bb")},
      {"completion", 1,
       words_with_parameters("r ~ A[n](x) => r ~ B[n + 1](x); r ~ B[n](x) => r ~ A[n - 1](x);"
                             "r ~ A[m](A[n](x)) => r ~ A[m + n](x);")},
      {"completion", 1, words_with_parameters("r ~ A[m](A[n](x)) | m >= n => r ~ A[n](A[m](x));")},
      // Two normal forms; two cycles; a net larger than every peak; one value of many.
      {"distinct normal forms", 0, case_text("plain/no-amb")},
      {"distinct normal forms", 0, case_text("plain/no-two-cycles")},
      {"distinct normal forms", 0, "Token ~ Bag, x ~ y => x ~ Stop(y); A(x) >< B => x ~ C;"},
      {"distinct normal forms", 0, case_text("parameters/no-one-value")},
      {"invariants", 0, case_text("prover/no-parity")},
      {"invariants", 0, case_text("prover/no-growing-apart")},
      {"random nets", 2, "x ~ A, y ~ A => x ~ B, y ~ C;"}};
}

std::vector<Method<ConfluenceAnswer>> all_methods(const Problem& problem) {
  std::vector<Method<ConfluenceAnswer>> methods = proof_methods(problem);
  std::ranges::move(refutation_methods(problem), std::back_inserter(methods));
  methods.push_back(random_refutation(problem.system(), 0));
  return methods;
}

TEST(Strength, EveryMethodHasAnExercise) {
  const System system;
  for (const Method<ConfluenceAnswer>& method : all_methods(Problem(system, {}))) {
    EXPECT_GT(std::ranges::count(exercises(), method.name, &Exercise::method), 0) << method.name;
  }
}

TEST(Strength, EachMethodDecidesItsExercises) {
  for (const auto& [name, effort, text] : exercises()) {
    SCOPED_TRACE(std::string(name).append(" on ").append(text));
    const System system = system_of(text);
    const Problem problem(system, {});
    const std::vector<Method<ConfluenceAnswer>> methods = all_methods(problem);
    const auto method = std::ranges::find(methods, name, &Method<ConfluenceAnswer>::name);
    ASSERT_NE(method, methods.end());
    const std::optional<ConfluenceAnswer> answer = method->attempt(effort, {});
    if (!answer) {
      ADD_FAILURE() << "undecided at effort " << effort;
    } else if (const auto* proof = std::get_if<evidence::ConfluenceProof>(&*answer)) {
      EXPECT_NO_THROW(kernel::check_confluence(system, *proof, {}));
    } else {
      EXPECT_NO_THROW(
          kernel::check_divergence(system, std::get<evidence::Divergence>(*answer), {}));
    }
  }
}

}  // namespace
}  // namespace joinable::testing_support
