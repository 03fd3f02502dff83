#include "checkers/provers/invariants/invariants.hpp"

#include <algorithm>
#include <atomic>
#include <memory>
#include <numeric>

#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/invariants/analysis.hpp"
#include "checkers/provers/invariants/directions.hpp"
#include "checkers/provers/invariants/refinement.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable {
namespace invariants {
namespace {

using Found = std::optional<evidence::Evidence>;
using Methods = std::vector<Method<evidence::Evidence>>;
using SharedModel = std::shared_ptr<const Model>;
using flow::Precision;

Found evidence_of(std::optional<evidence::WireInvariant> invariant) {
  return invariant ? Found(evidence::Evidence{evidence::OnInvariant{std::move(*invariant)}})
                   : std::nullopt;
}

/// For `stuck` and `reachable`.
Methods exclusion_methods(const SharedModel& model) {
  // Without facts, more effort only buys more work.
  const auto is_finest = std::make_shared<std::atomic<bool>>(false);
  const auto without_facts = [model, is_finest](Effort effort, const Deadline& deadline) {
    Refined refined = *is_finest ? Refined() : refine(*model, nullptr, effort, deadline);
    if (refined.is_finest) {
      *is_finest = true;
    }
    return evidence_of(std::move(refined.invariant));
  };
  const auto with_facts = [model](Effort effort, const Deadline& deadline) {
    Facts facts(*model, effort, deadline);
    return facts.matter() ? evidence_of(refine(*model, &facts, effort, deadline).invariant)
                          : std::nullopt;
  };
  return {{"an invariant of wires", without_facts}, {"an invariant of parameters", with_facts, 1}};
}

Found prove_terminating(const Model& model, std::optional<evidence::WireInvariant> invariant,
                        Effort effort, const Deadline& deadline) {
  if (!invariant) {
    return std::nullopt;
  }
  auto [system, outputs] =
      restrict_with_directions(model.document(), *invariant, kernel::Labelling::colours, deadline);
  std::vector<std::uint32_t> rules(system.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  RuleRemoval removal = remove_rules(system, rules, rules, effort, deadline);
  if (removal.removed.size() < rules.size()) {
    return std::nullopt;
  }
  return evidence::Evidence{
      evidence::OnInvariant{std::move(*invariant), std::move(outputs), std::move(removal.rounds)}};
}

/// Finer colours leave fewer steps, but more symbols to find an order for, so each is tried.
Methods termination_methods(const SharedModel& model) {
  const auto method = [&](std::string name, Precision precision, Effort first_effort) {
    const auto attempt = [=](Effort effort, const Deadline& deadline) -> Found {
      Facts facts(*model, std::min(effort, 2U), deadline);
      if (first_effort > 0 && precision == Precision::label && !facts.matter()) {
        return std::nullopt;
      }
      Facts* used = first_effort > 0 && facts.matter() ? &facts : nullptr;
      return prove_terminating(*model, uniform_invariant(*model, precision, used, effort, deadline),
                               effort - first_effort, deadline);
    };
    return Method<evidence::Evidence>{std::move(name), attempt, first_effort};
  };
  return {method("termination of the rules that can fire", Precision::label, 0),
          method("termination for the values that can arise", Precision::label, 1),
          method("termination with cells labelled by site", Precision::site, 1),
          method("termination with cells labelled by calls", Precision::calls, 2)};
}

Found prove_confluent(const Document& document, std::size_t family, Effort effort,
                      const Deadline& deadline) {
  std::optional<evidence::WireInvariant> invariant =
      find_invariant(document, family, effort, deadline);
  if (!invariant) {
    return std::nullopt;
  }
  auto [system, outputs] =
      restrict_with_directions(document, *invariant, kernel::Labelling::symbols, deadline);
  const kernel::ColouredWires wires(document, *invariant);
  const Problem problem(system, deadline,
                        [&](const Context& peak) { return wires.occurs(peak.net(), deadline); });
  std::optional<evidence::ConfluenceProof> proof =
      prove_confluence(problem, {.jobs = 1}, deadline, effort).answer;
  if (!proof) {
    return std::nullopt;
  }
  return evidence::Evidence{
      evidence::OnInvariant{std::move(*invariant), std::move(outputs), {}, std::move(proof)}};
}

}  // namespace
}  // namespace invariants

std::optional<evidence::WireInvariant> find_invariant(const Document& document, std::size_t family,
                                                      Effort effort, const Deadline& deadline) {
  if (!document.families[family].omissions.empty()) {
    return std::nullopt;
  }
  const invariants::Model model(document, family);
  for (Effort level = std::min(effort, static_cast<Effort>(flow::Precision::partners)); level > 0;
       --level) {
    invariants::Facts facts(model, effort, deadline);
    if (auto found = uniform_invariant(model, static_cast<flow::Precision>(level),
                                       facts.matter() ? &facts : nullptr, effort, deadline)) {
      return found;
    }
  }
  return uniform_invariant(model, flow::Precision::label, nullptr, effort, deadline);
}

std::vector<Method<evidence::Evidence>> invariant_methods(const Document& document,
                                                          const Claim& claim) {
  using invariants::Model;
  const std::size_t family = claim.from.value();
  if (!document.families[family].omissions.empty()) {
    return {};
  }
  if (claim.kind == ClaimKind::stuck) {
    if (const auto& run = document.families[family].interpreter; run && !run->faults.empty()) {
      return {};
    }
    return invariants::exclusion_methods(std::make_shared<Model>(document, family));
  }
  if (claim.kind == ClaimKind::reachable) {
    const Sum& pattern = document.nets[claim.operands.front()].value.summands;
    return pattern.size() != 1 ? invariants::Methods()
                               : invariants::exclusion_methods(std::make_shared<Model>(
                                     document, family, &pattern.front().net()));
  }
  if (document.families[family].draws_numbers) {
    return {};
  }
  if (claim.kind == ClaimKind::terminating) {
    return invariants::termination_methods(std::make_shared<Model>(document, family));
  }
  return {{"confluence within an invariant",
           std::bind_front(invariants::prove_confluent, std::cref(document), family)}};
}

}  // namespace joinable
