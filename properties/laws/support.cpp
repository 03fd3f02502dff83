// The laws' link to RapidCheck: drawing, tagging, failing, and running.
#include "properties/laws/support.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <unordered_map>

#include "joinable/generators.hpp"
#include "properties/sampling/nets.hpp"

namespace joinable {
namespace law {
namespace {

/// RapidCheck would put a string in quotes.
struct BareText {
  const char* text;

  friend std::ostream& operator<<(std::ostream& out, BareText bare) { return out << bare.text; }
};

}  // namespace

void expect(bool condition, const char* message) {
  if (!condition) {
    RC_FAIL(message);
  }
}

void note(bool condition, const char* tag) {
  if (condition) {
    RC_TAG(BareText{tag});
  }
}

sampling::Dice draw_dice() {
  const rc::Gen<std::uint64_t> seeds = [](rc::Random random, int) {
    return rc::shrinkable::just(random.next());
  };
  return sampling::Dice(*seeds.as("seed of the other choices"));
}

PartialInjection draw_injection() { return *generate::partial_injections(); }
Net draw_net(const NetFamily& family) { return *generate::nets(family); }
AcNet draw_ac_net(const NetFamily& family) { return *generate::ac_nets(family); }
Sum draw_sum(const NetFamily& family) { return *generate::sums(family); }
Morphism draw_morphism(const NetFamily& family) { return *generate::morphisms(family); }
Context draw_host(const System& system) { return *generate::hosts(system, 8); }

Net draw_wiring_above(const Net& below) {
  return shift(Net(*generate::w_permutations(), LabelledPermutation()), below.fresh_port());
}

Net draw_part_above(const NetFamily& family, const Net& below) {
  return draw_dice().percent(40) ? draw_wiring_above(below)
                                 : shift(draw_net(family), below.fresh_port());
}

Context draw_canonical_context(const NetFamily& family) {
  return *generate::canonical_contexts(family);
}

std::pair<Morphism, Morphism> draw_span(const NetFamily& family) {
  const MorphismSpan span = *generate::spans(family);
  return {span.f, span.g};
}

Square draw_commuting_square(const NetFamily& family) {
  return *generate::commuting_squares(family);
}

System draw_system(const NetFamily& family, RuleShapes shapes) {
  return *generate::systems(family, shapes);
}

std::vector<Port> except(std::vector<Port> ports, std::span<const Port> taken) {
  std::erase_if(ports, [&](Port port) { return std::ranges::find(taken, port) != taken.end(); });
  return ports;
}

Seams draw_seams(const Net& r, const Net& s, const Net& t) {
  sampling::Dice dice = draw_dice();
  Seams seams;
  seams.f = sampling::random_seam(dice, r.free_ports(), s.free_ports());
  seams.g = sampling::random_seam(dice, except(r.free_ports(), seams.f.domain()), t.free_ports());
  seams.h = sampling::random_seam(dice, except(s.free_ports(), seams.f.codomain()),
                                  except(t.free_ports(), seams.g.codomain()));
  return seams;
}

}  // namespace law

const std::vector<Law>& laws() {
  static const std::vector<Law> all = [] {
    std::vector<Law> joined;
    for (const auto part : {law::permutation_laws, law::gluing_laws, law::reduction_laws,
                            law::pushout_laws, law::notation_laws}) {
      std::ranges::move(part(), std::back_inserter(joined));
    }
    return joined;
  }();
  return all;
}

LawOutcome try_law(const Law& law, const NetFamily& family, std::uint64_t seed, int cases) {
  if (cases < 1) {
    throw Error("a law is tried on at least one case");
  }
  rc::detail::TestListenerAdapter silent;
  const std::unordered_map<std::string, rc::detail::Reproduce> nothing_to_reproduce;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] { law.property(family); }, rc::detail::TestMetadata{law.name, law.name},
      rc::detail::TestParams{.seed = seed, .maxSuccess = cases}, silent, nothing_to_reproduce);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  LawOutcome outcome{.passed = result.is<rc::detail::SuccessResult>(), .report = report.str()};
  if (outcome.passed) {
    for (const auto& [tags, count] : result.get<rc::detail::SuccessResult>().distribution) {
      for (const std::string& tag : std::set(tags.begin(), tags.end())) {
        outcome.seen[tag] += count;
      }
    }
  }
  return outcome;
}

}  // namespace joinable
