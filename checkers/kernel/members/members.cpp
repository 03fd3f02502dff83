#include "checkers/kernel/members/members.hpp"

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/members/conflicts.hpp"
#include "checkers/kernel/members/explored_members.hpp"
#include "checkers/kernel/members/finite_families.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/termination/termination.hpp"

namespace joinable::kernel {
namespace {

class MemberChecker {
 public:
  MemberChecker(const Document& document, const Claim& claim, const Deadline& deadline)
      : document_(document), system_(document.system), claim_(claim), deadline_(deadline) {}

  bool operator()(const evidence::Example& example) const {
    require(claim_.kind != ClaimKind::confluent &&
                example.loop.has_value() == (claim_.kind == ClaimKind::terminating),
            "the evidence is for another kind of claim");
    const Context start = member_net(document_, *claim_.from, example.member);
    require_counts(system_, start);
    const Sum end = run(system_, {start}, example.steps, deadline_);
    require(example.summand < end.size(), "an example names no summand of its result");
    const Step occurrence{0, 0, example.summand, {example.cells, example.splices}};
    if (claim_.kind == ClaimKind::stuck) {
      require_stuck(end[example.summand].net(), example.cells);
    } else if (claim_.kind == ClaimKind::reachable) {
      require_occurs(pattern_system(document_, claim_).rules.front(), start, example, occurrence);
    } else {
      check_loop(without_restrictions(system_), *example.loop, deadline_);
      require_occurs(Rule(example.loop->start, example.loop->start), start, example, occurrence);
    }
    require(has_one_typing(system_, {start}, example.steps, {}, {}, deadline_),
            "the derivation gives a free port different types");
    return claim_.kind != ClaimKind::terminating;
  }

  bool operator()(const evidence::DivergingMember& diverging) const {
    require(claim_.kind == ClaimKind::confluent, "the evidence is for another kind of claim");
    check_divergence(system_,
                     {member_net(document_, *claim_.from, diverging.member), diverging.left,
                      diverging.right, diverging.apartness},
                     deadline_);
    return false;
  }

  bool operator()(const evidence::EveryMember& every) const {
    require(is_whole(document_.families.at(*claim_.from)),
            "the family stands for only a part of the program");
    check_listing(document_, *claim_.from, every.families, deadline_);
    const std::vector<Member>& members = every.families[*claim_.from].members;
    require(every.explored.size() == members.size(), "some member is not explored");
    ExplorationChecker checker(document_, claim_, deadline_);
    for (std::size_t i = 0; i < members.size(); ++i) {
      checker.check(member_net(document_, *claim_.from, members[i]), every.explored[i]);
    }
    return claim_.kind == ClaimKind::terminating || claim_.kind == ClaimKind::confluent;
  }

 private:
  void require_stuck(const Net& net, const std::vector<std::uint32_t>& cells) const {
    require(cells.size() == 2 && cells[0] < net.cells().size() && cells[1] < net.cells().size() &&
                net.peer(net.cells()[cells[0]].ports[0]) == net.cells()[cells[1]].ports[0],
            "an example names no active pair");
    require(is_stuck(*PairFates(system_, deadline_).at(net, cells[0])),
            "some step may consume the pair");
  }

  /// A net occurs where the rule that leaves it as it is can take a step.
  void require_occurs(const Rule& identity, const Context& start, const evidence::Example& example,
                      Step occurrence) const {
    System extended = system_;
    occurrence.rule = static_cast<std::uint32_t>(extended.rules.size());
    extended.rules.push_back(identity);
    Derivation steps = example.steps;
    steps.push_back(std::move(occurrence));
    run(extended, {start}, steps, deadline_);
    require(has_one_typing(extended, {start}, steps, {}, {}, deadline_),
            "the derivation gives a free port different types");
  }

  const Document& document_;
  const System& system_;
  const Claim& claim_;
  const Deadline& deadline_;
};

}  // namespace

bool check_members(const Document& document, const Claim& claim,
                   const evidence::OnMembers& evidence, const Deadline& deadline) {
  require(
      claim.from && (claim.kind == ClaimKind::stuck || claim.kind == ClaimKind::reachable ||
                     claim.kind == ClaimKind::confluent || claim.kind == ClaimKind::terminating),
      "the evidence is for another kind of claim");
  return std::visit(MemberChecker(document, claim, deadline), evidence.shows);
}

}  // namespace joinable::kernel
