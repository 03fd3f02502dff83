// Union-find over the numbers below a size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace joinable {

/// The root of a class is its least member.
class Partition {
 public:
  explicit Partition(std::size_t size = 0) { reset(size); }

  void reset(std::size_t size) {
    parents_.resize(size);
    std::iota(parents_.begin(), parents_.end(), std::uint32_t{0});
  }
  std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }
  /// Says whether the two were in different classes.
  bool merge(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace joinable
