// Claims about maps can be decided exactly, so a false one fails with the checker's own evidence.
// One that holds must then stand against what its definition speaks of: an isomorphism against
// renamings of the two nets, and a pushout against other commuting squares.
// Claims about programs are tried on programs, and what is found is replayed by the kernel.
#include <algorithm>

#include "checkers/claims/decide.hpp"
#include "checkers/claims/tester/tester.hpp"
#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/kernel/maps/map_questions.hpp"
#include "checkers/provers/members/members.hpp"
#include "checkers/provers/transforms/transforms.hpp"
#include "properties/sampling/nets.hpp"

namespace joinable::tester {
namespace {

/// The nets of a claim may be large, so it gets a share of the cases, and fewer beyond this size.
constexpr std::uint64_t cases_per_rival = 10;
constexpr std::size_t ordinary_ports = 1000;
/// The first two rivals are the decisive ones.
constexpr std::uint64_t least_rivals = 2;

std::uint64_t rivals_for(const Trials& trials, std::size_t ports) {
  return std::max(least_rivals, trials.cases / cases_per_rival / (1 + ports / ordinary_ports));
}

/// Renames the ports of all summands, and puts the free ports in another order.
NamedSum renamed_sum(sampling::Dice& dice, const NamedSum& sum) {
  const std::uint64_t order = dice.next();
  NamedSum renamed{.names = sum.names};
  for (const Context& summand : sum.summands) {
    Interface interface = summand.interface();
    sampling::Dice(order).shuffle(interface);
    renamed.summands.push_back(sampling::scrambled(dice, Context(summand.net(), interface)));
  }
  dice.shuffle(renamed.summands);
  return renamed;
}

ClaimOutcome try_renamed_nets(const Document& document, const Claim& claim, const Trials& trials,
                              const CheckOptions& options, const Deadline& deadline) {
  Document pair{.sources = {{document.sources.front().path, ""}}};
  pair.system.ignore_loops = document.system.ignore_loops;
  Claim about_pair = claim;
  about_pair.operands = {0, 1};
  std::size_t ports = 0;
  for (const std::size_t operand : claim.operands) {
    const NetDefinition& net = document.nets[operand];
    pair.nets.push_back({net.name, net.where, net.value});
    for (const Context& summand : net.value.summands) {
      ports += summand.net().carrier().size();
    }
  }
  sampling::Dice dice(trials.seed);
  const std::uint64_t wanted = rivals_for(trials, ports);
  ClaimOutcome outcome;
  for (; outcome.tried < wanted && !deadline.passed(); ++outcome.tried) {
    for (NetDefinition& net : pair.nets) {
      net.value = renamed_sum(dice, net.value);
    }
    const Decision decision = decide(pair, about_pair, options, deadline);
    if (decision.verdict != Verdict::proved) {
      outcome.contradicts_checker = decision.verdict == Verdict::refuted;
      outcome.renamed = std::move(pair.nets);
      outcome.stopped = decision.bound;
      return outcome;
    }
  }
  outcome.stopped = bound_unless(outcome.tried == wanted, deadline);
  return outcome;
}

/// Nothing unless the four maps extend to morphisms that commute.
std::optional<Square> commuting_square_of(const Document& document, const Claim& claim) {
  std::vector<Morphism> sides;
  for (const MapQuestion& side : kernel::pose_square(document, claim)) {
    const auto found = find_morphism(side.source, side.target, MorphismKind::any, side.given);
    if (!found) {
      return std::nullopt;
    }
    sides.push_back(*found);
  }
  Square square(sides[0], sides[1], sides[2], sides[3]);
  return commutes(square) ? std::optional(std::move(square)) : std::nullopt;
}

ClaimOutcome try_rival_squares(const Document& document, const Claim& claim, const Trials& trials,
                               const Deadline& deadline) {
  const std::optional<Square> square = commuting_square_of(document, claim);
  ClaimOutcome outcome{.commutes = square.has_value()};
  if (square) {
    sampling::Dice dice(trials.seed);
    const RivalSource rivals(*square);
    const std::uint64_t wanted = rivals_for(trials, square->corner().carrier().size());
    while (!outcome.rival && outcome.tried < wanted && !deadline.passed()) {
      outcome.rival = rivals.try_square(dice, outcome.tried++);
    }
    outcome.stopped = bound_unless(outcome.rival || outcome.tried == wanted, deadline);
  }
  outcome.contradicts_checker = !outcome.stopped && (square && !outcome.rival) == claim.negated;
  return outcome;
}

ClaimOutcome try_programs(const Document& document, const Claim& claim, const Trials& trials,
                          const CheckOptions& options, const Deadline& deadline) {
  ClaimOutcome outcome;
  std::optional<evidence::Evidence> found;
  try {
    if (claim.kind == ClaimKind::sound) {
      // A sum gives no one value, so there is nothing to compare.
      outcome.tried = has_sums(document.system) ? 0 : (trials.cases - 1) / cases_per_rival + 1;
      TransformTest test =
          test_transform(document, claim, trials.seed, outcome.tried, trials.size, deadline);
      outcome.with_values = test.programs_with_values;
      if (test.counterexample) {
        found = {std::move(*test.counterexample)};
      }
    } else {
      members::Sample sample = members::sample_members(document, claim, trials.seed, trials.cases,
                                                       trials.size, deadline);
      outcome.tried = sample.members;
      outcome.unsettled = sample.unsettled;
      outcome.stopped = bound_unless(sample.is_complete, deadline);
      if (sample.example) {
        found = {std::move(*sample.example)};
        if (const auto departure = kernel::find_departure(document, claim, *found, deadline)) {
          found.reset();
          outcome.stopped = {Bound::Kind::capacity, "an example in doubt: " + departure->message};
        }
      }
    }
    if (found) {
      outcome.decision = settle({document, claim, options, deadline, replay_deadline(deadline)},
                                {std::move(found)});
    } else {
      outcome.caveats = find_caveats(document, claim, Scrutiny::running, deadline);
    }
  } catch (const LimitError& limit) {
    outcome.stopped = bound_of(limit, deadline);
  }
  return outcome;
}

}  // namespace

bool is_testable(const Claim& claim) {
  return claim.from || claim.kind == ClaimKind::pushout || claim.kind == ClaimKind::isomorphic ||
         claim.kind == ClaimKind::yields || claim.kind == ClaimKind::sound;
}

ClaimOutcome try_claim(const Document& document, const Claim& claim, const Trials& trials,
                       const CheckOptions& options, const Deadline& deadline) {
  if (claim.from || claim.kind == ClaimKind::sound) {
    return try_programs(document, claim, trials, options, deadline);
  }
  // `yields` speaks of one net, so there is nothing to sample.
  if (Decision exact = decide(document, claim, options, deadline);
      exact.verdict != Verdict::proved || claim.kind == ClaimKind::yields) {
    return {std::move(exact)};
  }
  return claim.kind == ClaimKind::pushout
             ? try_rival_squares(document, claim, trials, deadline)
             : try_renamed_nets(document, claim, trials, options, deadline);
}

}  // namespace joinable::tester
