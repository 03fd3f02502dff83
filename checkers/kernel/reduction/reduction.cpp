#include "checkers/kernel/reduction/reduction.hpp"

#include <algorithm>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/reduction/needed_steps.hpp"
#include "checkers/kernel/reducts.hpp"

namespace joinable::kernel {

std::optional<Document> as_reachability(const Document& document, const Claim& claim) {
  const NetDefinition& start = document.nets.at(claim.operands.at(0));
  const Sum& goal = document.nets.at(claim.operands.at(1)).value.summands;
  if (claim.kind != ClaimKind::yields || start.value.summands.size() != 1 || goal.size() != 1 ||
      !counts(document.system, start.value.summands[0].net())) {
    return std::nullopt;
  }
  Document derived{.system = document.system, .nets = {document.nets[claim.operands[1]]}};
  derived.families = {{start.name, start.where, start.value.names, {{start.value.summands[0]}}}};
  derived.claims = {{.kind = ClaimKind::reachable, .operands = {0}, .from = 0}};
  return derived;
}

bool ReductionChecker::operator()(const evidence::Meeting& meeting) const {
  require_yields(false);
  const auto [left, right] = two_nets();
  require(claim_.kind == ClaimKind::joinable || meeting.join.right.empty(),
          "the goal of `reduces` takes a step");
  require(validity(system_, left, right, meeting.join, deadline_).is_true(),
          "the two derivations end in different nets");
  require(has_one_typing(system_, left, meeting.join.left, right, meeting.join.right, deadline_),
          "the derivations give a free port different types");
  return true;
}

bool ReductionChecker::operator()(const evidence::DifferentFreePorts& /*evidence*/) const {
  require(!operand(0).summands.empty() && !aligned(operand(1), operand(0).names),
          "the two nets have the same free ports");
  return false;
}

bool ReductionChecker::operator()(const evidence::NoMeeting& apart) const {
  require_yields(false);
  const auto [left, right] = two_nets();
  check_apartness(system_, left, right, claim_.kind == ClaimKind::joinable, apart.apartness,
                  deadline_);
  return false;
}

// For `yields`: if the left net reached the right one and some garbage, then by confluence the two
// ends would meet, and local steps leave a visible part in normal form as it is.
bool ReductionChecker::operator()(const evidence::DifferentNormalForms& forms) const {
  const auto [left, right] = two_nets();
  const auto end_of = [&](const Sum& start, const Derivation& steps) {
    std::ranges::for_each(start, [&](const Context& net) { require_counts(system_, net); });
    const Sum end = run(system_, start, steps, deadline_);
    return claim_.kind == ClaimKind::yields ? visible_part(end) : end;
  };
  require(claim_.kind != ClaimKind::yields || acts_locally(system_, left),
          "garbage may act on the visible part");
  check_confluence(system_, forms.confluence, deadline_);
  check_apartness(system_, end_of(left, forms.left), end_of(right, forms.right), true, {},
                  deadline_);
  return false;
}

bool ReductionChecker::operator()(const evidence::GoalOutOfReach& evidence) const {
  auto [start, goal] = two_nets();
  if (evidence.goal_is_left) {
    require(claim_.kind == ClaimKind::joinable, "only `joinable` is symmetric");
    std::swap(start, goal);
  }
  require(claim_.kind != ClaimKind::joinable || possible_steps(system_, goal, deadline_).empty(),
          "the goal takes a step");
  require(start.size() == 1 && goal.size() == 1, "a net is a sum");
  const auto end = GoalSearch(system_, start[0], goal[0], deadline_).run(evidence.ports, SIZE_MAX);
  if (end == GoalSearch::End::out_of_work) {
    throw LimitError("the limit of 1 GiB on the memory of one search");
  }
  require(end == GoalSearch::End::exhausted, "some reduct has these wires of the goal");
  return false;
}

bool ReductionChecker::operator()(const evidence::Yield& yield) const {
  require_yields(true);
  const auto [left, right] = two_nets();
  require(equality(visible_part(run(system_, left, yield.steps, deadline_)), right, deadline_)
              .is_true(),
          "the derivation ends with another visible part");
  require(has_one_typing(system_, left, yield.steps, right, {}, deadline_),
          "the derivation gives a free port different types");
  return true;
}

bool ReductionChecker::operator()(const evidence::NoYield& evidence) const {
  require_yields(true);
  const auto [left, right] = two_nets();
  const std::string goal = fingerprint(right, deadline_);
  for_each_reduct(system_, left, evidence.reducts, true, deadline_,
                  [&](const Sum& reduct, const std::string& /*fingerprint*/) {
                    require(fingerprint(visible_part(reduct), deadline_) != goal,
                            "a reduct has the visible part in question");
                  });
  return false;
}

bool ReductionChecker::operator()(const evidence::GarbageInGoal& /*evidence*/) const {
  require_yields(true);
  const Sum goal = two_nets().second;
  require(fingerprint(visible_part(goal), deadline_) != fingerprint(goal, deadline_),
          "all of the goal is visible");
  return false;
}

void ReductionChecker::require_yields(bool is_yields) const {
  require((claim_.kind == ClaimKind::yields) == is_yields,
          "the evidence is for another kind of claim");
}

const NamedSum& ReductionChecker::operand(std::size_t i) const {
  require(!claim_.from && (claim_.kind == ClaimKind::reduces ||
                           claim_.kind == ClaimKind::joinable || claim_.kind == ClaimKind::yields),
          "the evidence is for another kind of claim");
  return document_.nets.at(claim_.operands.at(i)).value;
}

std::pair<Sum, Sum> ReductionChecker::two_nets() const {
  const std::optional<Sum> right =
      operand(0).summands.empty() ? operand(1).summands : aligned(operand(1), operand(0).names);
  require(right.has_value(), "the two nets have different free ports");
  return {run(system_, operand(0).summands, {}, deadline_), run(system_, *right, {}, deadline_)};
}

}  // namespace joinable::kernel
