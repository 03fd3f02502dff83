// The net statements of a program, grouped by the names that they share.
#pragma once

#include "lib/formats/inpla/program.hpp"

namespace joinable::inpla {

struct PlacedNet {
  const NetStatement* statement = nullptr;
  /// How many rules are defined before it.
  std::size_t time = 0;
  /// A number for each of its global names. A name that is used again after its two ends have been
  /// joined, or after `free`, gets a new one.
  std::vector<std::uint32_t> names;
};

struct NetGroups {
  /// No name stands in two groups. Groups and statements are in the order of the program.
  std::vector<std::vector<PlacedNet>> groups;
  std::size_t definition_count = 0;
  /// Whether a name is used after a `free` in a group with several open names. Only the run shows
  /// if one hangs on the term of another, and is then freed with it or cannot be freed.
  bool has_uncertain_free = false;
};
NetGroups group_nets(const Program& program);

}  // namespace joinable::inpla
