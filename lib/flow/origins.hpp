// Where cells come from, as finely as the precision of their label asks.
#pragma once

#include <array>
#include <map>
#include <span>

#include "lib/flow/production.hpp"

namespace joinable::flow {

/// Numbers the origins, of which there are finitely many.
class Origins {
 public:
  /// The origin of a right cell, given those of the left cells. `site` differs for each right cell
  /// of each production.
  Id of(const Production& production, Id cell, Id site, Label label, std::span<const Id> left);

 private:
  struct Origin {
    Id label;
    Id site = none;
    Id parent = none;
    Id partner_site = none;
    Id depth_parity = 0;
    /// Whether the cell was sent into a port of its parent by a copier.
    bool follows_copy = false;
  };

  Id number(const Origin& origin);

  std::vector<Origin> origins_;
  std::map<std::array<Id, 5>, Id> numbers_;
};

}  // namespace joinable::flow
