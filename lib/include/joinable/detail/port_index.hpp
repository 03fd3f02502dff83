// An implementation detail of the permutations; not for use outside the library.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace joinable::detail {

/// Finds a port's position in a list in constant time: through a table when the ports lie close
/// together, as they nearly always do, and through a hash map otherwise.
class PortIndex {
 public:
  static constexpr std::uint32_t absent = UINT32_MAX;

  PortIndex() = default;
  /// Throws Error if a port occurs twice; `twice` completes "port N ...".
  PortIndex(std::span<const std::uint64_t> ports, const char* twice);

  [[nodiscard]] std::uint32_t find(std::uint64_t port) const {
    if (port - lowest_ < table_.size()) {
      return table_[port - lowest_];
    }
    return sparse_ ? find_sparse(port) : absent;
  }

 private:
  struct Sparse;
  [[nodiscard]] std::uint32_t find_sparse(std::uint64_t port) const;

  std::uint64_t lowest_ = 0;
  std::vector<std::uint32_t> table_;
  std::shared_ptr<const Sparse> sparse_;
};

}  // namespace joinable::detail
