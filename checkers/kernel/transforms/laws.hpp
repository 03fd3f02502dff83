// Replacing by laws, and replaying the closing of a pair.
#pragma once

#include <optional>
#include <span>

#include "checkers/evidence/transforms.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// One more than the highest variable of the law.
std::uint32_t variable_count(const evidence::Law& law);
/// Where the law has an instance whose two sides lie within the ranges of the system.
Expr instance_condition(const System& system, const evidence::Law& law);

/// One cell, with its slots as the interface.
Context lone_cell(Symbol symbol, std::vector<Expr> parameters);
/// `net` with the parameters of its cells replaced by the variables from `first` on.
Context with_own_variables(const Context& net, std::uint32_t first = 0);
/// `host` with `from`, which lies on the given cells whatever its parameters, replaced by `to`. The
/// cells that stay come first. Throws Error if it does not lie there.
Context exchange(const Context& host, std::vector<std::uint32_t> cells, const Context& from,
                 const Context& to);

/// Makes replacements at once. Their sides must be disjoint, and each must occur in `host` itself:
/// a wire that only another replacement brings does not count.
Reduct replace(const System& system, std::span<const evidence::Law> laws, const Context& host,
               std::span<const evidence::Replacement> replacements,
               bool from_right_to_left = false);

/// A pair that must close for all values that meet the assumption.
struct Obligation {
  Context left;
  Context right;
  Expr assumption;
  /// The step that a closing must take first on the left, by whichever branch.
  std::optional<Step> first;
};

/// For which values the closing can be replayed and ends in nets with equal visible parts. Whether
/// it may use the laws that it names is not looked at.
Expr validity(const System& system, std::span<const evidence::Law> laws, const Obligation& pair,
              const evidence::PairClosing& closing, const Deadline& deadline);

}  // namespace joinable::kernel
