// Claims about maps can be decided exactly, so a false one fails with the checker's own evidence.
// One that holds must then stand against what its definition speaks of: an isomorphism against
// renamings of the two nets, and a pushout against other commuting squares.
#include <algorithm>

#include "checkers/claims/maps.hpp"
#include "checkers/claims/tester/properties.hpp"
#include "checkers/kernel/map_questions.hpp"
#include "checkers/kernel/maps.hpp"
#include "checkers/reports/wording/tests.hpp"
#include "lib/base/words.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/universality.hpp"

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

void blame_the_checker(Result& result, const Trials& trials, std::string reason) {
  result.verdict = Verdict::refuted;
  result.finding = "fails";
  result.reason = std::move(reason);
  add_seed(result, trials);
  result.help.emplace_back("'joinable check' says otherwise, which is a fault: please report it");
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

void try_renamings(Result& result, const Document& document, const Claim& claim,
                   const Trials& trials, const Deadline& deadline) {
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
  std::uint64_t tried = 0;
  for (; tried < wanted && !deadline.passed(); ++tried) {
    for (NetDefinition& net : pair.nets) {
      net.value = renamed_sum(dice, net.value);
    }
    const Verdict verdict = decide_map_claim(pair, about_pair, {}, deadline).result.verdict;
    if (verdict == Verdict::unknown) {
      break;
    }
    if (verdict == Verdict::refuted) {
      for (const NetDefinition& net : pair.nets) {
        result.details.push_back({net.name, print(net.value)});
      }
      blame_the_checker(result, trials, "the claim is false of these renamings");
      return;
    }
  }
  conclude_unrefuted(result, counted(tried, "random renaming"), tried == wanted, trials, deadline);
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

void try_squares(Result& result, const Document& document, const Claim& claim, const Trials& trials,
                 const Deadline& deadline) {
  const std::optional<Square> square = commuting_square_of(document, claim);
  std::optional<Rival> rival;
  std::uint64_t wanted = 0;
  std::uint64_t tried = 0;
  if (square) {
    sampling::Dice dice(trials.seed);
    const RivalSource rivals(*square);
    wanted = rivals_for(trials, square->corner().carrier().size());
    while (!rival && tried < wanted && !deadline.passed()) {
      rival = rivals.try_square(dice, tried++);
    }
  }
  const bool is_complete = rival || tried == wanted;
  const std::string found = !square ? "the maps form no commuting square"
                            : rival ? describe(*rival)
                                    : "every square has exactly one mediating morphism";
  if (is_complete && (square && !rival) == claim.negated) {
    if (rival) {
      result.details.push_back({"rival", shown(rival->square)});
    }
    blame_the_checker(result, trials, found);
    return;
  }
  conclude_unrefuted(result, square ? counted(tried, "commuting square") : "the square itself",
                     is_complete, trials, deadline);
  result.reason += is_complete ? "; " + found : "";
}

}  // namespace

bool is_testable(const Claim& claim) {
  return claim.kind == ClaimKind::pushout || claim.kind == ClaimKind::isomorphic;
}

Result test_claim(const Document& document, const Claim& claim, const Trials& trials,
                  const Deadline& deadline) {
  MapDecision exact = decide_map_claim(document, claim, {}, deadline);
  if (!exact.evidence) {
    exact.result.finding = cut_short;
    return exact.result;
  }
  if (exact.result.verdict == Verdict::refuted) {
    kernel::require(kernel::check_map_claim(document, claim, *exact.evidence,
                                            Deadline::after(replay_seconds)) == claim.negated,
                    "the evidence does not refute the claim");
    add_seed(exact.result, trials);
    return exact.result;
  }
  Result result{.where = claim.where, .claim = claim.text};
  (claim.kind == ClaimKind::pushout ? try_squares : try_renamings)(result, document, claim, trials,
                                                                   deadline);
  return result;
}

}  // namespace joinable::tester
