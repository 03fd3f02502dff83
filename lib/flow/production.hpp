// Rules and grammars as the flow analysis sees them: cells with labels, and wires.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace joinable::flow {

using Id = std::uint32_t;
inline constexpr Id none = UINT32_MAX;

/// How far cells of one label are told apart. Each level splits the colours of the one before.
enum class Precision : std::uint8_t {
  label,
  /// By the place in a right side that builds them.
  site,
  /// Also by the sites of the calls that led there, with recursion folded.
  calls,
  /// Also by whether the depth of that recursion is odd.
  parity,
  /// Also by the site of what the caller met.
  partners
};

struct Label {
  Id slots = 0;
  Precision precision = Precision::label;
};

/// A port of a production. On the right, a port of a left cell stands for whatever was wired to it,
/// and the cell `none` for any port at all.
struct End {
  Id cell = none;
  Id slot = 0;
};
using Wire = std::pair<End, End>;

/// Replaces cells by cells. One without a left cell applies from the start.
struct Production {
  /// The cells of the left side, then those of the right.
  std::vector<Id> labels;
  Id left_count = 0;
  std::vector<Wire> left_wires;
  std::vector<Wire> right_wires;
  /// The left cell that is most like a function, and one that it copies, if any. They steer the
  /// choice of colours, and any choice is sound.
  Id caller = 0;
  std::optional<Id> copied;
};

}  // namespace joinable::flow
