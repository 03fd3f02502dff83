// What the searches among the members of a family share.
#pragma once

#include <optional>

#include "checkers/kernel/members/stuck_pairs.hpp"
#include "lib/families/grammar.hpp"
#include "lib/graph/rewriter.hpp"
#include "lib/reducer/prepared_reducer.hpp"

namespace joinable::members {

/// Of the active pair that `cell` forms with a later cell, if it does.
std::optional<kernel::PairFate> fate_at(const Graph& net, Index cell, kernel::PairFates& fates);

/// A grammar that asks Z3 for values where none of the usual ones lies within a range.
families::Grammar solved_grammar(const Document& document, std::size_t family,
                                 const Deadline& deadline);

/// A claim with `from`. The document and the claim must outlive it. Safe to share between threads.
class PreparedClaim {
 public:
  PreparedClaim(const Document& document, const Claim& claim, const Deadline& deadline);
  PreparedClaim(const PreparedClaim&) = delete;
  PreparedClaim& operator=(const PreparedClaim&) = delete;

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const System& system() const { return document_.system; }
  [[nodiscard]] ClaimKind kind() const { return kind_; }
  [[nodiscard]] const families::Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }

  /// In the sense of `kernel::conflict_free_rules`.
  [[nodiscard]] bool is_conflict_free(Index rule) const { return is_conflict_free_[rule]; }
  [[nodiscard]] const System& conflict_free_system() const { return conflict_free_; }
  /// Whether only conflict-free rules can fire, so that the order of steps cannot matter.
  [[nodiscard]] bool is_deterministic() const { return is_deterministic_; }
  /// Takes up to `max_steps` conflict-free steps.
  [[nodiscard]] reducer::Derived run_conflict_free(GraphSum net, std::uint64_t max_steps,
                                                   const Deadline& deadline) const;

  /// That of `reachable`, or null.
  [[nodiscard]] const Graph* pattern() const {
    return pattern_.rules.empty() ? nullptr : &pattern_rewriter_.left(0);
  }
  /// A stuck pair or a match of the pattern, if the claim looks for one and the net has one.
  [[nodiscard]] std::optional<Match> find_goal(const Graph& net, kernel::PairFates& fates) const;

 private:
  const Document& document_;
  ClaimKind kind_;
  families::Grammar grammar_;
  Rewriter rewriter_;
  std::vector<bool> is_conflict_free_;
  bool is_deterministic_;
  /// For each rule of `conflict_free_`, its position in the whole system.
  std::vector<Index> originals_;
  System conflict_free_;
  std::optional<Rewriter> conflict_free_rewriter_;
  System pattern_;
  Rewriter pattern_rewriter_;
};

}  // namespace joinable::members
