// A derivation that follows one summand.
#pragma once

#include "joinable/rule.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::members {

struct Path {
  Derivation steps;
  /// Where the summand that it follows stands in the result.
  Index summand = 0;

  /// Goes on by steps of that summand, and then follows the `part`-th summand that they make.
  void append(std::span<const Step> more, Index part = 0) {
    for (const Step& step : more) {
      steps.push_back(step);
      steps.back().summand += summand;
    }
    summand += part;
  }
};

}  // namespace joinable::members
