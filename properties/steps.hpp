// Steps by gluing on a net without variables, as the laws and the tests of users' rules need them.
#pragma once

#include <cstdint>
#include <vector>

#include "joinable/system.hpp"

namespace joinable {

struct TakenStep {
  Step step;
  Sum result;
};

/// Every step of the system on a canonical context. Loops are kept whatever the system says.
std::vector<TakenStep> take_all_steps(const System& system, const Context& host);

/// Whether two sums are equal as multisets, the i-th ports of all interfaces being the same port.
bool equal_sums(const Sum& a, const Sum& b);

/// The sum with its free ports called a, b, c...
NamedSum with_letters(Sum sum);

}  // namespace joinable
