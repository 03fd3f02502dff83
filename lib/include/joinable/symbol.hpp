// Symbols and their arities (section 3 of the paper).
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace joinable {

/// A name with its numbers of auxiliary ports and of parameters. Symbols are interned for the life
/// of the process, so a copy is one pointer and equality is one comparison.
class Symbol {
 public:
  static constexpr std::uint32_t max_arity = 1'000'000;

  /// The symbol with an empty name and no auxiliary port.
  Symbol();
  /// Throws LimitError past `max_arity`.
  Symbol(std::string_view name, std::uint32_t arity, std::uint32_t parameter_count = 0);

  [[nodiscard]] const std::string& name() const { return entry_->name; }
  [[nodiscard]] std::uint32_t arity() const { return entry_->arity; }
  [[nodiscard]] std::uint32_t parameter_count() const { return entry_->parameter_count; }
  /// A small number for tables. It differs between runs: never store it or order output by it.
  [[nodiscard]] std::uint32_t id() const { return entry_->id; }

  friend bool operator==(Symbol a, Symbol b) { return a.entry_ == b.entry_; }
  /// By name, then arity: the same order in every run.
  friend std::strong_ordering operator<=>(Symbol a, Symbol b);

 private:
  struct Entry {
    std::string name;
    std::uint32_t arity;
    std::uint32_t parameter_count;
    std::uint32_t id;
  };
  const Entry* entry_;
};

}  // namespace joinable

template <>
struct std::hash<joinable::Symbol> {
  std::size_t operator()(joinable::Symbol symbol) const noexcept { return symbol.id(); }
};
