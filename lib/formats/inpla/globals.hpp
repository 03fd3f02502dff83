// The names that outlive the statement that made them, and what hangs on them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "lib/reducer/machine.hpp"

namespace joinable::inpla {

using reducer::Value;

class Globals {
 public:
  struct Entry {
    std::string name;
    /// How often the name stands in the nets, as a term or as the side that a term is bound to.
    int ends = 0;
  };

  explicit Globals(reducer::Machine& machine) : machine_(machine) {}

  [[nodiscard]] std::optional<Value> find(const std::string& name) const;
  /// Null for anything but a global name.
  [[nodiscard]] const Entry* entry(Value term) const;
  /// The name for one more end, made if it is new. Nothing if it already has two.
  std::optional<Value> add_end(const std::string& name);
  /// Lets a name go on as an inner wire.
  void forget(Value name);
  /// Forgets the names that reduction has used up.
  void collect();

  /// In the order in which Inpla lists them.
  [[nodiscard]] std::vector<Value> all() const;
  /// Another global name whose term has `name` in it.
  [[nodiscard]] std::optional<Value> referrer(Value name) const;
  /// Frees a name that no other refers to, and its term.
  void free(Value name);

  /// Calls `visit` on each cell, integer and name that hangs on `name`, and may free it there.
  void walk(Value name, const std::function<void(Value)>& visit) const;
  /// What all walks so far have cost.
  [[nodiscard]] std::uint64_t terms_walked() const { return terms_walked_; }

 private:
  [[nodiscard]] std::pair<int, std::size_t> rank(Value value) const;

  reducer::Machine& machine_;
  std::unordered_map<reducer::Address, Entry> entries_;
  std::unordered_map<std::string, Value> names_;
  /// When each name was first made global.
  std::unordered_map<std::string, std::size_t> ages_;
  mutable std::uint64_t terms_walked_ = 0;
};

}  // namespace joinable::inpla
