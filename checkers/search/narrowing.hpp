// Two uses of overlaps for a derivation from an open net: adding to the net what a pattern needs in
// order to match, and finding a pattern that is there already.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "checkers/search/overlaps.hpp"

namespace joinable::termination {

/// The least gluing that makes an overlap of a pattern with a host a match. It refers to both.
class Narrowing {
 public:
  /// `shared` pairs cells of the pattern with cells of the host.
  Narrowing(const Graph& pattern, const Graph& host, const SharedCells& shared);

  /// Whether the pattern matches already.
  [[nodiscard]] bool is_empty() const;
  [[nodiscard]] Index added_cells() const { return added_cells_; }
  /// The cells of the match in the extended host.
  [[nodiscard]] const std::vector<Index>& match() const { return match_; }

  /// Glues to the host, or to a net with its interface. `values` are for the variables of the
  /// pattern. The new cells come first, so earlier steps only need their matches shifted.
  [[nodiscard]] Graph extend(const Graph& net, std::span<const Expr> values) const;

 private:
  const Graph& pattern_;
  const Graph& host_;
  /// Cells of the host, each with its cell of the pattern.
  SharedCells shared_;
  Index added_cells_;
  std::vector<Index> match_;
};

/// Calls `visit` with the host's cell for each cell of the pattern, whatever the parameters, until
/// it returns false or `budget`, which counts cells tried, is used up.
void for_each_occurrence(const Graph& pattern, const Graph& host, std::int64_t& budget,
                         const Deadline& deadline,
                         const std::function<bool(const std::vector<Index>&)>& visit);

}  // namespace joinable::termination
