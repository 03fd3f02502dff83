// Words conditions on parameters for a reader.
#pragma once

#include <span>
#include <string>

#include "checkers/evidence/confluence.hpp"
#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// A short condition that is equivalent to `condition`, or nothing if that always holds. The values
/// in `sample`, if any, satisfy it.
std::string plain_condition(const Expr& condition, std::span<const std::string> variables,
                            std::span<const Expr> sample, const Deadline& deadline);

/// For which parameters of its start net the same steps end in different nets, and in normal forms
/// if they do so here. Nothing if that is always so.
std::string disagreement(const System& system, const evidence::Divergence& divergence,
                         const Deadline& deadline);

}  // namespace joinable
