// Lists the members of a finite family, as the kernel wants them.
#pragma once

#include "checkers/evidence/members.hpp"
#include "lib/base/deadline.hpp"
#include "lib/families/grammar.hpp"

namespace joinable::members {

/// For each family of the document; those of the grammar's root are sorted by size. Nothing if the
/// family is not found to be finite, with at most `max_count` members in all.
std::optional<std::vector<evidence::ListedFamily>> list_members(const Document& document,
                                                                const families::Grammar& grammar,
                                                                std::size_t max_count,
                                                                const Deadline& deadline);

}  // namespace joinable::members
