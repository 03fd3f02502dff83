// Colours do best when they follow the types that the program would have. A function's cells have
// the types of its call, so their origin is a call string, as in k-CFA. A copier changes its type
// at each cell that it enters, so it takes its origin from that cell, and the copies keep theirs.
#include "lib/flow/origins.hpp"

namespace joinable::flow {

Id Origins::number(const Origin& origin) {
  const auto [entry, is_new] = numbers_.try_emplace(
      {origin.label, origin.site, origin.parent, origin.partner_site, origin.depth_parity},
      static_cast<Id>(origins_.size()));
  if (is_new) {
    origins_.push_back(origin);
  }
  return entry->second;
}

Id Origins::of(const Production& production, Id cell, Id site, Label label,
               std::span<const Id> left) {
  Origin origin{production.labels[cell]};
  // A cell with one port relates no two wires, so nothing is gained by splitting it.
  if (label.precision == Precision::label || label.slots <= 1) {
    return number(origin);
  }
  origin.site = site;
  if (production.copied) {
    const Id original = left[*production.copied];
    if (origin.label == origins_[original].label &&
        origin.label != production.labels[production.caller]) {
      return original;
    }
    if (!origins_[original].follows_copy) {
      origin.parent = original;
      origin.follows_copy = true;
    } else if (origin.label == production.labels[production.caller]) {
      return left[production.caller];
    }
    return number(origin);
  }
  if (label.precision >= Precision::calls && !left.empty()) {
    origin.parent = left[production.caller];
    // A recursive call hangs on the outermost call of its label, and counts on from the innermost.
    std::optional<Id> innermost;
    for (Id above = origin.parent; above != none; above = origins_[above].parent) {
      if (origins_[above].label == origin.label) {
        origin.parent = above;
        innermost = innermost.value_or(above);
      }
    }
    if (innermost && label.precision >= Precision::parity) {
      origin.depth_parity = 1 - origins_[*innermost].depth_parity;
    }
  }
  if (label.precision == Precision::partners && left.size() > 1) {
    origin.partner_site = origins_[left[production.caller == 0 ? 1 : 0]].site;
  }
  return number(origin);
}

}  // namespace joinable::flow
