#include "joinable/integer.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>

#include "joinable/error.hpp"

namespace joinable {

struct Integer::Big {
  using Value = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
  Value value;

  static Value of(const Integer& n) { return n.big_ ? n.big_->value : Value(n.small_); }

  [[noreturn]] static void too_large() {
    throw LimitError("the limit of " + std::to_string(max_bits) + " bits for an integer");
  }

  static Integer narrow(Value value) {
    if (value >= INT64_MIN && value <= INT64_MAX) {
      return value.convert_to<std::int64_t>();
    }
    if (msb(abs(value)) >= max_bits) {
      too_large();
    }
    Integer result;
    result.big_ = std::make_shared<const Big>(Big{std::move(value)});
    return result;
  }

  /// Whether the machine can divide these; the least integer over -1 would overflow.
  static bool divides_in_a_word(const Integer& a, const Integer& b) {
    if (b == 0) {
      throw Error("division by zero");
    }
    return !a.big_ && !b.big_ && b.small_ != -1;
  }
};

Integer Integer::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  const std::string_view digits = text.substr(negative ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; })) {
    throw Error("not an integer: " + std::string(text));
  }
  std::int64_t small = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), small).ec == std::errc()) {
    return small;
  }
  // Boost's own parser takes a leading zero for octal, and draws a false warning from GCC 12.
  constexpr std::size_t digits_in_a_word = 18;
  Integer value = 0;
  for (std::size_t at = 0; at < digits.size(); at += digits_in_a_word) {
    std::int64_t word = 0;
    std::int64_t scale = 1;
    for (const char digit : digits.substr(at, digits_in_a_word)) {
      word = 10 * word + (digit - '0');
      scale *= 10;
    }
    value = value * scale + (negative ? -word : word);
  }
  return value;
}

std::string Integer::to_string() const { return big_ ? big_->value.str() : std::to_string(small_); }

Integer operator+(const Integer& a, const Integer& b) {
  std::int64_t sum = 0;
  if (!a.big_ && !b.big_ && !__builtin_add_overflow(a.small_, b.small_, &sum)) {
    return sum;
  }
  return Integer::Big::narrow(Integer::Big::of(a) + Integer::Big::of(b));
}

Integer operator-(const Integer& a, const Integer& b) {
  std::int64_t difference = 0;
  if (!a.big_ && !b.big_ && !__builtin_sub_overflow(a.small_, b.small_, &difference)) {
    return difference;
  }
  return Integer::Big::narrow(Integer::Big::of(a) - Integer::Big::of(b));
}

Integer operator*(const Integer& a, const Integer& b) {
  std::int64_t product = 0;
  if (!a.big_ && !b.big_ && !__builtin_mul_overflow(a.small_, b.small_, &product)) {
    return product;
  }
  return Integer::Big::narrow(Integer::Big::of(a) * Integer::Big::of(b));
}

Integer operator/(const Integer& a, const Integer& b) {
  return Integer::Big::divides_in_a_word(a, b)
             ? Integer(a.small_ / b.small_)
             : Integer::Big::narrow(Integer::Big::of(a) / Integer::Big::of(b));
}

Integer operator%(const Integer& a, const Integer& b) {
  return Integer::Big::divides_in_a_word(a, b)
             ? Integer(a.small_ % b.small_)
             : Integer::Big::narrow(Integer::Big::of(a) % Integer::Big::of(b));
}

std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
  if (!a.big_ && !b.big_) {
    return a.small_ <=> b.small_;
  }
  return Integer::Big::of(a).compare(Integer::Big::of(b)) <=> 0;
}

}  // namespace joinable
