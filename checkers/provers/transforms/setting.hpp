// What all searches about one claim share.
#pragma once

#include <optional>

#include "checkers/provers/transforms/examples.hpp"
#include "checkers/search/reduct_space.hpp"
#include "joinable/document.hpp"

namespace joinable::transforms {

/// It refers to the document and the claim. One thread at a time may use it.
struct Setting {
  Setting(const Document& about, const Claim& asked, const Deadline& until);
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;

  [[nodiscard]] const Transform& transform() const {
    return document.transforms[claim.operands[0]];
  }
  /// The first step by one of `rules`, or if there are dice any. Steps on closed parts are left out
  /// where they cannot matter, and so are those that go against the types of `origin`.
  [[nodiscard]] std::optional<Step> next_step(const Graph& net, const RuleMask& rules = {},
                                              sampling::Dice* dice = nullptr,
                                              const GraphSum& origin = {}) const;

  const Document& document;
  const Claim& claim;
  Deadline deadline;
  ExampleFinder examples;
  /// Whether the rules and the transform keep cells within their ranges.
  bool within_ranges;
  /// The rules, on the nets that a proof speaks of.
  System scope;
  Rewriter rewriter;
  /// Whether each left side is connected and has no bare wire.
  bool is_local;
};

}  // namespace joinable::transforms
