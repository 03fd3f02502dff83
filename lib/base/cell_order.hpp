// A step names cells by position: those that stay keep their order, and new ones go last. A net
// that is rewritten in place names them by serial number, in the order of their making. This
// Fenwick tree over the living cells translates both ways in logarithmic time.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace joinable {

class CellOrder {
 public:
  CellOrder() = default;
  explicit CellOrder(std::size_t cells) { append(cells); }

  /// The number of living cells.
  [[nodiscard]] std::uint32_t size() const { return size_; }

  /// Adds cells with the next serial numbers.
  void append(std::size_t cells) {
    for (; cells > 0; --cells, ++size_) {
      const std::size_t node = counts_.size();
      std::uint32_t count = 1;
      for (std::size_t step = 1; step < lowest_bit(node); step *= 2) {
        count += counts_[node - step];
      }
      counts_.push_back(count);
    }
  }

  /// The cell must be alive.
  void remove(std::uint32_t serial) {
    for (std::size_t node = serial + 1; node < counts_.size(); node += lowest_bit(node)) {
      --counts_[node];
    }
    --size_;
  }

  [[nodiscard]] std::uint32_t position(std::uint32_t serial) const {
    std::uint32_t before = 0;
    for (std::size_t node = serial; node > 0; node -= lowest_bit(node)) {
      before += counts_[node];
    }
    return before;
  }

  /// The position must be below `size()`.
  [[nodiscard]] std::uint32_t serial(std::uint32_t position) const {
    std::size_t node = 0;
    for (std::size_t step = std::bit_floor(counts_.size()); step > 0; step /= 2) {
      if (node + step < counts_.size() && counts_[node + step] <= position) {
        node += step;
        position -= counts_[node];
      }
    }
    return static_cast<std::uint32_t>(node);
  }

 private:
  static std::size_t lowest_bit(std::size_t node) { return node & (~node + 1); }

  /// Node n counts the living among the `lowest_bit(n)` serial numbers below n.
  std::vector<std::uint32_t> counts_{0};
  std::uint32_t size_ = 0;
};

}  // namespace joinable
