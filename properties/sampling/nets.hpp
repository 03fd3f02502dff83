// Random permutations, nets and renamings, as plain functions of the dice.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "joinable/ac_net.hpp"
#include "properties/sampling/draft.hpp"

namespace joinable::sampling {

/// Throws Error unless the parts of the family agree with each other.
void require_consistent(const NetFamily& family);

/// Distinct ports in a random order: mostly close together, sometimes far apart.
std::vector<Port> random_ports(Dice& dice, std::size_t count);
PartialInjection random_injection(Dice& dice, std::uint32_t max_pairs);
WPermutation random_w_permutation(Dice& dice, std::uint32_t max_wires);
PartialInjection random_renaming(Dice& dice, const Net& net);
/// Joins some ports of `from` to some of `to`.
PartialInjection random_seam(Dice& dice, std::vector<Port> from, std::vector<Port> to);

/// `net` renamed, with its cells and wires listed in another order.
Net scrambled(Dice& dice, const Net& net, const PartialInjection& renaming);
/// The interface keeps its order.
Context scrambled(Dice& dice, const Context& context, const PartialInjection& renaming);
/// The same under a random renaming.
Context scrambled(Dice& dice, const Context& context);

Integer random_value(Dice& dice, const NetFamily& family);
/// Draws other values until the parameters are within the symbol's range, if they are not. Says
/// whether it found some.
bool move_into_range(Dice& dice, const NetFamily& family, Symbol symbol,
                     std::vector<Expr>& parameters);
/// Adds cells with random symbols and parameters.
void add_random_cells(Dice& dice, const NetFamily& family, Draft& draft, std::size_t count);
/// Finishes a draft with random wires, loops and bare wires. The context is canonical.
Context complete(Dice& dice, Draft draft);
Context random_context(Dice& dice, const NetFamily& family, std::uint32_t max_cells);
AcNet random_ac_net(Dice& dice, const NetFamily& family, std::uint32_t max_cells);

/// A net that could stand in the place of the canonical context `model`: its interface has the
/// same size and types. It has about `cells` cells, with parameters from `parameter`. Nothing if
/// this attempt left a port without a partner.
std::optional<Context> random_replacement(Dice& dice, const NetFamily& family, const Context& model,
                                          std::uint32_t cells,
                                          const std::function<Expr()>& parameter);
Sum random_sum(Dice& dice, const NetFamily& family, std::uint32_t max_cells);

}  // namespace joinable::sampling
