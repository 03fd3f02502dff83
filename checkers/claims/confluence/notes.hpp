// What the search for confluence learnt besides its evidence. No verdict rests on it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "checkers/search/options.hpp"
#include "joinable/system.hpp"

namespace joinable {

/// One critical pair, looked at by itself.
struct SurveyedPair {
  enum class Finding : std::uint8_t {
    /// No values let both rules apply.
    excluded,
    joined,
    /// `divergence` shows that it never joins.
    apart,
    /// The search for a join spent `work`.
    no_join,
    /// `joins` are as many as are tried, and leave values out.
    too_many_cases,
    /// Z3 cannot tell whether `joins` leave values out.
    solver_gave_up,
    /// The search for a join met `bound`.
    stopped,
    not_searched
  };
  Finding finding = Finding::not_searched;
  /// The peak, with variables, and its two steps. They take the branches of `values`.
  Context peak;
  Step left;
  Step right;
  /// Each join, with the values for which it holds.
  std::vector<std::pair<evidence::Join, Expr>> joins;
  /// Of an open pair: the values at which its two steps arise, and those of them that `joins`
  /// leave. Both are false if no open case is known.
  Expr arises;
  Expr open;
  /// The parameters of the peak in an instance that is open. Empty if none is known.
  std::vector<Expr> values;
  std::optional<evidence::Divergence> divergence;
  std::size_t work = 0;
  Bound bound;
};

/// Assumptions with which a system that is not confluent was proved confluent.
struct Remedy {
  bool ignore_loops = false;
  bool assume_acyclic = false;
  /// For `assume_acyclic`, if the file declares no symbols.
  Signature declarations;
};

struct ConfluenceNotes {
  /// All critical pairs if they were asked for, and otherwise some that kept the claim undecided.
  std::vector<SurveyedPair> pairs;
  /// How many pairs were left out of the choice, for lack of time or of room.
  std::size_t pairs_passed_over = 0;
  std::size_t pair_count = 0;
  /// Whether there are more pairs than `pair_count`, too many to list.
  bool overflow = false;
  /// Of an undecided claim: whether every pair joins, so that `pairs` has those with long joins.
  bool all_pairs_join = false;

  // The rest is about a refutation.
  /// Whether the counterexample has a ring, and every pair without one joins.
  bool only_rings_fail = false;
  std::optional<Remedy> remedy;
  /// Statements with which the file was read again, and proved confluent.
  std::vector<std::string> repair;
};

}  // namespace joinable
