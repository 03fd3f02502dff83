// What is known of the parameters of a colour's cells: constants while they are few, and otherwise
// those of the guessed predicates that must hold. This is Cartesian predicate abstraction.
#pragma once

#include <map>
#include <set>
#include <string>

#include "checkers/kernel/conditions.hpp"
#include "checkers/provers/invariants/predicates.hpp"

namespace joinable::invariants {

/// Facts are numbered, and 0 says nothing. It refers to the model.
class Facts {
 public:
  Facts(const Model& model, Effort effort, const Deadline& deadline);

  /// Whether any parameter is tested. If not, all facts are 0.
  [[nodiscard]] bool matter() const;
  /// The facts of a production's right cells, or null if it cannot apply to such left cells.
  const std::vector<Id>* after(Id production, const std::vector<Id>& left);
  /// False if the left cell needs another constant than the fact gives.
  [[nodiscard]] bool admits(Id production, Id cell, Id fact) const;
  /// Variable i is the parameter i.
  [[nodiscard]] const Expr& condition(Id fact) const { return conditions_[fact]; }
  /// Whether the solver has been asked as often as the effort allows.
  [[nodiscard]] bool is_spent() const { return queries_left_ <= 0; }

 private:
  std::optional<std::vector<Id>> derive(Id production, const std::vector<Id>& left);
  Id describe_cell(Id label, const Cell& cell, const Expr& premise);
  /// Whether the interpreter of a program may give the cell another value than the rule does.
  bool may_wrap(const Cell& cell, const Expr& premise);
  bool keeps_constant(Id label, const Expr& written, const Expr& value);
  [[nodiscard]] std::vector<std::vector<Expr>> candidates(Id label,
                                                          const std::vector<Id>& open) const;
  void keep_implied(std::vector<std::vector<Expr>>& chains, std::span<const Expr> values,
                    const Expr& premise);

  const Model& model_;
  std::vector<std::vector<Id>> tested_;
  PredicateTemplates templates_;
  std::size_t most_constants_;
  std::int64_t queries_left_;
  kernel::ConditionChecker solver_;

  std::vector<Expr> conditions_{Expr::constant(1)};
  /// For each fact, its constants by parameter, and variables in the places of the others.
  std::vector<std::vector<Expr>> fixed_{1};
  std::map<std::string, Id> numbers_{{"1", 0}};
  /// For each label, the computed values that have facts of their own.
  std::vector<std::set<Integer>> constants_;
  std::map<std::pair<Id, std::vector<Id>>, std::optional<std::vector<Id>>> derived_;
};

}  // namespace joinable::invariants
