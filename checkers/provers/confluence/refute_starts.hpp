// The nets from which counterexamples are sought.
#pragma once

#include <map>
#include <optional>
#include <unordered_set>

#include "checkers/provers/confluence/problem.hpp"
#include "checkers/search/overlaps.hpp"

namespace joinable {

/// The critical pairs that count, with small values for their parameters: those without a ring
/// first, and the smaller first.
std::vector<Fork> critical_forks(const Problem& problem, Effort effort, const Deadline& deadline);

/// Larger nets, smallest first. Each is an earlier one with just enough added round it for one of
/// its reducts to hold a further left side.
class LargerStarts {
 public:
  LargerStarts(const Problem& problem, const std::vector<Fork>& forks, Effort effort,
               const Deadline& deadline);

  std::optional<Graph> next();
  [[nodiscard]] Work work() const { return work_; }

 private:
  void offer(Graph net);
  void grow(const Graph& start);

  const Problem& problem_;
  const Deadline& deadline_;
  /// Left sides with values for their variables, and an index of them.
  std::vector<Graph> lefts_;
  CellIndex index_;
  struct Waiting {
    Graph net;
    bool is_critical;
  };
  std::multimap<std::size_t, Waiting> waiting_;
  std::unordered_set<std::string> seen_;
  Work work_ = 0;
};

}  // namespace joinable
