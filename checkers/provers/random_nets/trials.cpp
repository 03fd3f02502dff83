#include "checkers/provers/random_nets/trials.hpp"

#include <algorithm>

#include "joinable/generators.hpp"
#include "properties/generator.hpp"
#include "properties/shrinking/nets.hpp"

namespace joinable::tester {

std::function<Context(std::uint64_t)> host_source(const System& system, const Trials& trials) {
  return [hosts = generate::hosts(system, trials.size), trials](std::uint64_t number) {
    // Most faults show in small nets, which are also cheap, so the sweep lingers there.
    const std::uint64_t period = std::clamp<std::uint64_t>(trials.cases, 1, rc::kNominalSize);
    const std::uint64_t phase = number % period + 1;
    const auto size = static_cast<int>(rc::kNominalSize * phase * phase / (period * period));
    return hosts(rc::Random({trials.seed, number, 0, 0}), size).value();
  };
}

Context shrink_host(const System& system, const Context& host,
                    const std::function<bool(const Context&)>& fails) {
  const auto recipe = std::make_shared<const generate::Recipe<Context>>(
      generate::Recipe<Context>{.shrink = [family = family_of(system)](const Context& context) {
        return shrinking::smaller_contexts(family, context);
      }});
  Context smallest = host;
  try {
    auto shrinks = generate::ShrinkTree<Context>{recipe, host}.shrinks();
    while (const auto candidate = shrinks.next()) {
      if (Context smaller = candidate->value(); fails(smaller)) {
        smallest = std::move(smaller);
        shrinks = candidate->shrinks();
      }
    }
    return smallest;
  } catch (const LimitError&) {
    return smallest;
  }
}

}  // namespace joinable::tester
