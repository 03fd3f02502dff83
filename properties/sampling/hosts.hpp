// Nets in which the rules of a system have something to do.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "properties/sampling/draft.hpp"

namespace joinable::sampling {

class HostSampler {
 public:
  explicit HostSampler(const System& system);

  [[nodiscard]] const NetFamily& family() const { return family_; }
  /// A canonical context that counts for the system.
  [[nodiscard]] Context operator()(Dice& dice, std::uint32_t max_cells) const;

 private:
  struct LeftCell {
    std::uint32_t rule;
    std::uint32_t cell;
  };
  class HostBuilder;

  NetFamily family_;
  std::vector<Rule> rules_;
  std::map<Symbol, std::vector<LeftCell>> left_cells_;
};

}  // namespace joinable::sampling
