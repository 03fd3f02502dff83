// A system with its critical pairs: what every criterion starts from.
#pragma once

#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "checkers/provers/confluence/cycles.hpp"
#include "checkers/search/join.hpp"

namespace joinable {

/// A net with two steps.
struct Fork {
  Graph net;
  Step left;
  Step right;
};

struct CriticalPair {
  evidence::Overlap overlap;
  /// Each parameter is a variable of its own, so the steps do not yet have their branches.
  Fork peak;
};

/// It refers to the system, which must outlive it.
class Problem {
 public:
  /// Throws LimitError if the pairs cannot be listed within the deadline and `capacity`.
  Problem(const System& system, const Deadline& deadline, Work capacity = ReductSpace::capacity);
  Problem(System&&, const Deadline&, Work = 0) = delete;

  [[nodiscard]] const System& system() const { return rewriter_.system(); }
  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }
  [[nodiscard]] Index rule_count() const { return static_cast<Index>(system().rules.size()); }
  [[nodiscard]] std::vector<Index> all_rules() const;
  [[nodiscard]] const Flow& flow() const { return flow_; }

  /// One for each overlap, but for the cyclic ones where steps keep nets acyclic.
  [[nodiscard]] const std::vector<CriticalPair>& pairs() const { return pairs_; }
  /// Whether claims speak of a well-typed net.
  [[nodiscard]] bool counts(const Graph& net) const {
    return !system().assume_acyclic || flow_.is_acyclic(net);
  }
  /// Whether it has no parameters, guards or sums, so that a rule is just its two sides.
  [[nodiscard]] bool is_plain() const { return plain_; }

 private:
  /// Says whether the overlap counts.
  bool add_pairs(Index first, Index second, const std::vector<std::pair<Index, Index>>& shared);

  Rewriter rewriter_;
  Flow flow_;
  bool drops_cyclic_;
  bool plain_;
  Work room_;
  std::vector<CriticalPair> pairs_;
};

}  // namespace joinable
