// Checks a proof of confluence: the revisions, the criterion, and a join for every overlap.
#include "checkers/kernel/confluence.hpp"

#include <algorithm>
#include <map>

#include "checkers/kernel/criteria.hpp"
#include "checkers/kernel/overlaps.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::kernel {
namespace {

class PairChecker {
 public:
  PairChecker(const System& system, const Demands& demands, const Deadline& deadline)
      : system_(system), demands_(demands), deadline_(deadline) {}

  void check(const evidence::Overlap& overlap, const Peak& peak,
             const std::vector<evidence::Join>& joins) {
    const auto starts_with = [](const Derivation& side, std::uint32_t rule, const Match& match) {
      return !side.empty() && side[0].rule == rule && side[0].match == match;
    };
    std::vector<Expr> valid;
    for (const evidence::Join& join : joins) {
      require(starts_with(join.left, overlap.first, peak.first) &&
                  starts_with(join.right, overlap.second, peak.second),
              "a join does not start with the steps of its pair");
      valid.push_back(validity(system_, {peak.net}, {peak.net}, join, deadline_));
    }
    const Expr arises = both(applies(overlap.first, peak.net, peak.first),
                             applies(overlap.second, peak.net, peak.second));
    for (const Shape& shape : demands_.shapes) {
      Expr uncovered = arises;
      for (std::size_t i = 0; i < joins.size(); ++i) {
        uncovered = shape(joins[i]) ? both(uncovered, negation(valid[i])) : uncovered;
      }
      require(is_impossible(uncovered), "a critical pair has no join that the criterion allows");
    }
  }

 private:
  [[nodiscard]] Expr applies(std::uint32_t index, const Context& host, const Match& match) const {
    const Rule& rule = system_.rules[index];
    Expr any;
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      any = either(any, apply(rule, branch, host, match).condition);
    }
    return any;
  }

  bool is_impossible(const Expr& condition) {
    if (condition.is_constant()) {
      return condition.is_false();
    }
    if (!solver_) {
      solver_.emplace(deadline_);
    }
    const smt::Answer answer = solver_->check_with(solver_->holds(condition));
    if (answer == smt::Answer::unknown) {
      throw LimitError("what Z3 can decide about the parameters");
    }
    return answer == smt::Answer::unsat;
  }

  const System& system_;
  const Demands& demands_;
  const Deadline& deadline_;
  std::optional<smt::Solver> solver_;
};

void check_pairs(const System& system, const evidence::ConfluenceProof& proof,
                 const Deadline& deadline) {
  require(std::ranges::all_of(system.rules, has_plain_overlaps),
          "a left side is empty or has a wire between two free ports");
  const Demands demands = demands_of(system, proof.criterion, deadline);
  std::map<evidence::Overlap, const std::vector<evidence::Join>*> given;
  for (const evidence::ClosedPair& pair : proof.pairs) {
    given.emplace(pair.overlap, &pair.joins);
  }
  const bool acyclic = stays_acyclic(system);
  PairChecker checker(system, demands, deadline);
  for_each_overlap(system, deadline, [&](const evidence::Overlap& overlap) {
    if (!demands.exempt.empty() && demands.exempt[overlap.first] &&
        demands.exempt[overlap.second]) {
      return;
    }
    const Peak peak = peak_of(system, overlap);
    if (acyclic && !counts(system, peak.net.net())) {
      return;
    }
    const auto found = given.find(overlap);
    require(found != given.end(), "a critical pair is missing from the proof");
    checker.check(overlap, peak, *found->second);
  });
}

}  // namespace

bool has_plain_overlaps(const Rule& rule) {
  return rule.bare_wires().empty() && !rule.left().net().carrier().empty();
}

Expr validity(const System& system, const Sum& left, const Sum& right, const evidence::Join& join,
              const Deadline& deadline) {
  const Reduct a = run_symbolically(system, left, join.left, deadline);
  const Reduct b = run_symbolically(system, right, join.right, deadline);
  return both(both(a.condition, b.condition), equality(a.sum, b.sum, deadline));
}

System revise(const System& system, const evidence::Revision& revision, const Deadline& deadline) {
  require(!has_parameters(system) && !has_sums(system) && !has_bare_wires(system),
          "only plain rules can be revised");
  System revised = system;
  // Steps that leave the acyclic nets must stay covered when their rule is dropped.
  revised.assume_acyclic = stays_acyclic(system);
  for (const auto& [left, steps] : revision.added) {
    require_counts(revised, left);
    Rule rule(left, run(revised, {left}, steps, deadline)[0]);
    require(has_plain_overlaps(rule) && !rule.has_parameters() &&
                (!system.ignore_loops || left.net().loops().empty()),
            "an added rule is not plain");
    revised.rules.push_back(std::move(rule));
  }
  std::vector<bool> dropped(revised.rules.size());
  for (const auto& [index, join] : revision.dropped) {
    require(index < dropped.size(), "a dropped rule does not exist");
    dropped[index] = true;
    const Rule& rule = revised.rules[index];
    require(
        rule.condition(0).is_true() &&
            validity(revised, {rule.left()}, rule.branches()[0].right, join, deadline).is_true(),
        "the two sides of a dropped rule do not join");
    const auto is_dropped = [&](const Step& step) { return dropped[step.rule]; };
    require(
        std::ranges::none_of(join.left, is_dropped) && std::ranges::none_of(join.right, is_dropped),
        "a dropped rule is joined by a rule that is gone");
  }
  std::vector<Rule> kept;
  for (std::size_t rule = 0; rule < dropped.size(); ++rule) {
    if (!dropped[rule]) {
      kept.push_back(std::move(revised.rules[rule]));
    }
  }
  revised.rules = std::move(kept);
  return revised;
}

void check_confluence(const System& system, const evidence::ConfluenceProof& proof,
                      const Deadline& deadline) {
  std::optional<System> revised;
  for (const evidence::Revision& revision : proof.revisions) {
    revised = revise(revised ? *revised : system, revision, deadline);
  }
  check_pairs(revised ? *revised : system, proof, deadline);
}

}  // namespace joinable::kernel
