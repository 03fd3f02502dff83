// The reducts of a net, and what its free ports show of them.
#pragma once

#include <functional>
#include <vector>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// Every step of a sum without variables. If it is a reduct of `origin`, its free ports keep the
/// types that they had there, though a wire between two of them no longer shows its type.
std::vector<Step> possible_steps(const System& system, const Sum& sum, const Deadline& deadline,
                                 const Sum& origin = {});

/// Calls `visit` once on each reduct of `start`, itself included, with its fingerprint. Requires
/// that there are at most `most`. With `drops_garbage`, each net loses its inert garbage.
void for_each_reduct(const System& system, const Sum& start, std::size_t most, bool drops_garbage,
                     const Deadline& deadline,
                     const std::function<void(const Sum&, const std::string&)>& visit,
                     const Sum& origin = {});

/// All that wires connect to a free port, so without loops. The cells keep their order.
Context visible_part(const Context& context);
Sum visible_part(const Sum& sum);

/// For each rule, false if it never fires on a reduct of `start` since it lacks some symbol.
std::vector<bool> usable_rules(const System& system, const Sum& start);
/// Whether every usable rule has a connected left side without loops or bare wires, and no sums.
/// Then a step on garbage changes nothing visible, and steps on different cells commute. With a
/// sum, garbage could erase or copy the whole net.
bool acts_locally(const System& system, const Sum& start);

/// Without the garbage that can never act on the rest, which is all of it if the rules act locally.
/// A closed component is inert if no symbol that it can come to have is on the left side of a
/// usable rule that is not local. Nothing is, if such a left side has a loop or a bare wire.
Sum without_inert_garbage(const System& system, const Sum& sum);

}  // namespace joinable::kernel
