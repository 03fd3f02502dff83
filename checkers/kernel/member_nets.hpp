// From the derivation of a member to its net.
#pragma once

#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"
#include "lib/families/member.hpp"

namespace joinable::kernel {

/// How many values a node with this alternative takes.
std::uint32_t variable_count(const Alternative& alternative);

/// The net of a member of `document.families[family]`, with the family's ports as its interface,
/// and without loops if the system ignores them. Throws Rejected unless the derivation is one of
/// that family with values within their ranges. Whether the net counts is not checked.
Context member_net(const Document& document, std::size_t family, const Member& member);

}  // namespace joinable::kernel
