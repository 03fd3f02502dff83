// Members with their normal forms, against which a runtime can be tested.
#pragma once

#include <functional>
#include <optional>

#include "checkers/search/options.hpp"
#include "joinable/document.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::members {

struct VectorOptions {
  std::uint64_t seed = 0;
  std::uint64_t count = 100;
  /// The most cells in a member. Without it, members are kept small as long as there are enough.
  std::optional<std::uint64_t> size;
  std::uint64_t max_steps = 100'000;
};

struct TestVector {
  Graph program;
  /// Nothing if the run stopped at `max_steps`, or else at `limit`.
  std::optional<GraphSum> normal_form;
  std::optional<Bound> limit;
  std::uint64_t steps = 0;
  /// The stuck pairs of the normal form, each by its summand and its first cell.
  std::vector<std::pair<Index, Index>> stuck_pairs;
  /// Whether any two reducts of the program meet, so that it has no other normal form. Nothing if
  /// that is not known.
  std::optional<bool> is_confluent;
};

/// Calls `visit` on `count` different members, or on all that are found: the smallest, then random
/// ones. Throws LimitError once the deadline has passed.
void for_each_test_vector(const Document& document, std::size_t family,
                          const VectorOptions& options, const Deadline& deadline,
                          const std::function<void(const TestVector&)>& visit);

}  // namespace joinable::members
