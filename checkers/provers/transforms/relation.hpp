// What the parameters of a law have in common, learnt from the instances that a proof needs. It is
// the affine hull of those instances (Karr), with each guess that all of them meet (Houdini). Each
// instance outside it makes it weaker, which can happen only finitely often.
#pragma once

#include "checkers/provers/transforms/examples.hpp"

namespace joinable::transforms {

/// Variable i stands for the i-th parameter.
class Relation {
 public:
  /// `terms` say how each parameter of the first instance came about, and `facts` what was known
  /// then, both in other variables. They are sources of guesses, and so is `own_facts`.
  Relation(const Valuation& first, std::span<const Expr> terms, std::span<const Expr> facts,
           std::vector<Expr> own_facts);

  void admit(const Valuation& instance);
  /// How many equations and guesses `admit` would give up.
  [[nodiscard]] std::size_t losses(const Valuation& instance) const;

  /// The relation with its equations solved: each parameter in terms of those that stay variables,
  /// the earliest by preference.
  struct Solved {
    std::vector<Expr> parameters;
    Expr condition;
  };
  [[nodiscard]] Solved solved() const;

 private:
  /// A coefficient for each parameter, and then a constant. The sum is 0.
  using Equation = std::vector<Integer>;
  /// A parameter that is no affine function of the others.
  using Definition = std::pair<Index, Expr>;

  void guess_comparisons();
  void guess_products();

  Index count_;
  /// In echelon form: each has a last parameter that no other has, and they are sorted by it.
  std::vector<Equation> equations_;
  std::vector<Definition> definitions_;
  std::vector<Expr> conditions_;
};

}  // namespace joinable::transforms
