// Checks that a list holds all members of a family.
#pragma once

#include "checkers/evidence/members.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Requires that each member of the family equals the net of one that is listed for it.
void check_listing(const Document& document, std::size_t family,
                   const std::vector<evidence::ListedFamily>& listed, const Deadline& deadline);

/// Whether each of the values that the ranges allow to the variables of an alternative is listed.
bool lists_all_values(const System& system, const Alternative& alternative,
                      const std::vector<std::vector<Integer>>& values, const Deadline& deadline);

}  // namespace joinable::kernel
