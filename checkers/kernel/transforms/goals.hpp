// What there is to prove about a transform, and its instances where it is over a family.
#pragma once

#include "checkers/kernel/transforms/laws.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// A law for each branch of each rule of the transform. It holds where that branch is taken and the
/// left side lies within the ranges of `system`. A sum gives a law without a right side.
std::vector<evidence::Law> laws_of(const System& system, const Transform& transform);
std::uint32_t law_count(const Transform& transform);

struct Goal {
  Obligation pair;
  /// The laws of the transform for the parts of the member that this goal is about.
  std::vector<evidence::Law> hypotheses;
};

/// One for each law of the transform, and in an induction for each form that the member can have.
/// A part of a member that is not written out is a cell for which `stands_for_member` holds.
std::vector<Goal> goals_of(const Document& document, const System& system,
                           const Transform& transform,
                           const std::optional<evidence::MemberInduction>& induction);

/// Such a cell can be any net, so no law may hold one.
bool stands_for_member(const Transform& transform, Symbol symbol);

/// The rules of the transform with a member in the place of each `T`, as a system with the
/// declarations of the document.
System instance_of(const Document& document, const Transform& transform,
                   std::span<const Member> members);

}  // namespace joinable::kernel
