// The laws that one search for a proof knows: proved lemmas, and its own conjectures.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "checkers/evidence/transforms.hpp"
#include "checkers/provers/transforms/differences.hpp"
#include "checkers/provers/transforms/programs.hpp"
#include "checkers/provers/transforms/relation.hpp"
#include "checkers/provers/transforms/setting.hpp"

namespace joinable::transforms {

/// The laws of one level form a simulation, and may use those of all higher levels as lemmas. The
/// transform itself is at level 0.
using Level = Index;
inline constexpr Level wire_level = no_index - 1;
/// For transforms that are proved, and for the hypotheses of an induction.
inline constexpr Level given_level = no_index;

/// How a search generalises. Each way finds proofs that the others miss.
enum class Style : std::uint8_t {
  /// Each difference gives the smallest law that passes some tests.
  bold,
  /// Cells are dropped only where both sides show them, and nothing is set aside as a lemma.
  cautious,
  /// Bold, but laws that differ in their parameters alone are kept apart at first.
  with_variants,
  /// Bold, and a leaf such as an empty accumulator is made a free port where that can be done.
  freeing_leaves
};

struct LawPolicy {
  /// The cells on either side of a law.
  Index cells;
  /// How long a chain of laws may get in which each arose from an overlap of the one before.
  Index generations;
  Level levels;
  /// How many laws may differ in their parameters alone, before one is made to cover more.
  Index variants;
  /// Laws from this level on must hold in all contexts, and are first tried on some values.
  Level first_tested;
  Work test_work;
  Style style;
};

/// Where a law is wanted.
struct Demand {
  /// The law whose pair is being closed, or `no_index` for a goal.
  Index owner = no_index;
  /// The lowest level that may be used.
  Level level = 0;
  /// Tells the ways apart in which instances come about.
  std::size_t origin = 0;
};

struct LawEntry {
  Level level = given_level;
  /// A conjecture that failed, or a given law that may not be used at present.
  bool is_withdrawn = false;
  /// Rises whenever the law is made to cover more.
  unsigned version = 0;
  /// Whether it is a lemma that adds no steps.
  bool improves = false;
  Index generation = 0;
  Demand demand;
  std::string shape;
  std::optional<Relation> relation;

  Graph left;
  Graph right;
  Expr condition;
  /// For each variable, its first place among the parameters on the left, or `no_index`.
  std::vector<Index> places;
  /// One rule between the two shapes. Null unless the left side fixes the values on the right.
  std::unique_ptr<System> shapes;
  std::unique_ptr<Rewriter> matcher;
};

class LawTable {
 public:
  LawTable(Setting& setting, const Transform& transform, LawPolicy policy)
      : setting_(setting),
        transform_(transform),
        policy_(policy),
        trial_(setting, policy.test_work, 0),
        builder_(trial_) {}

  Index add_given(evidence::Law law, bool is_withdrawn, bool improves);
  void set_withdrawn(Index law, bool is_withdrawn) { entries_[law].is_withdrawn = is_withdrawn; }
  /// Withdraws a conjecture, and bars its shape from its level on.
  void refute(Index law);

  /// How a part in canonical order can be covered by a law, if at all.
  struct Offer {
    /// `no_index` for a new law.
    Index law = no_index;
    /// 0 if the law covers it as it is; otherwise a guess at the work that this adds.
    std::size_t cost = 0;
  };
  [[nodiscard]] std::optional<Offer> offer(const Difference& part, const std::string& shape,
                                           const Demand& demand);
  /// Makes or weakens a law as offered. `terms` and `facts` are as for a Relation.
  Index accept(const Offer& offer, const Difference& part, const std::string& shape,
               const Demand& demand, std::span<const Expr> terms, std::span<const Expr> facts);
  /// Whether a part is small enough to be looked at.
  [[nodiscard]] bool has_room_for(const Difference& part);
  [[nodiscard]] const LawPolicy& policy() const { return policy_; }

  [[nodiscard]] const LawEntry& operator[](Index law) const { return entries_[law]; }
  [[nodiscard]] const std::vector<evidence::Law>& laws() const { return laws_; }
  /// How often any law was made to cover more.
  [[nodiscard]] unsigned weakenings() const { return weakenings_; }
  /// Whether a law was ever refused because of the limits.
  [[nodiscard]] bool met_limit() const { return met_limit_; }

 private:
  [[nodiscard]] bool is_plausible(const Difference& part, bool is_wire) const;
  [[nodiscard]] bool descends_from(Index law, const std::string& shape) const;
  /// False if the left side, with some values at its ports, gives one that the right side does not.
  bool passes_tests(const Difference& part, const std::string& shape, Level level);
  void prepare(Index law);

  const Setting& setting_;
  const Transform& transform_;
  LawPolicy policy_;
  std::vector<evidence::Law> laws_;
  std::deque<LawEntry> entries_;
  std::multimap<std::string, Index> by_shape_;
  std::map<std::string, Level> barred_from_;
  unsigned weakenings_ = 0;
  bool met_limit_ = false;
  Trial trial_;
  ProgramBuilder builder_;
  /// By shape and parameters.
  std::map<std::pair<std::string, Valuation>, bool> test_results_;
};

}  // namespace joinable::transforms
