#include "checkers/provers/termination/samples.hpp"

#include <algorithm>

#include "checkers/smt/comparisons.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::termination {
namespace {

class Sampler {
 public:
  Sampler(Effort effort, const Deadline& deadline) : effort_(effort), deadline_(deadline) {}

  /// Adds values that meet the condition, and says whether it found any.
  /// `guard` follows from it, and is quicker to refute.
  bool add(Samples& samples, std::uint32_t variables, const Expr& guard, const Expr& condition) {
    constexpr std::size_t most_tries = 600;
    constexpr std::uint32_t solver_budget = 100'000;
    const std::size_t before = samples.size();
    const std::size_t enough = before + 2 + 2 * std::size_t{std::min(effort_, 4U)};
    std::vector<Integer> numbers{0, 1, -1, 2};
    smt::add_numbers_near(condition, numbers, 24);
    std::vector<Integer> values(variables);
    const auto keep = [&] {
      std::ranges::transform(values, samples.emplace_back(variables).begin(), Expr::constant);
    };
    for (std::size_t code = 0; code < most_tries && samples.size() < enough; ++code) {
      std::size_t digits = code;
      for (Integer& value : values) {
        value = numbers[digits % numbers.size()];
        digits /= numbers.size();
      }
      if (digits > 0) {
        break;
      }
      if (evaluate(guard, values) != Integer(0) && evaluate(condition, values) != Integer(0)) {
        keep();
      }
    }
    if (samples.size() == before && effort_ > 0 && !condition.is_false()) {
      smt::Solver& solver = solver_ ? *solver_ : solver_.emplace(deadline_);
      if (solver.check_with(solver.holds(condition), solver_budget) == smt::Answer::sat) {
        for (std::uint32_t i = 0; i < variables; ++i) {
          values[i] = solver.integer_of(solver.variable(i));
        }
        keep();
      }
    }
    return samples.size() > before;
  }

 private:
  Effort effort_;
  const Deadline& deadline_;
  std::optional<smt::Solver> solver_;
};

}  // namespace

std::vector<Samples> sample_values(const System& system, std::span<const std::uint32_t> rules,
                                   Effort effort, const Deadline& deadline) {
  std::vector<Samples> samples(system.rules.size());
  Sampler sampler(effort, deadline);
  for (const std::uint32_t index : rules) {
    deadline.enforce();
    const Rule& rule = system.rules.at(index);
    if (rule.variable_count() == 0) {
      samples[index] = {{}};
      continue;
    }
    const Expr within = in_range(system, rule.left().net());
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Expr& guard = rule.branches()[branch].guard;
      const Expr& taken = rule.condition(branch);
      if (!sampler.add(samples[index], rule.variable_count(), guard, both(within, taken)) &&
          !within.is_true()) {
        sampler.add(samples[index], rule.variable_count(), guard, taken);
      }
    }
  }
  return samples;
}

}  // namespace joinable::termination
