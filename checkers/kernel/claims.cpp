#include "checkers/kernel/claims.hpp"

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/kernel/invariants/invariants.hpp"
#include "checkers/kernel/maps/maps.hpp"
#include "checkers/kernel/members/members.hpp"
#include "checkers/kernel/reduction/reduction.hpp"
#include "checkers/kernel/termination/termination.hpp"
#include "checkers/kernel/transforms/transforms.hpp"

namespace joinable::kernel {
namespace {

class ClaimChecker : public ReductionChecker {
 public:
  using ReductionChecker::ReductionChecker;
  using ReductionChecker::operator();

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
    check_termination(system_, proof.rounds, deadline_);
    return true;
  }

  bool operator()(const evidence::EndlessDerivation& endless) const {
    require_kind(ClaimKind::terminating);
    check_loop(system_, endless.loop, deadline_);
    return false;
  }

  bool operator()(const evidence::OnMaps& evidence) const {
    require(!claim_.from && claim_.kind <= ClaimKind::pushout,
            "the evidence is for another kind of claim");
    return check_map_claim(document_, claim_, evidence.maps, deadline_);
  }

  bool operator()(const evidence::OnInvariant& evidence) const {
    if (claim_.kind != ClaimKind::yields) {
      return check_invariant(document_, claim_, evidence, deadline_);
    }
    const std::optional<Document> weaker = as_reachability(document_, claim_);
    require(weaker && !check_invariant(*weaker, weaker->claims[0], evidence, deadline_),
            "the invariant does not rule out the result");
    return false;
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
};

}  // namespace

bool check_claim(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline) {
  const bool holds = std::visit(ClaimChecker(document, claim, deadline), evidence.value);
  if (const auto departure = find_departure(document, claim, evidence, deadline)) {
    throw Departed("the evidence may not hold of the program's run: on line " +
                   std::to_string(departure->where.line) + ", " + departure->message);
  }
  return holds;
}

}  // namespace joinable::kernel
