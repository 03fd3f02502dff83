// A system with its critical pairs: what every criterion starts from.
#pragma once

#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/confluence/confluence.hpp"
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
  /// A parameter is a variable of its own unless a rule needs one integer there, so the steps do
  /// not yet have their branches.
  Fork peak;
  /// The values at which the peak can be part of a net that the proof speaks of.
  Expr occurs;
};

/// Whether a rule with this left side has only overlaps that we list: it is not empty, and has no
/// wire between two free ports.
bool can_be_left_side(const Graph& net);

/// It refers to the system, which must outlive it.
class Problem {
 public:
  /// Throws LimitError if the pairs cannot be listed within the deadline and `capacity`.
  /// With `occurs`, proofs speak only of the set of nets that it describes.
  Problem(const System& system, const Deadline& deadline, kernel::PeakCondition occurs = {},
          Work capacity = ReductSpace::capacity);
  Problem(System&&, const Deadline&, kernel::PeakCondition = {}, Work = 0) = delete;
  /// Keeps the pairs that fit, however many there are. If some do not, it can only be refuted.
  static Problem with_first_pairs(const System& system, const Deadline& deadline, Work capacity);

  [[nodiscard]] const System& system() const { return rewriter_.system(); }
  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }
  [[nodiscard]] Index rule_count() const { return static_cast<Index>(system().rules.size()); }
  [[nodiscard]] std::vector<Index> all_rules() const;
  [[nodiscard]] const Flow& flow() const { return flow_; }
  [[nodiscard]] const kernel::PeakCondition& occurs() const { return occurs_; }

  /// One for each overlap, but for those that no reduct of a net that counts can hold.
  [[nodiscard]] const std::vector<CriticalPair>& pairs() const { return pairs_; }
  /// The limit that cut the list short, if one did.
  [[nodiscard]] const std::optional<Bound>& overflow() const { return overflow_; }
  /// The pairs by their number of cells.
  [[nodiscard]] std::vector<const CriticalPair*> smallest_first() const;
  /// Whether claims speak of a well-typed net.
  [[nodiscard]] bool counts(const Graph& net) const {
    return (!system().assume_acyclic || flow_.is_acyclic(net)) && !in_range(net).is_false();
  }
  /// For which values of its variables the cells of a net are within their ranges.
  [[nodiscard]] Expr in_range(const Graph& net) const;
  /// What a proof may assume of the values of a reduct: the ranges, if every rule keeps them.
  [[nodiscard]] Expr assumed_range(const Graph& net) const {
    return keeps_ranges_ ? in_range(net) : Expr::constant(1);
  }
  [[nodiscard]] bool keeps_ranges() const { return keeps_ranges_; }
  /// Whether rules may be added and dropped: there are no sums, and no bare wires on the left.
  [[nodiscard]] bool is_revisable() const {
    return !has_sums(system()) && !has_bare_wires(system());
  }

 private:
  Problem(const System& system, const Deadline& deadline, Work capacity,
          kernel::PeakCondition occurs);
  void list_pairs(const Deadline& deadline);
  /// Adds one for each number of shared loops. Returns false if the peak is dropped as cyclic.
  bool add_pairs(evidence::Overlap overlap);

  Rewriter rewriter_;
  Flow flow_;
  kernel::PeakCondition occurs_;
  bool drops_cyclic_;
  bool keeps_ranges_;
  Work room_;
  std::optional<Bound> overflow_;
  std::vector<CriticalPair> pairs_;
};

}  // namespace joinable
