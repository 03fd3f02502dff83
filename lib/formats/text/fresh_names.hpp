// Names that the program makes, kept apart from those that the user wrote.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace joinable {

/// Reserve every name of the user's before making the first.
class FreshNames {
 public:
  /// Says whether the name was still to be had.
  bool reserve(std::string_view name) { return taken_.emplace(name).second; }

  /// `stem`, or else `stem` with the next number that gives a new name.
  std::string make(const std::string& stem) {
    std::string name = stem;
    while (!reserve(name)) {
      const bool ends_in_digit = !stem.empty() && stem.back() >= '0' && stem.back() <= '9';
      name = stem + (ends_in_digit ? "_" : "") + std::to_string(++last_number_[stem]);
    }
    return name;
  }

 private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> last_number_;
};

}  // namespace joinable
