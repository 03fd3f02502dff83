#include "checkers/provers/transforms/transforms.hpp"

#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/provers/members/listing.hpp"
#include "checkers/provers/transforms/proofs.hpp"
#include "checkers/provers/transforms/refutation.hpp"
#include "checkers/search/effort.hpp"

namespace joinable {
namespace {

using transforms::Breakage;
using transforms::Setting;
using transforms::Trial;
using MaybeFinding = std::optional<evidence::OnTransform>;

MaybeFinding finding_of(std::optional<Breakage> breakage) {
  return breakage ? MaybeFinding(evidence::OnTransform{std::move(breakage->evidence)})
                  : std::nullopt;
}

MaybeFinding break_at_random(Trial& trial, std::size_t instances, std::size_t runs,
                             std::size_t most_cells) {
  const auto search = trial.setting().claim.from ? transforms::break_random_members
                                                 : transforms::break_in_random_contexts;
  return finding_of(
      search(trial, smallest_instances(trial.setting(), instances), runs, most_cells));
}

/// There is nothing to search for: the kernel's own check goes through all programs.
MaybeFinding try_every_program(const Setting& setting, Effort effort) {
  const families::Grammar grammar(setting.document, *setting.claim.from);
  auto listed = grammar.is_bounded() ? members::list_members(setting.document, grammar,
                                                             scaled(50, effort), setting.deadline)
                                     : std::nullopt;
  if (!listed) {
    return std::nullopt;
  }
  evidence::EveryProgram every{std::move(*listed), static_cast<std::uint32_t>(scaled(200, effort))};
  try {
    every.reducts =
        kernel::check_every_program(setting.document, setting.claim, every, setting.deadline);
  } catch (const kernel::Rejected&) {
    return std::nullopt;
  }
  return evidence::OnTransform{std::move(every)};
}

}  // namespace

Outcome<evidence::OnTransform> decide_soundness(const Document& document, const Claim& claim,
                                                const CheckOptions& options,
                                                const Deadline& deadline, TransformNotes& notes) {
  Setting setting(document, claim, deadline);
  transforms::SoundnessProver prover(setting, notes);
  const auto proof = [&](bool uses_lemmas) {
    return [&prover, uses_lemmas](Effort effort, const Deadline& /*own*/) {
      auto found = prover.prove(effort, uses_lemmas);
      return found ? MaybeFinding(evidence::OnTransform{std::move(*found)}) : std::nullopt;
    };
  };
  const auto trial_at = [&](Effort effort) {
    return Trial(setting, scaled(100'000, effort), options.seed + effort,
                 claim.from ? std::size_t{2} << effort : 1 + effort * effort / 3);
  };
  const auto smallest_first = [&](Effort effort, const Deadline& /*own*/) {
    Trial trial = trial_at(effort);
    const auto instances = smallest_instances(setting, std::size_t{6} << effort);
    return finding_of(claim.from ? break_small_members(trial, instances)
                                 : break_by_narrowing(trial, instances, effort > 0));
  };
  const auto at_random = [&](Effort effort, const Deadline& /*own*/) {
    Trial trial = trial_at(effort);
    return break_at_random(trial, std::size_t{32} << effort, SIZE_MAX,
                           claim.from ? 16U << effort : 8 + 4 * effort);
  };
  constexpr Effort last_for_proofs = 3;
  std::vector<Method<evidence::OnTransform>> methods{
      {"a simulation", proof(false), 0, last_for_proofs}};
  if (!has_sums(document.system)) {
    methods.push_back({"small programs", smallest_first});
    methods.push_back({"random programs", at_random});
  }
  methods.push_back({"a simulation with lemmas", proof(true), 0, last_for_proofs});

  if (claim.from) {
    const auto every_program = [&](Effort effort, const Deadline& /*own*/) {
      return try_every_program(setting, effort);
    };
    methods.push_back({"every program", every_program, 0, last_for_proofs});
  }

  // The methods share what they learn.
  CheckOptions in_turn = options;
  in_turn.jobs = 1;
  Outcome<evidence::OnTransform> outcome = run_portfolio(methods, in_turn, deadline);
  if (!outcome.answer && (notes.faulty_rule || notes.unjoined_rules)) {
    outcome.bound = {Bound::Kind::hypothesis};
  }
  return outcome;
}

std::optional<Context> find_lost_value(const Document& document, const Claim& claim,
                                       const Deadline& deadline) {
  if (has_sums(document.system)) {
    return std::nullopt;
  }
  Setting setting(document, claim, deadline);
  Trial trial(setting, 50'000, 0, 2);
  const auto instances = smallest_instances(setting, 6);
  const std::optional<Breakage> found = claim.from ? break_small_members(trial, instances)
                                                   : break_by_narrowing(trial, instances, false);
  if (!found) {
    return std::nullopt;
  }
  const evidence::BrokenProgram& broken = found->evidence;
  const Sum end = kernel::run(document.system, {broken.program}, broken.before, deadline);
  return kernel::value_at(document.values, end.front(), broken.port);
}

TransformTest test_transform(const Document& document, const Claim& claim, std::uint64_t seed,
                             std::size_t runs, std::size_t most_cells, const Deadline& deadline) {
  if (has_sums(document.system)) {
    return {};
  }
  constexpr std::size_t instances = 64;
  Setting setting(document, claim, deadline);
  constexpr std::size_t patience = 3;
  Trial trial(setting, SIZE_MAX, seed, patience);
  MaybeFinding found =
      break_at_random(trial, instances, runs, std::max<std::size_t>(most_cells, 1));
  return {std::move(found), trial.programs_with_values()};
}

}  // namespace joinable
