// Laying a pattern over a net, and adding to the net what the pattern needs to match.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lib/graph/graph.hpp"

namespace joinable::termination {

/// The host's cell under each cell of a pattern, or `no_index` where the host has yet to get one.
using Overlay = std::vector<Index>;

enum class Fit : std::uint8_t {
  /// The host has every cell of the pattern, and every wire between them.
  exact,
  /// The host has some cell, and would have the rest after a gluing at its free ports.
  partial
};

/// Calls `visit` on each overlay, whatever the parameters, until it returns false or `budget`,
/// which counts the cells tried, is used up.
void for_each_overlay(const Graph& pattern, const Graph& host, Fit fit, std::int64_t& budget,
                      const std::function<bool(const Overlay&)>& visit);

/// The least gluing that makes a partial overlay a match.
class Narrowing {
 public:
  /// Cells that are added take their parameters from the pattern, which must outlive this.
  Narrowing(const Graph& pattern, const Graph& host, const Overlay& overlay);

  /// Whether the pattern matches already.
  [[nodiscard]] bool is_empty() const { return added_.empty() && wires_.empty() && loops_ == 0; }
  [[nodiscard]] Index added_cells() const { return static_cast<Index>(added_.size()); }
  /// The cells of the match in the extended host.
  [[nodiscard]] const std::vector<Index>& match() const { return match_; }

  /// Glues to the host, or to a net with its interface and no bare wire. The new cells come first,
  /// with `values` for the variables of the pattern.
  [[nodiscard]] Graph extend(const Graph& net, std::span<const Expr> values) const;

 private:
  /// A port of the pattern on an added cell, or else a free port of the host.
  struct End {
    bool added;
    Index port;
  };

  const Graph& pattern_;
  std::vector<Index> added_;
  std::vector<Index> match_;
  std::vector<std::pair<End, End>> wires_;
  /// The interface after the gluing.
  std::vector<End> interface_;
  Index loops_ = 0;
};

}  // namespace joinable::termination
