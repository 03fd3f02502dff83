#include "checkers/provers/members/test_vectors.hpp"

#include <unordered_set>

#include "checkers/provers/members/examiner.hpp"
#include "lib/families/enumeration.hpp"
#include "properties/sampling/members.hpp"

namespace joinable::members {
namespace {

class VectorMaker {
 public:
  VectorMaker(const PreparedClaim& claim, std::uint64_t max_steps, const Deadline& deadline)
      : max_steps_(max_steps),
        deadline_(deadline),
        reducer_(claim.is_deterministic() ? claim.conflict_free_system() : claim.system(),
                 deadline),
        fates_(claim.system(), deadline),
        examiner_(claim, 0, deadline) {}

  TestVector operator()(const Member& member, Graph program) {
    TestVector made{std::move(program)};
    try {
      reducer::PreparedReducer::Run run = reducer_.run({made.program}, max_steps_);
      made.steps = run.steps;
      made.normal_form = std::move(run.normal_form);
    } catch (const LimitError& limit) {
      deadline_.enforce();
      made.limit = bound_of(limit, deadline_);
    }
    if (!made.normal_form) {
      return made;
    }
    for (Index summand = 0; summand < made.normal_form->size(); ++summand) {
      const Graph& net = (*made.normal_form)[summand];
      for (Index cell = 0; cell < net.cell_count(); ++cell) {
        if (const auto fate = fate_at(net, cell, fates_); fate && kernel::is_stuck(*fate)) {
          made.stuck_pairs.emplace_back(summand, cell);
        }
      }
    }
    if (const Finding finding = examiner_.examine(member, work_for(0));
        finding.is_cleared || finding.example) {
      made.is_confluent = finding.is_cleared;
    }
    return made;
  }

 private:
  std::uint64_t max_steps_;
  const Deadline& deadline_;
  reducer::PreparedReducer reducer_;
  kernel::PairFates fates_;
  Examiner examiner_;
};

}  // namespace

void for_each_test_vector(const Document& document, std::size_t family,
                          const VectorOptions& options, const Deadline& deadline,
                          const std::function<void(const TestVector&)>& visit) {
  constexpr std::uint64_t usual_extra_cells = 20;
  constexpr std::size_t max_repeats_in_a_row = 2000;
  const PreparedClaim claim(document, {.kind = ClaimKind::confluent, .from = family}, deadline);
  const families::Grammar& grammar = claim.grammar();
  const std::uint64_t least = grammar.least_size(family);
  const std::uint64_t limit = options.size.value_or(families::Grammar::max_size);
  if (grammar.is_empty() || least > limit) {
    return;
  }
  VectorMaker make(claim, options.max_steps, deadline);
  std::unordered_set<std::string> seen;
  std::size_t repeats = 0;
  // Says whether it is worth going on toward `wanted` members.
  const auto offer = [&](const Member& member, std::uint64_t wanted) {
    deadline.enforce();
    Graph program = grammar.graph(member);
    ++repeats;
    if (seen.size() < wanted && seen.insert(canonical_key(program)).second) {
      repeats = 0;
      visit(make(member, std::move(program)));
    }
    return seen.size() < wanted && repeats < max_repeats_in_a_row + seen.size();
  };
  for_each_member(grammar, {limit, 2},
                  [&](const Member& member) { return offer(member, options.count / 4); });
  sampling::Dice dice(options.seed);
  const std::uint64_t extra = options.size ? limit - least : usual_extra_cells;
  repeats = 0;
  for (bool goes_on = true; goes_on;) {
    // The larger of two draws, since the smallest members have had their turn.
    const std::uint64_t first = dice.below(extra + 1);
    const std::uint64_t size = least + std::max<std::uint64_t>(first, dice.below(extra + 1));
    goes_on = offer(sampling::random_member(dice, grammar, size), options.count);
  }
  // Chance has run out of new members of that size, so the rest come in order.
  repeats = 0;
  for_each_member(grammar, {limit, options.count},
                  [&](const Member& member) { return offer(member, options.count); });
}

}  // namespace joinable::members
