#include "checkers/kernel/claims.hpp"

#include <algorithm>
#include <numeric>

#include "checkers/kernel/confluence.hpp"
#include "checkers/kernel/invariants.hpp"
#include "checkers/kernel/maps.hpp"
#include "checkers/kernel/members.hpp"
#include "checkers/kernel/termination.hpp"
#include "checkers/kernel/transforms.hpp"

namespace joinable::kernel {
namespace {

class ClaimChecker {
 public:
  ClaimChecker(const Document& document, const Claim& claim, const Deadline& deadline)
      : document_(document), system_(document.system), claim_(claim), deadline_(deadline) {}

  bool operator()(const evidence::ConfluenceProof& proof) const {
    require_kind(ClaimKind::confluent);
    check_confluence(system_, proof, deadline_);
    return true;
  }

  bool operator()(const evidence::Divergence& divergence) const {
    require_kind(ClaimKind::confluent);
    check_divergence(system_, divergence, deadline_);
    return false;
  }

  bool operator()(const evidence::TerminationProof& proof) const {
    require_kind(ClaimKind::terminating);
    std::vector<std::uint32_t> rules(system_.rules.size());
    std::iota(rules.begin(), rules.end(), 0);
    require(std::ranges::count(check_rounds(system_, rules, proof.rounds, deadline_), false) == 0,
            "some rule is removed in no round");
    return true;
  }

  bool operator()(const evidence::EndlessDerivation& endless) const {
    require_kind(ClaimKind::terminating);
    check_loop(system_, endless.loop, deadline_);
    return false;
  }

  bool operator()(const evidence::Meeting& meeting) const {
    const auto [left, right] = two_nets();
    require(right_reduces() || meeting.join.right.empty(), "the goal of `reduces` takes a step");
    require(validity(system_, left, right, meeting.join, deadline_).is_true(),
            "the two derivations end in different nets");
    require(has_one_typing(system_, left, meeting.join.left, right, meeting.join.right, deadline_),
            "the derivations give a free port different types");
    return true;
  }

  bool operator()(const evidence::DifferentFreePorts& /*evidence*/) const {
    require(!operand(0).summands.empty() && !aligned(operand(1), operand(0).names),
            "the two nets have the same free ports");
    return false;
  }

  bool operator()(const evidence::NoMeeting& apart) const {
    const auto [left, right] = two_nets();
    check_apartness(system_, left, right, right_reduces(), apart.apartness, deadline_);
    return false;
  }

  bool operator()(const evidence::DifferentNormalForms& forms) const {
    const auto [left, right] = two_nets();
    for (const Sum* sum : {&left, &right}) {
      std::ranges::for_each(*sum, [&](const Context& net) { require_counts(system_, net); });
    }
    check_confluence(system_, forms.confluence, deadline_);
    check_apartness(system_, run(system_, left, forms.left, deadline_),
                    run(system_, right, forms.right, deadline_), true, {}, deadline_);
    return false;
  }

  bool operator()(const evidence::OnMaps& evidence) const {
    require(!claim_.from && claim_.kind <= ClaimKind::pushout,
            "the evidence is for another kind of claim");
    return check_map_claim(document_, claim_, evidence.maps, deadline_);
  }

  bool operator()(const evidence::OnInvariant& evidence) const {
    return check_invariant(document_, claim_, evidence, deadline_);
  }

  bool operator()(const evidence::OnMembers& evidence) const {
    return check_members(document_, claim_, evidence, deadline_);
  }

  bool operator()(const evidence::OnTransform& evidence) const {
    return check_transform(document_, claim_, evidence, deadline_);
  }

 private:
  void require_kind(ClaimKind kind) const {
    require(claim_.kind == kind && !claim_.from, "the evidence is for another kind of claim");
  }

  [[nodiscard]] bool right_reduces() const { return claim_.kind == ClaimKind::joinable; }

  [[nodiscard]] const NamedSum& operand(std::size_t i) const {
    require_kind(right_reduces() ? ClaimKind::joinable : ClaimKind::reduces);
    return document_.nets.at(claim_.operands.at(i)).value;
  }

  /// With one interface, and without the loops that the system ignores.
  [[nodiscard]] std::pair<Sum, Sum> two_nets() const {
    const std::optional<Sum> right =
        operand(0).summands.empty() ? operand(1).summands : aligned(operand(1), operand(0).names);
    require(right.has_value(), "the two nets have different free ports");
    return {run(system_, operand(0).summands, {}, deadline_), run(system_, *right, {}, deadline_)};
  }

  const Document& document_;
  const System& system_;
  const Claim& claim_;
  const Deadline& deadline_;
};

}  // namespace

bool check_claim(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline) {
  return std::visit(ClaimChecker(document, claim, deadline), evidence.value);
}

}  // namespace joinable::kernel
