// Finds joins for all values of the parameters. A join is searched for on concrete values, and the
// same steps, run on variables, tell all the values for which it holds.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "checkers/provers/confluence/case_splitter.hpp"
#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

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
  /// Unless it is complete, the values of the peak that no join covers.
  Expr open;
};

/// Gets the two sides of a rule with concrete values.
using SideJoinFinder =
    std::function<std::optional<evidence::Join>(const GraphSum&, const GraphSum&)>;

/// Joins of the two sides of rules, in the form of `evidence::Revision::dropped`.
struct SideJoins {
  std::vector<std::pair<Index, evidence::Join>> joins;
  std::vector<Index> branches;
};

/// One thread at a time may use it.
class PairCloser {
 public:
  PairCloser(const Problem& problem, Effort effort, const Deadline& deadline)
      : problem_(problem),
        searcher_{problem.rewriter(), work_for(effort), deadline},
        splitter_(std::make_shared<CaseSplitter>(effort, deadline)) {}
  /// For another problem, with the effort and the solver of `other`.
  PairCloser(const Problem& problem, const PairCloser& other)
      : problem_(problem),
        searcher_{problem.rewriter(), other.searcher_.budget, other.searcher_.deadline},
        splitter_(other.splitter_) {}

  Closing close(const CriticalPair& pair, const JoinFinder& find);
  /// Nothing unless every pair is closed.
  std::optional<std::vector<evidence::ClosedPair>> close_all(const JoinFinder& find);
  /// Adds joins of the two sides of a rule if they cover all values, and says whether they do. The
  /// joins are by the rules of `system`.
  bool join_sides(Index rule, const System& system, const SideJoinFinder& find, SideJoins& found);
  /// For each branch of a rule, at most `most` concrete left sides that take it. `wanted` gives a
  /// further condition on the variables of the rule, by branch.
  std::vector<std::pair<Graph, Step>> instances(Index rule, std::size_t most,
                                                const std::function<Expr(Index)>& wanted = {});

  [[nodiscard]] const Searcher& searcher() const { return searcher_; }
  [[nodiscard]] CaseSplitter& splitter() const { return *splitter_; }
  /// Finds joins of any shape by the given rules.
  [[nodiscard]] JoinFinder any_join(RuleMask rules = {}) const;

 private:
  [[nodiscard]] Expr takes_some_branch(const Graph& net, const Step& step) const;
  [[nodiscard]] Fork instance_of(const Fork& peak, std::span<const Expr> values) const;

  const Problem& problem_;
  Searcher searcher_;
  std::shared_ptr<CaseSplitter> splitter_;
};

}  // namespace joinable
