// Covers all values of some variables by finitely many cases. Z3 picks values that no case so far
// covers; the caller does its search on those values, and says for which others the result holds.
// So cases are split exactly where some guard on the way demands it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checkers/search/reduct_space.hpp"

namespace joinable {

namespace smt {
class Solver;
}

/// Gets a constant for each variable, and gives a condition that they meet, or nothing to give up.
using CaseFinder = std::function<std::optional<Expr>(std::span<const Expr>)>;

struct Coverage {
  enum class End : std::uint8_t { complete, failed, too_many_cases, solver_gave_up };
  End end = End::complete;
  /// The values that no case covers.
  Expr open;
  /// Some of those, after `failed` and `too_many_cases`.
  std::vector<Expr> values;
};

/// One thread at a time may use it. Z3 starts only once zeros have not settled a question.
class CaseSplitter {
 public:
  CaseSplitter(Effort effort, const Deadline& deadline) : effort_(effort), deadline_(deadline) {}

  /// Covers the values that meet `domain`, small ones first.
  Coverage cover(std::uint32_t variables, const Expr& domain, const CaseFinder& find);
  /// At most `most` different values that meet `domain`.
  std::vector<std::vector<Expr>> samples(std::uint32_t variables, const Expr& domain,
                                         std::size_t most);
  /// What the calls of Z3 so far are reckoned to have cost.
  [[nodiscard]] Work work() const { return work_; }

 private:
  Effort effort_;
  const Deadline& deadline_;
  std::shared_ptr<smt::Solver> solver_;
  Work work_ = 0;
};

/// One more than the highest variable of the net.
std::uint32_t variable_bound(const Graph& net);
/// The net with the given values for its variables.
Graph instantiated(Graph net, std::span<const Expr> values);
/// The net with a variable of its own for each parameter.
Graph generalised(Graph net);

}  // namespace joinable
