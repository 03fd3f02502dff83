#include "properties/steps.hpp"

#include <algorithm>

namespace joinable {
namespace {

/// A bare wire of a left side can lie where its type does not fit, and that is no step.
bool keeps_types(const System& system, const Context& host, Sum sides) {
  sides.push_back(host);
  return system.signature.empty() || !find_type_fault(system.signature, sides);
}

}  // namespace

std::vector<TakenStep> take_all_steps(const System& system, const Context& host) {
  std::vector<TakenStep> taken;
  for (std::uint32_t index = 0; index < system.rules.size(); ++index) {
    const Rule& rule = system.rules[index];
    for (const Match& match : find_matches(rule, host)) {
      for (std::uint32_t branch = 0; branch < rule.branches().size(); ++branch) {
        Reduct reduct = apply(rule, branch, host, match);
        if (reduct.condition.is_true() && keeps_types(system, host, reduct.sum)) {
          taken.push_back({{index, branch, 0, match}, std::move(reduct.sum)});
        }
      }
    }
  }
  return taken;
}

bool equal_sums(const Sum& a, const Sum& b) {
  return std::ranges::is_permutation(
      a, b, [](const Context& x, const Context& y) { return equal(x, y); });
}

NamedSum with_letters(Sum sum) {
  constexpr std::size_t letters = 26;
  NamedSum named{.summands = std::move(sum)};
  const std::size_t count = named.summands.empty() ? 0 : named.summands[0].interface().size();
  for (std::size_t i = 0; i < count; ++i) {
    std::string name(1, static_cast<char>('a' + i % letters));
    named.names.push_back(i < letters ? name : name + std::to_string(i / letters));
  }
  return named;
}

}  // namespace joinable
