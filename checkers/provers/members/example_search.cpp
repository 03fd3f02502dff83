#include "checkers/provers/members/example_search.hpp"

#include "lib/families/enumeration.hpp"
#include "properties/sampling/members.hpp"
#include "properties/shrinking/members.hpp"

namespace joinable::members {
namespace {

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
    bool has_values = false;
    const families::MemberLimits limits{.valuations = std::size_t{4} << (2 * plan_.effort)};
    const bool saw_all_trees = for_each_member(grammar_, limits, [&](const Member& member) {
      has_values = has_values || !member.values.empty();
      return !try_next(member) && sample_.members <= plan_.count / 2 &&
             examiner_->work() < plan_.budget / 2;
    });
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
        std::max<Work>(2000 << plan_.effort, work_for(plan_.effort) / 8 / ++sample_.members);
    const Finding finding = try_member(member);
    sample_.unsettled += finding.is_cleared || sample_.example ? 0 : 1;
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
    for (const std::size_t valuations : {16, 1024}) {
      const Index cells = grammar_.graph(best_).cell_count();
      const Work budget = restart();
      if (cells > 0 &&
          !for_each_member(grammar_, {cells - 1, valuations},
                           [&](const Member& member) {
                             return !try_member(member).example && examiner_->work() < budget;
                           }) &&
          grammar_.graph(best_).cell_count() < cells) {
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
