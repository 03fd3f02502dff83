// The laws that one search for a proof knows: proved lemmas, and its own conjectures.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "checkers/evidence/transforms.hpp"
#include "checkers/provers/transforms/differences.hpp"
#include "checkers/provers/transforms/relation.hpp"
#include "checkers/provers/transforms/setting.hpp"

namespace joinable::transforms {

/// The laws of one level form a simulation, and may use those of all higher levels as lemmas. The
/// transform itself is at level 0.
using Level = Index;
inline constexpr Level wire_level = no_index - 1;
/// For transforms that are proved, and for the hypotheses of an induction.
inline constexpr Level given_level = no_index;

struct LawLimits {
  /// The cells on either side of a law.
  Index cells;
  /// How long a chain of laws may get in which each arose from an overlap of the one before.
  Index generations;
  Level levels;
  /// How many laws may differ in their parameters alone, before one is made to cover more.
  Index variants;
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
  LawTable(const Setting& setting, const Transform& transform, LawLimits limits)
      : setting_(setting), transform_(transform), limits_(limits) {}

  Index add_given(evidence::Law law, bool is_withdrawn);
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
                                           const Demand& demand) const;
  /// Makes or weakens a law as offered. `terms` and `facts` are as for a Relation.
  Index accept(const Offer& offer, const Difference& part, const std::string& shape,
               const Demand& demand, std::span<const Expr> terms, std::span<const Expr> facts);
  /// Whether a part is small enough to be looked at.
  [[nodiscard]] bool has_room_for(const Difference& part) const;

  [[nodiscard]] const LawEntry& operator[](Index law) const { return entries_[law]; }
  [[nodiscard]] const std::vector<evidence::Law>& laws() const { return laws_; }
  /// How often any law was made to cover more.
  [[nodiscard]] unsigned weakenings() const { return weakenings_; }
  /// Whether a law was ever refused because of the limits.
  [[nodiscard]] bool met_limit() const { return met_limit_; }

 private:
  [[nodiscard]] bool is_plausible(const Difference& part, bool is_wire) const;
  [[nodiscard]] bool descends_from(Index law, const std::string& shape) const;
  void prepare(Index law);

  const Setting& setting_;
  const Transform& transform_;
  LawLimits limits_;
  std::vector<evidence::Law> laws_;
  std::deque<LawEntry> entries_;
  std::multimap<std::string, Index> by_shape_;
  std::map<std::string, Level> barred_from_;
  unsigned weakenings_ = 0;
  mutable bool met_limit_ = false;
};

}  // namespace joinable::transforms
