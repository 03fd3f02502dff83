// Checks a program that a transform breaks, and hands proofs on.
#include <algorithm>

#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/kernel/transforms/transforms.hpp"
#include "checkers/kernel/transforms/values.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::kernel {
namespace {

void require_program_counts(const Document& document, const Claim& claim,
                            const evidence::BrokenProgram& evidence, const Deadline& deadline) {
  const System& system = document.system;
  if (!claim.from) {
    require_counts(system, evidence.program);
    return;
  }
  require(evidence.origin.has_value(), "the program comes from no member");
  const Context member = member_net(document, *claim.from, evidence.origin->first);
  require_counts(system, member);
  require(evidence.program.is_canonical() &&
              fingerprint(run(system, {member}, evidence.origin->second, deadline), deadline) ==
                  fingerprint({evidence.program}, deadline),
          "the program is no reduct of its member");
}

void check_broken_program(const Document& document, const Claim& claim,
                          const evidence::BrokenProgram& evidence, const Deadline& deadline) {
  const System& system = document.system;
  require(!has_sums(system), "a sum gives no one value");
  require_program_counts(document, claim, evidence, deadline);
  require(evidence.port < evidence.program.interface().size(), "the port does not exist");
  const Context transformed = transformed_program(document, claim, evidence, deadline);
  const std::optional<Context> value =
      value_at(document.values, run(system, {evidence.program}, evidence.before, deadline).at(0),
               evidence.port);
  require(value.has_value(), "the program does not give a value");
  require(has_one_typing(document, claim, evidence, transformed, deadline),
          "the derivations give a free port different types");
  run(system, {transformed}, evidence.after, deadline);
  require(never_gives(system, document.values, transformed, evidence.port, *value, evidence.work,
                      deadline),
          "the new net is not shown to lose the value");
}

}  // namespace

Context transformed_program(const Document& document, const Claim& claim,
                            const evidence::BrokenProgram& evidence, const Deadline& deadline) {
  const System instance =
      instance_of(document, document.transforms.at(claim.operands.at(0)), evidence.members);
  const Sum result = run(instance, {evidence.program}, {evidence.step}, deadline);
  require(result.size() == 1, "a sum gives no one value");
  require(instance.signature.empty() ||
              !find_type_fault(instance.signature, Sum{evidence.program, result[0]}),
          "the transform changes a type");
  return result[0];
}

bool has_one_typing(const Document& document, const Claim& claim,
                    const evidence::BrokenProgram& evidence, const Context& transformed,
                    const Deadline& deadline) {
  const System& system = document.system;
  if (system.signature.empty()) {
    return true;
  }
  Sum nets;
  const auto follow = [&](const Context& start, const Derivation& steps) {
    std::ranges::move(nets_that_fix_types(system, {start}, steps, deadline),
                      std::back_inserter(nets));
  };
  follow(evidence.program, evidence.before);
  follow(transformed, evidence.after);
  if (claim.from) {
    follow(member_net(document, *claim.from, evidence.origin->first), evidence.origin->second);
  }
  return !find_type_fault(system.signature, nets);
}

bool check_transform(const Document& document, const Claim& claim,
                     const evidence::OnTransform& evidence, const Deadline& deadline) {
  require(claim.kind == ClaimKind::sound, "the evidence is for another kind of claim");
  try {
    if (const auto* proof = std::get_if<evidence::SoundTransform>(&evidence.finding)) {
      check_soundness(document, claim, *proof, deadline);
      return true;
    }
    if (const auto* every = std::get_if<evidence::EveryProgram>(&evidence.finding)) {
      check_every_program(document, claim, *every, deadline);
      return true;
    }
    check_broken_program(document, claim, std::get<evidence::BrokenProgram>(evidence.finding),
                         deadline);
    return false;
  } catch (const LimitError&) {
    throw;
  } catch (const smt::MissingSolver&) {
    throw;
  } catch (const Error& error) {
    // The nets of the evidence go through the library's own checks.
    throw Rejected(error.what());
  }
}

}  // namespace joinable::kernel
