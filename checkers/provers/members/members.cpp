#include "checkers/provers/members/members.hpp"

#include <mutex>

#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/provers/members/example_search.hpp"
#include "checkers/provers/members/listing.hpp"
#include "checkers/search/effort.hpp"

namespace joinable::members {
namespace {

/// Goes through the members until one is an example or cannot be settled.
std::optional<evidence::OnMembers> examine_all(const PreparedClaim& claim,
                                               std::vector<evidence::ListedFamily> listed,
                                               Effort effort, const Deadline& deadline) {
  const bool wants_proof = kernel::is_whole(claim.document().families[claim.grammar().root()]);
  evidence::EveryMember every{std::move(listed), {}};
  const std::vector<Member>& members = every.families[claim.grammar().root()].members;
  const Work budget = work_for(effort) + 1000 * members.size();
  Examiner examiner(claim, effort, deadline);
  for (const Member& member : members) {
    Finding finding = examiner.work() < budget
                          ? examiner.examine(member, budget - examiner.work(), wants_proof)
                          : Finding();
    if (!finding.is_cleared) {
      if (!finding.example && examiner.limit() && members.size() == 1) {
        throw LimitError(*examiner.limit());
      }
      return std::move(finding.example);
    }
    every.explored.push_back(std::move(finding.explored));
  }
  return wants_proof ? std::optional(evidence::OnMembers{std::move(every)}) : std::nullopt;
}

std::optional<evidence::OnMembers> attempt_on_members(const PreparedClaim& claim,
                                                      std::uint64_t seed, Effort effort,
                                                      const Deadline& deadline) {
  const families::Grammar& grammar = claim.grammar();
  const std::size_t max_count = scaled(64, effort) + grammar.families().size();
  if (auto listed = list_members(claim.document(), grammar, max_count, deadline)) {
    const bool is_single = (*listed)[grammar.root()].members.size() == 1;
    if (auto found = examine_all(claim, std::move(*listed), effort, deadline); found || is_single) {
      return found;
    }
  }
  if (grammar.is_empty()) {
    throw LimitError("the limit on the size of a member");
  }
  if (claim.kind() == ClaimKind::confluent && claim.is_deterministic()) {
    return std::nullopt;
  }
  Sample sample;
  try {
    search_examples(claim,
                    {.seed = seed + (std::uint64_t{effort} << 48U),
                     .effort = effort,
                     .budget = work_for(effort) / 2,
                     .size = grammar.least_size(grammar.root()) + 12 + 4UL * effort * (effort + 1)},
                    sample, deadline);
  } catch (const LimitError&) {
    if (!sample.example) {
      throw;
    }
  }
  return std::move(sample.example);
}

}  // namespace

Method<evidence::Evidence> member_method(const Document& document, const Claim& claim,
                                         std::uint64_t seed, const Deadline& deadline) {
  // Prepared by the first attempt, so that another method may settle the claim before that.
  struct Shared {
    std::mutex mutex;
    std::optional<PreparedClaim> claim;
  };
  return {"members",
          [&document, &claim, seed, deadline, shared = std::make_shared<Shared>()](
              Effort effort, const Deadline& own) -> std::optional<evidence::Evidence> {
            if (const std::scoped_lock lock(shared->mutex); !shared->claim) {
              shared->claim.emplace(document, claim, deadline);
            }
            auto found = attempt_on_members(*shared->claim, seed, effort, own);
            return found ? std::optional(evidence::Evidence{std::move(*found)}) : std::nullopt;
          }};
}

Sample sample_members(const Document& document, const Claim& claim, std::uint64_t seed,
                      std::uint64_t count, std::uint32_t size, const Deadline& deadline) {
  Sample sample;
  try {
    search_examples(PreparedClaim(document, claim, deadline),
                    {.seed = seed, .effort = 1, .count = count, .size = size}, sample, deadline);
  } catch (const LimitError&) {
    if (!deadline.passed()) {
      throw;
    }
    sample.is_complete = false;
  }
  return sample;
}

}  // namespace joinable::members
