#include "checkers/provers/members/example_search.hpp"

#include <unordered_set>

#include "checkers/provers/members/value_search.hpp"
#include "checkers/search/effort.hpp"
#include "lib/families/enumeration.hpp"
#include "properties/sampling/members.hpp"
#include "properties/shrinking/members.hpp"

namespace joinable::members {
namespace {

/// Bounds the memory of `combine_reducts`.
constexpr std::size_t max_parts = 100'000;

class ExampleSearch {
 public:
  ExampleSearch(const PreparedClaim& claim, const SearchPlan& plan, Sample& sample,
                const Deadline& deadline)
      : claim_(claim),
        grammar_(claim.grammar()),
        plan_(plan),
        sample_(sample),
        deadline_(deadline),
        examiner_(std::in_place, claim, plan.effort, deadline) {}

  void run() {
    if (grammar_.is_empty()) {
      return;
    }
    bool has_values = false;
    const families::MemberLimits limits{.valuations = std::size_t{4} << (2 * plan_.effort)};
    const bool saw_all_trees = for_each_member(grammar_, limits, [&](const Member& member) {
      has_values = has_values || !member.values.empty();
      return !try_next(member) && sample_.members < (plan_.count + 1) / 2 &&
             examiner_->work() < plan_.budget / 2;
    });
    if (!sample_.example && !saw_all_trees && plan_.effort > 0) {
      combine_reducts();
    }
    if (!sample_.example && has_values && plan_.effort > 0) {
      solve_for_values(families::Grammar::max_size, scaled(8, plan_.effort));
    }
    sampling::Dice dice(plan_.seed);
    const std::uint64_t least = grammar_.least_size(grammar_.root());
    while (!sample_.example && (has_values || !saw_all_trees) && sample_.members < plan_.count &&
           examiner_->work() < plan_.budget) {
      const std::uint64_t extra = dice.below(std::max(plan_.size, least) - least + 1);
      try_next(sampling::random_member(dice, grammar_, least + extra));
    }
    if (sample_.example) {
      shrink();
      try_all_smaller();
    }
  }

 private:
  /// The first members get much patience, since a family may have only a few with long runs.
  bool try_next(const Member& member) {
    patience_ =
        std::max(Work{2000} << plan_.effort, work_for(plan_.effort) / 8 / ++sample_.members);
    sample_.unsettled += try_member(member).is_cleared || sample_.example ? 0 : 1;
    return sample_.example.has_value();
  }

  Finding try_member(const Member& member) {
    Finding finding = examiner_->examine(member, patience_);
    if (finding.example) {
      sample_.example = finding.example;
      best_ = member;
    }
    return finding;
  }

  /// Two parts with a common reduct by conflict-free steps behave alike in every member. So members
  /// are built up from one part for each such reduct, which reaches deep ones where reducts are
  /// few.
  void combine_reducts() {
    constexpr std::uint64_t max_steps = 1000;
    const Work budget = work_for(plan_.effort) / 2;
    const Work examined_before = examiner_->work();
    Work work = 0;
    std::unordered_set<std::string> examined;
    const auto valuations = [&](std::size_t family, std::uint32_t alternative) {
      return first_valuations(grammar_.productions(family)[alternative], 2UL << plan_.effort);
    };
    const auto reduct_of = [&](std::size_t family,
                               const Member& member) -> std::optional<std::string> {
      GraphSum net{grammar_.graph(family, member)};
      work += 2 * work_of(net);
      const reducer::Derived run = claim_.run_conflict_free(std::move(net), max_steps, deadline_);
      work += Exploration::work_per_step * run.steps.size() + work_of(run.end);
      std::string key = canonical_key(run.end);
      if (family == grammar_.root() && examined.insert(key).second) {
        try_member(member);
      }
      return sample_.example || work + examiner_->work() - examined_before > budget
                 ? std::nullopt
                 : std::optional(std::move(key));
    };
    try {
      all_members(grammar_, valuations, std::min(budget / 100, max_parts), deadline_, reduct_of);
    } catch (const LimitError&) {
      deadline_.enforce();  // Otherwise an integer grew too large, and the other searches go on.
    }
  }

  /// Asks Z3 for values with which small members take other branches. Says whether one of them is
  /// an example. The other searches need no solver, so they go on without one.
  bool solve_for_values(std::uint64_t max_size, std::size_t queries) {
    ValueSearch search(claim_, queries, deadline_);
    bool is_found = false;
    std::size_t trees_left = 4 * queries;
    try {
      for_each_member(grammar_, {max_size, 1}, [&](const Member& tree) {
        is_found = !search.for_each_variant(
            tree, [&](const Member& member) { return !try_member(member).example; });
        return !is_found && !search.is_spent() && trees_left-- > 0;
      });
    } catch (const smt::MissingSolver&) {
      return false;
    }
    return is_found;
  }

  /// Each stage of making an example small gets a fresh examiner, with its allowance of solver
  /// calls.
  Work restart() {
    examiner_.emplace(claim_, std::max(plan_.effort, 2U), deadline_);
    return work_for(1) + 16 * patience_;
  }

  void shrink() {
    const Work budget = restart();
    shrinking::Shrinks<Member> shrinks = shrinking::smaller_members(grammar_, best_);
    for (std::size_t next = 0; next < shrinks.size() && examiner_->work() < budget;) {
      if (const std::optional<Member> smaller = shrinks[next++]();
          smaller && try_member(*smaller).example) {
        shrinks = shrinking::smaller_members(grammar_, best_);
        next = 0;
      }
    }
  }

  /// Shrinking can end in a member that is not the smallest, and the first pass by size gave each
  /// tree only a few values.
  void try_all_smaller() {
    constexpr std::size_t queries = 40;
    for (const std::size_t valuations : {16, 1024}) {
      const Index cells = grammar_.graph(best_).cell_count();
      if (cells <= grammar_.least_size(grammar_.root())) {
        return;
      }
      const Work budget = restart();
      bool is_found = false;
      for_each_member(grammar_, {cells - 1, valuations}, [&](const Member& member) {
        is_found = try_member(member).example.has_value();
        return !is_found && examiner_->work() < budget;
      });
      if (is_found || (valuations > 16 && solve_for_values(cells - 1, queries))) {
        shrink();
      }
    }
  }

  const PreparedClaim& claim_;
  const families::Grammar& grammar_;
  const SearchPlan& plan_;
  Sample& sample_;
  const Deadline& deadline_;
  std::optional<Examiner> examiner_;
  Work patience_ = 0;
  Member best_;
};

}  // namespace

void search_examples(const PreparedClaim& claim, const SearchPlan& plan, Sample& sample,
                     const Deadline& deadline) {
  ExampleSearch(claim, plan, sample, deadline).run();
}

}  // namespace joinable::members
