// Looks among all nets that count for one that a transform breaks.
#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "checkers/provers/transforms/differences.hpp"
#include "checkers/provers/transforms/programs.hpp"
#include "checkers/provers/transforms/refutation.hpp"
#include "lib/graph/parts.hpp"

namespace joinable::transforms {
namespace {

/// Whether the transform made a difference. If not, none can show in any context.
bool differs(const Comparison& comparison) {
  const std::string original =
      comparison.transformed.empty() ? "" : canonical_key(visible_part(comparison.original.end));
  return std::ranges::any_of(comparison.transformed, [&](const auto& transformed) {
    return canonical_key(visible_part(transformed.second.end)) != original;
  });
}

/// Text that two comparisons share if they end alike, whatever the order of their free ports.
std::string outcome_key(const Comparison& comparison) {
  std::vector<std::string> texts;
  for (const auto& transformed : comparison.transformed) {
    for (Difference& part : split(whole_difference(comparison.original.end, transformed.second.end),
                                  Dropping::nothing, {})) {
      std::string& text = texts.emplace_back(put_in_canonical_order(part));
      for (const Graph* side : {&part.left, &part.right}) {
        for (const Expr& parameter : side->all_parameters()) {
          text += " " + print(parameter);
        }
      }
    }
  }
  std::ranges::sort(texts);
  std::string key;
  for (const std::string& text : texts) {
    key += text + ";";
  }
  return key;
}

class ContextSearch {
 public:
  explicit ContextSearch(Trial& trial) : trial_(trial), builder_(trial) {}

  std::optional<Breakage> narrow(const std::deque<Instance>& instances, bool uses_solver) {
    // Small programs with small reducts first: additions that take cells apart reach the values.
    std::multimap<std::size_t, std::pair<const Instance*, Graph>> open;
    for (const Instance& instance : instances) {
      for (Graph& seed : builder_.seeds(instance)) {
        open.emplace(0, std::pair(&instance, std::move(seed)));
      }
    }
    std::unordered_set<std::string> seen;
    while (!open.empty() && !found_ && !trial_.is_spent()) {
      const auto node = open.extract(open.begin());
      const auto& [instance, program] = node.mapped();
      const Comparison comparison = compare(*instance, program);
      if (uses_solver) {
        for (Graph& variant : variants(*instance, program, comparison)) {
          // Others with these parameters would have the same variants.
          if (const Comparison other = compare(*instance, variant); is_new(other, seen)) {
            add_narrowings(*instance, variant, other, open);
          }
        }
      }
      if (is_new(comparison, seen)) {
        try_values(*instance, program, uses_solver);
        add_narrowings(*instance, program, comparison, open);
      }
    }
    return finish();
  }

  std::optional<Breakage> wander(const std::deque<Instance>& instances, std::size_t runs,
                                 std::size_t most_cells) {
    sampling::Dice& dice = trial_.dice();
    std::map<const Instance*, std::vector<Graph>> seeds_of;
    const std::vector<const Instance*> promising = without_repeats(instances);
    for (std::size_t run = 0; run < runs && !instances.empty() && !found_ && !trial_.is_spent();
         ++run) {
      const Instance& instance = promising.empty() || dice.percent(10)
                                     ? instances[dice.below(instances.size())]
                                     : *promising[dice.below(1 + dice.below(promising.size()))];
      std::vector<Graph>& seeds = seeds_of[&instance];
      constexpr std::size_t most_seeds = 200;
      if (seeds.size() < most_seeds) {
        std::ranges::move(builder_.seeds(instance), std::back_inserter(seeds));
      }
      trial_.spend(500);
      trial_.set_random_order(dice.percent(25));
      std::optional<Graph> program = seeds.empty() ? std::nullopt : std::optional(dice.pick(seeds));
      for (Index additions = 2 + dice.below(most_cells); program && additions > 0; --additions) {
        const Comparison comparison = compare(instance, *program);
        fill(instance, *program, dice.pick(std::array{100U, 100U, 70U, 30U}),
             dice.below(dice.percent(95) ? 4 : 4 * most_cells));
        if (found_ || !differs(comparison)) {
          break;
        }
        program = grown(*program, comparison);
      }
    }
    return finish();
  }

 private:
  /// Many members have one normal form, and for many the two sides join at once.
  std::vector<const Instance*> without_repeats(const std::deque<Instance>& instances) {
    std::vector<const Instance*> kept;
    std::unordered_set<std::string> seen;
    for (const Instance& instance : instances) {
      if (std::ranges::any_of(builder_.seeds(instance), [&](const Graph& seed) {
            return is_new(compare(instance, seed), seen);
          })) {
        kept.push_back(&instance);
      }
    }
    return kept;
  }

  bool is_new(const Comparison& comparison, std::unordered_set<std::string>& seen) {
    const Graph& end = comparison.original.end;
    trial_.spend(Work{2} * end.free_count() * end.port_count());
    return differs(comparison) && seen.insert(outcome_key(comparison)).second;
  }

  Comparison compare(const Instance& instance, const Graph& program) {
    Comparison comparison = found_ ? Comparison() : trial_.compare(instance, program);
    if (comparison.breakage) {
      found_ = std::move(comparison.breakage);
      broken_by_ = &instance;
    }
    return comparison;
  }

  void add_narrowings(const Instance& instance, const Graph& program, const Comparison& comparison,
                      std::multimap<std::size_t, std::pair<const Instance*, Graph>>& open) {
    constexpr std::size_t most_open = 100'000;
    for (const Graph& larger : builder_.narrowings(program, comparison.original.end)) {
      if (open.size() < most_open) {
        open.emplace(2 * larger.cell_count() + comparison.original.end.cell_count(),
                     std::pair(&instance, larger));
      }
    }
  }

  /// Other integers for the same net, one choice for each way in which it can run.
  std::vector<Graph> variants(const Instance& instance, Graph program, Comparison comparison) {
    constexpr std::size_t most = 6;
    std::vector<Graph> found;
    for (Expr excluded; found.size() < most && !found_;) {
      std::optional<Graph> variant = builder_.variant(instance, program, comparison, excluded);
      if (!variant) {
        break;
      }
      program = found.emplace_back(std::move(*variant));
      comparison = compare(instance, program);
    }
    return found;
  }

  /// Without types, nothing says which port is the output, so one is kept free at random.
  std::pair<Graph, Comparison> fill(const Instance& instance, const Graph& program, unsigned chance,
                                    Index height) {
    const bool keeps_one = trial_.setting().scope.signature.empty() && program.free_count() > 0;
    Graph filled = builder_.with_values(
        program, chance, height, keeps_one ? trial_.dice().below(program.free_count()) : no_index);
    Comparison comparison = compare(instance, filled);
    return {std::move(filled), std::move(comparison)};
  }

  void try_values(const Instance& instance, const Graph& program, bool uses_solver) {
    const bool is_typed = !trial_.setting().scope.signature.empty();
    // Without types, a value at one port alone shows where it goes.
    for (Index port = 0; !is_typed && port < program.free_count() && !found_; ++port) {
      compare(instance, builder_.with_value_at(program, port));
    }
    for (Index turn = 0; turn < 4 && !found_; ++turn) {
      const auto [filled, comparison] = fill(instance, program, turn % 4 == 3 ? 60 : 100, turn % 3);
      if (uses_solver && turn == 0) {
        variants(instance, filled, comparison);
      }
    }
  }

  std::optional<Graph> grown(const Graph& program, const Comparison& comparison) {
    sampling::Dice& dice = trial_.dice();
    if (dice.percent(75)) {
      if (const auto larger = builder_.narrowings(program, comparison.original.end);
          !larger.empty()) {
        return dice.pick(larger);
      }
    }
    return dice.percent(60) ? builder_.with_ports_joined(program)
                            : builder_.with_values(program, 25, 1);
  }

  std::optional<Breakage> finish() {
    trial_.set_random_order(false);
    return found_ ? std::optional(shrunk(trial_, *broken_by_, std::move(*found_))) : std::nullopt;
  }

  Trial& trial_;
  ProgramBuilder builder_;
  std::optional<Breakage> found_;
  const Instance* broken_by_ = nullptr;
};

}  // namespace

std::optional<Breakage> break_by_narrowing(Trial& trial, const std::deque<Instance>& instances,
                                           bool uses_solver) {
  return ContextSearch(trial).narrow(instances, uses_solver);
}

std::optional<Breakage> break_in_random_contexts(Trial& trial,
                                                 const std::deque<Instance>& instances,
                                                 std::size_t runs, std::size_t most_cells) {
  return ContextSearch(trial).wander(instances, runs, most_cells);
}

}  // namespace joinable::transforms
