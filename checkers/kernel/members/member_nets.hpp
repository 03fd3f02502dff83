// From the derivation of a member to its net.
#pragma once

#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"
#include "lib/families/member.hpp"

namespace joinable::kernel {

/// How many values a node with this alternative takes.
std::uint32_t variable_count(const Alternative& alternative);

/// The family itself, and those that it uses directly or through others.
std::vector<std::size_t> families_used(const Document& document, std::size_t family);

/// Whether its members are all that the family stands for. That of an Inpla program may have to
/// leave statements out, or put 0 for random numbers.
inline bool is_whole(const Family& family) {
  return !family.draws_numbers && family.omissions.empty();
}

/// The system in which every well-typed net counts. A member counts, but its reducts need not.
inline System without_restrictions(System system) {
  system.assume_acyclic = false;
  system.ranges.clear();
  return system;
}

/// The net of a member of `document.families[family]`, with the family's ports as its interface,
/// and without loops if the system ignores them. Throws Rejected unless the derivation is one of
/// that family with values within their ranges. Whether the net counts is not checked.
Context member_net(const Document& document, std::size_t family, const Member& member);

}  // namespace joinable::kernel
