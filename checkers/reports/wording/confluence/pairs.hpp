// Puts critical pairs and counterexamples into words, many at a time.
#pragma once

#include <algorithm>

#include "checkers/claims/confluence/conditions.hpp"
#include "checkers/claims/confluence/notes.hpp"
#include "checkers/reports/result.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable {

/// It refers to the system, which must outlive it.
class ForkPresenter {
 public:
  /// Simpler conditions get half of the time, so that the nets are shown in any case.
  ForkPresenter(const System& system, const Deadline& deadline)
      : ForkPresenter(system, deadline,
                      deadline.rest(0, std::min(deadline.seconds_left() / 2, polishing_seconds))) {}
  ForkPresenter(const System& system, const Deadline& deadline, const Deadline& for_conditions)
      : rewriter_(system), deadline_(deadline), conditions_(for_conditions) {}

  ShownPair shown(const SurveyedPair& pair);
  /// Fills in the witness, with its reason and its cause.
  void present(const evidence::Divergence& divergence, Result& result);

  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }

 private:
  /// About ten comparisons. Beside values that meet it, a longer condition tells nobody anything.
  static constexpr std::size_t largest_remark = 48;

  [[nodiscard]] const System& system() const { return rewriter_.system(); }
  /// A short form of the condition, or nothing if it always holds or stays larger than `largest`.
  std::string spelled(const Expr& condition, std::span<const std::string> variables,
                      std::size_t largest = largest_remark);
  ShownPair shown_joins(const SurveyedPair& pair);
  ShownPair shown_open(const SurveyedPair& pair, std::string summary);
  std::string disagreement(const evidence::Divergence& divergence);

  Rewriter rewriter_;
  Deadline deadline_;
  ConditionSimplifier conditions_;
};

/// "rule bid", "rule erase for X = Call", or "the rule on line 2".
std::string short_name(const Rule& rule);

/// What to do about the two steps at which the sides of a counterexample part, if they do.
std::optional<std::string> advice_on_fork(const System& system,
                                          const evidence::Divergence& divergence,
                                          const std::string& condition);

}  // namespace joinable
