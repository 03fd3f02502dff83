// Looks among the members of a family and their reducts for a net that a transform breaks.
#include <algorithm>

#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/provers/transforms/refutation.hpp"
#include "lib/families/enumeration.hpp"
#include "properties/sampling/members.hpp"
#include "properties/shrinking/members.hpp"

namespace joinable::transforms {
namespace {

class MemberSearch {
 public:
  MemberSearch(Trial& trial, const std::deque<Instance>& instances)
      : trial_(trial),
        instances_(instances),
        grammar_(trial.setting().document, *trial.setting().claim.from) {}

  [[nodiscard]] const families::Grammar& grammar() const { return grammar_; }

  /// Tries the reducts along a few derivations: a place for the transform may come about only if
  /// some steps wait.
  std::optional<Breakage> try_member(const Member& member) {
    constexpr int derivations = 3;
    const Setting& setting = trial_.setting();
    const Graph start = grammar_.graph(member);
    trial_.spend(200 + start.port_count());
    if (!counts(setting.document.system, to_context(start).net())) {
      return std::nullopt;
    }
    trial_.set_origin(start);
    for (int turn = 0; turn < derivations; ++turn) {
      trial_.set_random_order(turn > 0);
      const Derivation steps = trial_.run(start).steps;
      trial_.set_random_order(turn > 1);
      if (std::optional<Breakage> found = try_reducts(start, steps)) {
        found->evidence.origin->first = member;
        if (is_well_typed(found->evidence)) {
          return found;
        }
      }
      if (steps.size() < 2) {
        break;
      }
    }
    return std::nullopt;
  }

  std::optional<Breakage> shrunk_within_family(std::optional<Breakage> found) {
    constexpr std::size_t most_tries = 1000;
    std::size_t tries = 0;
    for (bool is_smaller = found.has_value(); std::exchange(is_smaller, false);) {
      const Member member = found->evidence.origin->first;
      for (const auto& shrink : shrinking::smaller_members(grammar_, member)) {
        const std::optional<Member> smaller = ++tries <= most_tries ? shrink() : std::nullopt;
        if (std::optional<Breakage> again = smaller ? try_member(*smaller) : std::nullopt) {
          found = std::move(again);
          is_smaller = true;
          break;
        }
      }
    }
    return found;
  }

 private:
  /// Each step suits the member, but two may give a wire between its free ports different types.
  [[nodiscard]] bool is_well_typed(const evidence::BrokenProgram& found) const {
    const Setting& setting = trial_.setting();
    return kernel::has_one_typing(
        setting.document, setting.claim, found,
        kernel::transformed_program(setting.document, setting.claim, found, setting.deadline),
        setting.deadline);
  }

  std::optional<Breakage> try_reducts(Graph net, const Derivation& steps) {
    constexpr std::size_t most_compared = 12;
    std::size_t compared = 0;
    for (auto step = steps.begin();; ++step) {
      // After the first few, a sample of the later reducts.
      const bool is_looked_at = compared < most_compared || trial_.dice().below(compared) == 0;
      for (const Instance& instance : instances_) {
        Comparison comparison = is_looked_at ? trial_.compare(instance, net) : Comparison();
        compared += comparison.transformed.size();
        if (comparison.breakage) {
          comparison.breakage->evidence.origin = {{}, Derivation(steps.begin(), step)};
          return std::move(comparison.breakage);
        }
      }
      if (step == steps.end()) {
        return std::nullopt;
      }
      net = std::move(trial_.setting().rewriter.apply(net, *step)[0]);
    }
  }

  Trial& trial_;
  const std::deque<Instance>& instances_;
  families::Grammar grammar_;
};

}  // namespace

std::optional<Breakage> break_small_members(Trial& trial, const std::deque<Instance>& instances) {
  MemberSearch search(trial, instances);
  std::optional<Breakage> found;
  families::for_each_member(search.grammar(), {}, [&](const Member& member) {
    trial.setting().deadline.enforce();
    found = search.try_member(member);
    return !found && !trial.is_spent();
  });
  return found;
}

std::optional<Breakage> break_random_members(Trial& trial, const std::deque<Instance>& instances,
                                             std::size_t runs, std::size_t most_cells) {
  MemberSearch search(trial, instances);
  std::optional<Breakage> found;
  for (std::size_t run = 0;
       run < runs && !search.grammar().is_empty() && !found && !trial.is_spent(); ++run) {
    trial.setting().deadline.enforce();
    const std::uint64_t size = 1 + trial.dice().below(most_cells);
    found = search.try_member(sampling::random_member(trial.dice(), search.grammar(), size));
  }
  return search.shrunk_within_family(std::move(found));
}

}  // namespace joinable::transforms
