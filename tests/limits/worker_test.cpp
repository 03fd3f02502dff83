// The process that runs Z3: it ends when it must, and leaves nothing behind.
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include "checkers/smt/solver.hpp"

namespace joinable::smt {
namespace {

/// The processes that this test has started and not yet reaped.
std::vector<pid_t> children() {
  std::vector<pid_t> all;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task")) {
    std::ifstream list(thread.path() / "children");
    for (pid_t id = 0; list >> id;) {
      all.push_back(id);
    }
  }
  return all;
}

/// Leaves the dead process for its owner to reap.
void crash_workers() {
  for (const pid_t id : children()) {
    kill(id, SIGKILL);
    siginfo_t ignored{};
    waitid(P_PID, id, &ignored, WEXITED | WNOWAIT);
  }
}

Integer half_of(int even) {
  Solver solver({});
  solver.add(solver.variable(0) + solver.variable(0) == solver.number(even));
  return solver.check() == Answer::sat ? solver.integer_of(solver.variable(0)) : -1;
}

std::string limit_of(Solver& solver) {
  try {
    solver.check();
  } catch (const LimitError& limit) {
    return limit.what();
  }
  return "none";
}

TEST(Worker, IsEndedWhereZ3HeedsNoInterrupt) {
  crash_workers();
  const Deadline deadline = Deadline::after(600);
  Solver solver(deadline);
  ASSERT_EQ(solver.check(), Answer::sat);
  ASSERT_EQ(children().size(), 1);
  Term product = solver.number(1);
  for (int i = 0; i < 60; ++i) {
    product = product * (solver.variable(0) + solver.variable(1) + solver.number(i));
  }
  solver.add(product == solver.number(7));
  const std::jthread canceller([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    deadline.cancel();
  });
  EXPECT_EQ(limit_of(solver), "the time limit of 600 s");
  EXPECT_TRUE(children().empty());
  EXPECT_EQ(half_of(14), 7);
}

TEST(Worker, ThatCrashesCostsOnlyItsSolver) {
  Solver solver({});
  ASSERT_EQ(solver.check(), Answer::sat);
  EXPECT_EQ(half_of(2), 1);
  crash_workers();
  EXPECT_EQ(limit_of(solver), "a crash of Z3");
  EXPECT_EQ(limit_of(solver), "a crash of Z3");
  EXPECT_EQ(half_of(4), 2);
}

TEST(Worker, ServesOneSolverAfterAnother) {
  crash_workers();
  for (int i = 0; i < 20; ++i) {
    EXPECT_EQ(half_of(2 * i), i);
    EXPECT_LE(children().size(), 1);
  }
}

TEST(Worker, IsNotSharedWithAForkOfTheCaller) {
  EXPECT_EQ(half_of(2), 1);
  EXPECT_EXIT(std::exit(half_of(6) == 3 && children().size() <= 1 ? 0 : 1),
              testing::ExitedWithCode(0), "");
  EXPECT_EQ(half_of(8), 4);
}

TEST(Worker, GivesTheValuesOfTheLatestModel) {
  Solver solver({});
  const Term x = solver.fresh_int();
  const Term flag = solver.fresh_bool();
  const Term bits = solver.fresh_bits(8);
  for (const int value : {-3, 5}) {
    ASSERT_EQ(solver.check_with(x == solver.number(value) && flag == (x > solver.number(0)) &&
                                bits + solver.bits(200, 8) == solver.bits(1, 8)),
              Answer::sat);
    EXPECT_EQ(solver.integer_of(x * x), value * value);
    EXPECT_EQ(solver.integer_of(x), value);
    EXPECT_EQ(solver.truth_of(flag), value > 0);
    EXPECT_EQ(solver.integer_of(bits), 57);
    EXPECT_EQ(solver.integer_of(solver.fresh_int()), 0);
  }
}

}  // namespace
}  // namespace joinable::smt
