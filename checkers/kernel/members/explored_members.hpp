// Checks a claim on one member, by a list of its reducts.
#pragma once

#include <vector>

#include "checkers/evidence/members.hpp"
#include "checkers/kernel/members/stuck_pairs.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// For each node of a graph, the nodes that its edges lead to.
using Successors = std::vector<std::vector<std::uint32_t>>;
/// For each node, whether an infinite path starts there.
std::vector<bool> reaches_cycle(const Successors& graph);
/// For each node, whether a path leads from it to `target`.
std::vector<bool> reaches_node(const Successors& graph, std::uint32_t target);

/// False if the steps of its reducts may depend on the type that is given to a wire between two of
/// its free ports.
bool fixes_its_steps(const System& system, const Context& member);

class ExplorationChecker {
 public:
  /// The arguments must outlive this.
  ExplorationChecker(const Document& document, const Claim& claim, const Deadline& deadline);

  /// Requires that the net does not get stuck, does not reach the pattern, terminates or is
  /// confluent, as the claim's kind says.
  void check(const Context& net, const evidence::ExploredMember& explored);

 private:
  /// The parts of a sum that are followed one by one.
  [[nodiscard]] std::vector<Sum> parts_of(Sum sum) const;
  void require_no_example(const Sum& reduct);

  const System& system_;
  ClaimKind kind_;
  const Deadline& deadline_;
  std::vector<bool> is_conflict_free_;
  PairFates fates_;
  System pattern_;
};

}  // namespace joinable::kernel
