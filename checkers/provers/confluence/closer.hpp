// Closes critical pairs for all values of their parameters. Z3 picks values that no join so far
// covers; a join is searched for with those; and the same steps, run on variables, tell all the
// values for which it holds. So cases are split exactly where some guard on the way demands it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

namespace smt {
class Solver;
}

/// Gets a pair with concrete values, and its two reducts.
using JoinFinder =
    std::function<std::optional<evidence::Join>(const Fork&, const GraphSum&, const GraphSum&)>;

struct Closing {
  /// Whether the joins cover all values. With no joins, the guards exclude each other.
  bool complete = false;
  std::vector<evidence::Join> joins;
  /// The instance that had no join. Absent if it was Z3 that gave up, or the cases were too many.
  std::optional<Fork> failure;
  /// Where the cases were too many, an instance that none of them covers.
  std::optional<Fork> untried;
};

/// One thread at a time may use it. The solver starts with the first pair that has a parameter.
class PairCloser {
 public:
  PairCloser(const Problem& problem, Effort effort, const Deadline& deadline);
  ~PairCloser();
  PairCloser(const PairCloser&) = delete;
  PairCloser& operator=(const PairCloser&) = delete;

  Closing close(const CriticalPair& pair, const JoinFinder& find);
  /// Nothing unless every pair is closed.
  std::optional<std::vector<evidence::ClosedPair>> close_all(const JoinFinder& find);

  [[nodiscard]] const Searcher& searcher() const { return searcher_; }
  /// Finds joins of any shape by the given rules.
  [[nodiscard]] JoinFinder any_join(RuleMask rules = {}) const;

 private:
  [[nodiscard]] std::optional<Fork> with_branches(Fork fork) const;
  [[nodiscard]] std::optional<evidence::Join> join_of(const Fork& fork,
                                                      const JoinFinder& find) const;
  Closing close_symbolically(const Fork& peak, const JoinFinder& find);
  Fork instance_of(const Fork& peak);

  const Problem& problem_;
  Effort effort_;
  Searcher searcher_;
  std::unique_ptr<smt::Solver> solver_;
};

}  // namespace joinable
