// The way in for callers, whose arguments are checked here so that the layers below may trust them.
#include "joinable/check.hpp"

#include <algorithm>

#include "checkers/api/record.hpp"
#include "checkers/claims/decide.hpp"

namespace joinable {
namespace {

enum class FromFamily : std::uint8_t { never, optional, always };

struct OperandRule {
  std::size_t count = 0;
  /// The length of the list that operands are positions in.
  std::size_t limit = 0;
  FromFamily from = FromFamily::never;
};

OperandRule operand_rule(const Document& document, ClaimKind kind) {
  switch (kind) {
    case ClaimKind::confluent:
    case ClaimKind::terminating:
      return {0, 0, FromFamily::optional};
    case ClaimKind::stuck:
      return {0, 0, FromFamily::always};
    case ClaimKind::reachable:
      return {1, document.nets.size(), FromFamily::always};
    case ClaimKind::sound:
      return {1, document.transforms.size(), FromFamily::optional};
    case ClaimKind::isomorphic:
    case ClaimKind::equal:
    case ClaimKind::subnet:
    case ClaimKind::reduces:
    case ClaimKind::joinable:
    case ClaimKind::yields:
      return {2, document.nets.size()};
    case ClaimKind::morphism:
    case ClaimKind::internal:
    case ClaimKind::almost_injective:
    case ClaimKind::isomorphism:
      return {1, document.maps.size()};
    case ClaimKind::pushout:
      return {4, document.maps.size()};
  }
  throw Error("the claim is of no known kind");
}

void validate(const Document& document, const Claim& claim) {
  const OperandRule rule = operand_rule(document, claim.kind);
  const auto is_there = [&](std::size_t operand) { return operand < rule.limit; };
  const bool family_fits =
      claim.from ? rule.from != FromFamily::never && *claim.from < document.families.size()
                 : rule.from != FromFamily::always;
  if (claim.operands.size() != rule.count || !std::ranges::all_of(claim.operands, is_there) ||
      !family_fits) {
    throw Error("the operands of the claim `" + claim.text + "` do not fit this document");
  }
}

Answer check_system(const System& system, ClaimKind kind, std::string text,
                    const CheckOptions& options) {
  const std::string file = system.rules.empty() ? "" : system.rules.front().info().where.file;
  const Source source{file.empty() ? "<system>" : file, ""};
  const Claim claim{
      .kind = kind, .where = {source.path}, .text = std::move(text), .implicit = true};
  return check({.sources = {source}, .system = system, .claims = {claim}}, claim, options);
}

}  // namespace

void validate(const CheckOptions& options) {
  if (!(options.timeout_seconds > 0)) {
    throw Error("timeout_seconds must be above 0");
  }
}

Answer check(const Document& document, const Claim& claim, const CheckOptions& options) {
  validate(options);
  return check(document, claim, options, Deadline::after(options.timeout_seconds));
}

Answer check(const Document& document, const Claim& claim, const CheckOptions& options,
             const Deadline& deadline) {
  validate(document, claim);
  return make_answer(document, claim, decide(document, claim, options, deadline), deadline);
}

Answer check_confluence(const System& system, const CheckOptions& options) {
  return check_system(system, ClaimKind::confluent, "confluent", options);
}

Answer check_termination(const System& system, const CheckOptions& options) {
  return check_system(system, ClaimKind::terminating, "terminating", options);
}

}  // namespace joinable
