// The translation of expressions for Z3.
#include <gtest/gtest.h>

#include <random>

#include "checkers/smt/solver.hpp"
#include "lib/base/operators.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

Expr random_expression(std::minstd_rand& random, int depth) {
  if (depth == 0) {
    return random() % 3 == 0 ? Expr::constant(static_cast<std::int64_t>(random() % 7) - 3)
                             : Expr::variable(random() % 2);
  }
  const Expr left = random_expression(random, depth - 1);
  const std::size_t choice = random() % (binary_operators.size() + 6);
  if (choice >= binary_operators.size() + 4) {
    return Expr::unary(choice % 2 == 0 ? Op::negate : Op::logical_not, left);
  }
  const Op op = choice < binary_operators.size() ? binary_operators[choice].op
                : choice % 2 == 0                ? Op::divide
                                                 : Op::remainder;
  return Expr::binary(op, left, random_expression(random, static_cast<int>(random() % depth)));
}

TEST(Expressions, MeanTheSameToZ3AndToTheEvaluator) {
  std::minstd_rand random(1);
  smt::Solver solver({});
  std::size_t undefined = 0;
  std::size_t negative = 0;
  for (int x = -7; x <= 7; x += 7) {
    for (int y = -2; y <= 3; ++y) {
      const smt::Term fixed =
          solver.variable(0) == solver.number(x) && solver.variable(1) == solver.number(y);
      ASSERT_EQ(solver.check_with(fixed), smt::Answer::sat);
      const std::vector<Integer> values{x, y};
      for (int round = 0; round < 100; ++round) {
        const Expr expr = random_expression(random, 1 + round % 4);
        SCOPED_TRACE(print(expr) + " at " + std::to_string(x) + ", " + std::to_string(y));
        const std::optional<Integer> value = evaluate(expr, values);
        ASSERT_EQ(solver.truth_of(solver.holds(defined(expr))), value.has_value());
        ASSERT_EQ(evaluate(defined(expr), values).value() != 0, value.has_value());
        const Expr folded = substitute(expr, std::vector{Expr::constant(x), Expr::constant(y)});
        ASSERT_EQ(folded.is_constant(), value.has_value());
        undefined += value ? 0 : 1;
        if (value) {
          ASSERT_TRUE(solver.integer_of(solver.value(expr)) == *value && folded.value() == *value);
          ASSERT_EQ(solver.truth_of(solver.holds(expr)), *value != 0);
          negative += *value < 0 ? 1 : 0;
        }
        const Rule reread = system_of("x ~ A[v0, v1] => x ~ B[" + print(expr) + "];").rules[0];
        ASSERT_TRUE(evaluate(reread.branches()[0].right[0].net().cells()[0].parameters[0],
                             values) == value);
      }
    }
  }
  EXPECT_GT(undefined, 100);
  EXPECT_GT(negative, 100);
}

TEST(Expressions, WithRemaindersOfRemaindersKeepTheirSigns) {
  smt::Solver solver({});
  for (const std::string text :
       {"(x % m + m) % m", "(x % m - 7 % m) % m", "(x % m * (x % m - m)) % m",
        "(m - x % m % m) % m", "(x % 2 + x % m) % m"}) {
    const Rule rule = system_of("r ~ A[x, m] => r ~ B[" + text + "];").rules[0];
    const Expr expr = rule.branches()[0].right[0].net().cells()[0].parameters[0];
    for (const int modulus : {-5, -1, 3, 4}) {
      for (int x = -6; x <= 6; ++x) {
        ASSERT_EQ(solver.check_with(solver.variable(0) == solver.number(x) &&
                                    solver.variable(1) == solver.number(modulus)),
                  smt::Answer::sat);
        ASSERT_TRUE(solver.integer_of(solver.value(expr)) ==
                    evaluate(expr, std::vector<Integer>{x, modulus}).value())
            << text << " at " << x << ", " << modulus;
      }
    }
  }
}

TEST(Parameters, AddedModuloFiveAssociateOnlyIfTheSumIsNeverNegative) {
  const auto verdict = [](const std::string& sum) {
    return decision_on("assume acyclic; symbol N[n](in): out; r ~ N[i](N[j](x)) => r ~ N[" + sum +
                       "](x);")
        .result.verdict;
  };
  EXPECT_EQ(verdict("((i + j) % 5 + 5) % 5"), Verdict::proved);
  EXPECT_EQ(verdict("(i + j) % 5"), Verdict::refuted);
}

TEST(Solver, StopsAtItsDeadline) {
  const Deadline deadline = Deadline().child();
  smt::Solver solver(deadline);
  deadline.cancel();
  EXPECT_THROW(solver.check(), LimitError);
}

}  // namespace
}  // namespace joinable::testing_support
