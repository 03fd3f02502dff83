// Exact integers: a machine word where that is enough, and Boost.Multiprecision beyond it.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace joinable {

/// Arithmetic never wraps. A result of more than `max_bits` bits throws LimitError.
class Integer {
 public:
  static constexpr unsigned max_bits = 65536;

  Integer(std::int64_t value = 0) : small_(value) {}
  /// Reads decimal digits after an optional minus sign; throws Error on anything else.
  static Integer parse(std::string_view text);

  [[nodiscard]] std::optional<std::int64_t> to_int64() const {
    return big_ ? std::nullopt : std::optional(small_);
  }
  [[nodiscard]] std::string to_string() const;

  friend Integer operator+(const Integer& a, const Integer& b);
  friend Integer operator-(const Integer& a, const Integer& b);
  friend Integer operator*(const Integer& a, const Integer& b);
  /// Rounds toward zero; throws Error if `b` is zero.
  friend Integer operator/(const Integer& a, const Integer& b);
  /// Takes the sign of `a`; throws Error if `b` is zero.
  friend Integer operator%(const Integer& a, const Integer& b);
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b);
  friend bool operator==(const Integer& a, const Integer& b) { return std::is_eq(a <=> b); }

 private:
  struct Big;
  std::int64_t small_;
  std::shared_ptr<const Big> big_;  // Set only when the value does not fit `small_`.
};

}  // namespace joinable
