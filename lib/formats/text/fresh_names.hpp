// Names that the program makes, kept apart from those that the user wrote.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <string>
#include <string_view>

namespace joinable {

/// Reserve every name of the user's before making the first.
class FreshNames {
 public:
  /// Says whether the name was still to be had.
  bool reserve(std::string_view name) {
    return last_numbers_.try_emplace(std::string(name), 0).second;
  }

  /// `stem`, or else `stem` with the next number that gives a new name.
  std::string make(const std::string& stem) {
    const bool ends_in_digit = !stem.empty() && stem.back() >= '0' && stem.back() <= '9';
    std::string name = stem;
    while (!reserve(name)) {
      name = stem + (ends_in_digit ? "_" : "") + std::to_string(++last_numbers_[stem]);
    }
    return name;
  }

 private:
  /// Each name that is taken, with the last number that was put after it.
  boost::unordered_flat_map<std::string, std::size_t> last_numbers_;
};

}  // namespace joinable
