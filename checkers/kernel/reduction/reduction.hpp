// Checks evidence for `reduces`, `joinable` and `yields`.
#pragma once

#include "checkers/evidence/reduction.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// A net that yields another reaches one in which that matches. So this gives a document whose one
/// claim, `reachable B from A`, must hold if `yields A B` does; nothing unless both are single nets
/// and A counts.
std::optional<Document> as_reachability(const Document& document, const Claim& claim);

/// Each check returns whether the claim without its `not` is true, or throws Rejected.
class ReductionChecker {
 public:
  ReductionChecker(const Document& document, const Claim& claim, const Deadline& deadline)
      : document_(document), system_(document.system), claim_(claim), deadline_(deadline) {}

  bool operator()(const evidence::Meeting& meeting) const;
  bool operator()(const evidence::DifferentFreePorts& evidence) const;
  bool operator()(const evidence::NoMeeting& apart) const;
  bool operator()(const evidence::DifferentNormalForms& forms) const;
  bool operator()(const evidence::GoalOutOfReach& evidence) const;
  bool operator()(const evidence::Yield& yield) const;
  bool operator()(const evidence::NoYield& evidence) const;
  bool operator()(const evidence::GarbageInGoal& evidence) const;

 protected:
  const Document& document_;
  const System& system_;
  const Claim& claim_;
  const Deadline& deadline_;

 private:
  /// Requires a claim about `yields` or, with false, about one of the other two.
  void require_yields(bool is_yields) const;
  [[nodiscard]] const NamedSum& operand(std::size_t i) const;
  /// With one interface, and without the loops that the system ignores.
  [[nodiscard]] std::pair<Sum, Sum> two_nets() const;
};

}  // namespace joinable::kernel
