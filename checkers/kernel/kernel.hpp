// What the parts of the kernel share. The kernel checks evidence with the explicit nets of the
// library and with none of the search code; whatever it cannot check, it rejects.
#pragma once

#include <string>

#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::kernel {

class Rejected : public Error {
 public:
  using Error::Error;
};

/// Throws Rejected with the message unless the condition holds.
void require(bool condition, const char* message);

/// Whether a step that fits its host by shape and values fits by type too. Only a bare wire can lie
/// where it does not.
bool fits_types(const System& system, const Context& host, const Step& step, const Sum& results);

/// Runs a derivation, in about linear time. The condition says for which values of the variables
/// all of its steps are possible. Loops are dropped if the system ignores them.
Reduct run_symbolically(const System& system, Sum start, const Derivation& steps,
                        const Deadline& deadline);
/// The same, for steps that must be possible outright.
Sum run(const System& system, Sum start, const Derivation& steps, const Deadline& deadline);

/// The start of a possible derivation, and the nets on it that may say more of the types of the
/// free ports. A wire between free ports has no type of its own, so a step may give it any.
Sum nets_that_fix_types(const System& system, Sum start, const Derivation& steps,
                        const Deadline& deadline);
/// Whether one choice of types for the free ports suits two nets and a derivation from each.
bool has_one_typing(const System& system, const Sum& left, const Derivation& left_steps,
                    const Sum& right, const Derivation& right_steps, const Deadline& deadline);

/// Text that two sums share exactly when they are equal, parameters being compared as syntax.
std::string fingerprint(const Sum& sum, const Deadline& deadline = {});
/// For which values of the variables two sums are equal.
Expr equality(const Sum& a, const Sum& b, const Deadline& deadline = {});

/// Requires a canonical context without variables that counts for the system.
void require_counts(const System& system, const Context& net);

}  // namespace joinable::kernel
