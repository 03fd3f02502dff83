// Checks the reasons why a partial map has no extension. Each function throws Rejected unless the
// reason holds.
#pragma once

#include "checkers/kernel/maps/port_table.hpp"
#include "lib/morphisms/obstacles.hpp"

namespace joinable::kernel {

void check_obstacle(const MapQuestion& question, const obstacle::Obstacle& found,
                    const Deadline& deadline);
void check_surplus(const PortTable& table, const obstacle::Surplus& surplus,
                   const Deadline& deadline);
void check_no_room(const PortTable& table, const obstacle::NoRoom& no_room,
                   const Deadline& deadline);
/// Requires that the given pairs extend to a morphism in one way only.
void check_one_extension(const MapQuestion& question, const Deadline& deadline);

}  // namespace joinable::kernel
