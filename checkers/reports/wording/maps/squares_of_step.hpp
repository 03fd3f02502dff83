// The two squares of a step, for `reduce --explain`.
#pragma once

#include <vector>

#include "checkers/reports/result.hpp"

namespace joinable {

/// The nets and morphisms of the step's double pushout as statements of the language, and for each
/// square a claim that says whether it is a pushout. Together, the texts of the details are a file
/// whose claims hold. A rule with a sum has one right square for each summand. Throws Error unless
/// the step is possible.
std::vector<Detail> explain_step(const System& system, const NamedSum& before, const Step& step);

}  // namespace joinable
