#include "checkers/provers/transforms/trial.hpp"

#include <algorithm>

#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/values.hpp"
#include "lib/families/enumeration.hpp"

namespace joinable::transforms {
namespace {

/// A run that has no end is cut short where it first shows a value at the port, or else at once.
Derivation steps_to_show(const Setting& setting, Graph net, const Run& run, Index port) {
  const auto shows_value = [&](const Graph& reduct) {
    return !value_cells(setting.document.values, reduct, port).empty();
  };
  if (run.is_finished) {
    return run.steps;
  }
  Derivation steps;
  while (shows_value(run.end) && !shows_value(net)) {
    net = std::move(setting.rewriter.apply(net, steps.emplace_back(run.steps[steps.size()]))[0]);
  }
  return steps;
}

}  // namespace

Instance::Instance(const Setting& setting, std::vector<Member> chosen)
    : members(std::move(chosen)),
      system(kernel::instance_of(setting.document, setting.transform(), members)),
      rewriter(system, setting.deadline) {}

std::deque<Instance> smallest_instances(const Setting& setting, std::size_t most) {
  std::vector<std::vector<Member>> choices;
  std::vector<std::size_t> counts;
  for (const MemberVariable& variable : setting.transform().over) {
    std::vector<Member>& members = choices.emplace_back();
    families::for_each_member(families::Grammar(setting.document, variable.family),
                              {.valuations = std::max<std::size_t>(2, most / 8)},
                              [&](const Member& member) {
                                setting.deadline.enforce();
                                members.push_back(member);
                                return members.size() < most;
                              });
    counts.push_back(members.size());
  }
  std::deque<Instance> instances;
  families::for_each_choice(counts, [&](std::span<const std::size_t> positions) {
    std::vector<Member> members;
    members.reserve(positions.size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
      members.push_back(choices[i][positions[i]]);
    }
    instances.emplace_back(setting, std::move(members));
    return instances.size() < most;
  });
  return instances;
}

std::vector<Index> value_cells(std::span<const Symbol> values, const Graph& net, Index port) {
  std::vector<Index> cells;
  const auto add_below = [&](Index parent) {
    const Index peer = net.peer(parent);
    cells.push_back(net.cell_of(peer));
    return !net.is_free(peer) && net.slot_of(peer) == 0 &&
           std::ranges::binary_search(values, net.symbol(cells.back()));
  };
  bool is_value = add_below(port);
  for (std::size_t next = 0; is_value && next < cells.size(); ++next) {
    for (Index slot = 1; is_value && slot < net.slots(cells[next]); ++slot) {
      is_value = add_below(net.port(cells[next], slot));
    }
  }
  return is_value ? cells : std::vector<Index>();
}

bool show_the_same(std::span<const Symbol> values, const Graph& a, const Graph& b, Index port) {
  return std::ranges::equal(value_cells(values, a, port), value_cells(values, b, port),
                            [&](Index one, Index other) {
                              return a.symbol(one) == b.symbol(other) &&
                                     std::ranges::equal(a.parameters(one), b.parameters(other));
                            });
}

Run Trial::run(Graph net) {
  const std::size_t most_cells = patience_ * (24 + 4 * net.cell_count());
  const std::size_t most_steps = 3 * most_cells;
  Run result{.end = std::move(net)};
  try {
    while (result.steps.size() < most_steps && result.end.cell_count() < most_cells) {
      work_ += 20 + result.end.port_count();
      const std::optional<Step> step =
          setting_.next_step(result.end, {}, has_random_order_ ? &dice_ : nullptr, origin_);
      if (!step) {
        result.is_finished = true;
        break;
      }
      result.end = std::move(setting_.rewriter.apply(result.end, *step)[0]);
      result.steps.push_back(*step);
    }
  } catch (const LimitError&) {
    // An integer that outgrows its limit ends only this run.
    setting_.deadline.enforce();
  }
  return result;
}

bool Trial::counts(const Graph& program) const {
  const System& system = setting_.document.system;
  return setting_.claim.from || (!system.assume_acyclic && system.ranges.empty()) ||
         joinable::counts(system, to_context(program).net());
}

Comparison Trial::compare(const Instance& instance, const Graph& program) {
  constexpr std::size_t most_places = 16;

  setting_.deadline.enforce();
  work_ += 100 + program.port_count();
  Comparison result;
  if (!counts(program)) {
    return result;
  }
  instance.rewriter.for_each_step(program, [&](const Step& step) {
    if (!step.match.splices.empty() && !instance.rewriter.keeps_types(origin_, {program}, step)) {
      return true;
    }
    if (GraphSum changed = instance.rewriter.apply(program, step); changed.size() == 1) {
      result.transformed.emplace_back(step, run(std::move(changed[0])));
    }
    return result.transformed.size() < most_places;
  });
  if (result.transformed.empty()) {
    return result;
  }
  result.original = run(program);
  const std::vector<Symbol>& values = setting_.document.values;
  bool gives_value = false;
  for (Index port = 0; port < program.free_count(); ++port) {
    if (value_cells(values, result.original.end, port).empty()) {
      continue;
    }
    gives_value = true;
    for (const auto& transformed : result.transformed) {
      const Graph& end = transformed.second.end;
      const bool is_better = !result.breakage || (!result.breakage->changes_value &&
                                                  !value_cells(values, end, port).empty());
      if (is_better && !show_the_same(values, result.original.end, end, port)) {
        if (auto found = confirm(instance, program, result.original, transformed, port)) {
          result.breakage = std::move(found);
        }
      }
    }
  }
  programs_with_values_ += gives_value ? 1 : 0;
  return result;
}

std::optional<Breakage> Trial::confirm(const Instance& instance, const Graph& program,
                                       const Run& original, const std::pair<Step, Run>& transformed,
                                       Index port) {
  const auto& [step, run] = transformed;
  const std::vector<Symbol>& values = setting_.document.values;
  const Graph changed = instance.rewriter.apply(program, step)[0];
  const auto work = static_cast<std::uint32_t>(4096 + 256 * run.steps.size());
  const evidence::BrokenProgram found{.program = to_context(program),
                                      .members = instance.members,
                                      .step = step,
                                      .port = port,
                                      .before = steps_to_show(setting_, program, original, port),
                                      .after = steps_to_show(setting_, changed, run, port),
                                      .work = work};
  const Signature& signature = setting_.scope.signature;
  if ((!signature.empty() && find_type_fault(signature, to_sum({program, changed}))) ||
      !setting_.rewriter.has_one_typing({program}, found.before, {changed}, found.after) ||
      !kernel::never_gives(setting_.document.system, values, to_context(changed), port,
                           *kernel::value_at(values, to_context(original.end), port), work,
                           setting_.deadline)) {
    work_ += Work{8} * work;
    return std::nullopt;
  }
  return Breakage{found, !value_cells(values, run.end, port).empty()};
}

}  // namespace joinable::transforms
