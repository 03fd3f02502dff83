// Decides whether all members of a family are well typed and, if that is assumed, acyclic.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "joinable/family.hpp"
#include "joinable/system.hpp"

namespace joinable {

/// What a free port is wired to: a port of a cell, or another free port.
struct WireEnd {
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Points into the signature; null unless there is a cell.
  const PortType* type = nullptr;
  /// The position of the other free port.
  std::uint32_t peer = none;
  /// One symbol with such a port, for messages. It is not compared.
  Symbol example;
};
/// One end for each position of an interface.
using InterfaceType = std::vector<WireEnd>;

struct FamilyTypes {
  struct Fault {
    std::size_t family;
    std::size_t alternative;
    std::string message;
  };
  /// By family, each type that some member has. Complete only without a fault.
  std::vector<std::vector<InterfaceType>> of_members;
  /// An alternative that makes a member that does not count, or at which the work met its limit.
  std::optional<Fault> fault;
};

/// The alternative without the cells of its nonterminals, whose ports follow in the interface.
Context terminal_part(const Alternative& alternative);

/// Each family must have a member, and the terminal part of each alternative must be well typed.
FamilyTypes infer_family_types(const System& system, std::span<const Family> families);

/// A smallest net of that type. Its symbols are new, are called after `name`, and join `signature`.
Context net_of_type(const InterfaceType& type, const std::string& name, Signature& signature);

}  // namespace joinable
