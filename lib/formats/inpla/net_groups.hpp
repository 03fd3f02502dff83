// The net statements of a program, grouped by the names that they share.
#pragma once

#include <optional>
#include <string>
#include <vector>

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

/// A place where only a run shows whether Inpla joins the statements as the groups do.
struct NameDoubt {
  /// A name with two ends is used again. Inpla has forgotten it if the run has joined the two.
  struct ThirdUse {
    std::string name;
    /// The position of the group with the two ends, and of the statement with the third.
    std::size_t group = 0;
    std::size_t statement = 0;
  };
  Diagnostic what;
  std::optional<ThirdUse> third_use;
};

struct NetGroups {
  /// No name stands in two groups. Groups and statements are in the order of the program.
  std::vector<std::vector<PlacedNet>> groups;
  std::size_t definition_count = 0;
  std::vector<NameDoubt> doubts;
};
NetGroups group_nets(const Program& program);

}  // namespace joinable::inpla
