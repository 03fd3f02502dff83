// Generalized rules and reduction by double pushout: section 7.3 of the paper.
#pragma once

#include <vector>

#include "joinable/pushout.hpp"
#include "joinable/rule.hpp"

namespace joinable {

/// A span R_r <- R_i -> R_p of almost injective morphisms. Its interface lists the free ports of
/// R_i that neither side glues anything to: both morphisms take it one to one onto the free ports.
class GeneralizedRule {
 public:
  /// Throws Error unless the definition is met.
  GeneralizedRule(Morphism left, Morphism right, Interface interface);
  /// Finds an interface, and throws Error if there is none.
  GeneralizedRule(const Morphism& left, const Morphism& right);

  [[nodiscard]] const Morphism& left() const { return left_; }
  [[nodiscard]] const Morphism& right() const { return right_; }
  [[nodiscard]] const Interface& interface() const { return interface_; }

 private:
  Morphism left_;
  Morphism right_;
  Interface interface_;
};

/// The span whose R_i has one wire for each free port. Throws Error unless the two contexts are
/// canonical and of one size.
GeneralizedRule to_span(const Context& left, const Context& right);
/// Throws Error on a rule with variables, guards or sums, which stands for many spans.
GeneralizedRule to_span(const Rule& rule);
Rule to_rule(const GeneralizedRule& rule);

/// One step. In both squares `f` is a side of the rule and `g` takes R_i into the context; `h` is
/// the match on the left, and on the right takes R_p into the reduct. Both squares commute. One
/// fails to be a pushout when its side and the context close a loop that neither closes alone.
struct DoublePushout {
  Square left;
  Square right;

  [[nodiscard]] const Net& host() const { return left.corner(); }
  [[nodiscard]] const Net& context() const { return left.g().target(); }
  /// It has the free ports of the host.
  [[nodiscard]] const Net& reduct() const { return right.corner(); }
};

/// The step at an almost injective morphism from R_r; throws Error on any other.
DoublePushout double_pushout(const GeneralizedRule& rule, const Morphism& match);
/// The step in the net that a decomposition around R_r makes. Unlike a morphism, it also fixes the
/// order of wires of R_r that share an image. Its seam must take in every free port of R_r.
DoublePushout double_pushout(const GeneralizedRule& rule, const Decomposition& host);

/// A step of a rule of the language, once for each summand on the right, with the parameters taken
/// from the host. Each `host()` is `host` with its inner ports renamed. Throws Error unless the
/// step is possible.
std::vector<DoublePushout> double_pushouts(const Rule& rule, std::size_t branch,
                                           const Context& host, const Match& match);

}  // namespace joinable
