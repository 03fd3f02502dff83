// The searches for an order that no open case increases and that some case decreases. They only
// propose: the kernel's comparison decides what an order removes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checkers/kernel/orders/precedence.hpp"
#include "checkers/search/effort.hpp"

namespace joinable::termination {

struct Task {
  const kernel::Obligations& open;
  /// The symbols of the open cases, sorted.
  const std::vector<Symbol>& symbols;
  Effort effort;
  const Deadline& deadline;

  [[nodiscard]] std::size_t position(Symbol symbol) const {
    return std::ranges::lower_bound(symbols, symbol) - symbols.begin();
  }
};

struct Attempt {
  std::optional<evidence::Order> order;
  /// Whether more effort would find nothing else.
  bool exhausted = true;
};

Attempt find_weights(const Task& task);
Attempt find_countdown(const Task& task);
Attempt find_ranking_function(const Task& task);

enum class Semiring : std::uint8_t { natural, tropical, arctic };
Attempt find_tensors(const Task& task, Semiring semiring, std::uint32_t dimension);

// The searches below are for rules that stay directed.

/// The trees of every open case, or nothing if one has none.
std::optional<std::vector<kernel::RuleTrees>> trees_of(const Task& task, bool mirrored,
                                                       const std::set<Symbol>& keyed);
/// An entry for each symbol of the task, without rank or keys.
std::vector<evidence::Rank> unranked(const Task& task);

// `ranks` has an entry for each symbol of the task. These keep its keys, and find the rest.
Attempt find_knuth_bendix(const Task& task, bool mirrored, const std::vector<evidence::Rank>& ranks,
                          kernel::Arithmetic& arithmetic);
Attempt find_path_order(const Task& task, bool mirrored, const std::vector<evidence::Rank>& ranks,
                        kernel::Arithmetic& arithmetic);
/// Either of the two, with keys that compare cells by their parameters.
Attempt find_keyed_order(const Task& task);

/// The interpretations to choose from.
struct InterpretationForm {
  std::uint32_t dimension = 1;
  /// Whether two inputs may be multiplied.
  bool products = false;
  /// Whether the costs alone must decrease, which lets cells ignore inputs. Otherwise every cell is
  /// strictly monotone, and only those without outputs have a cost.
  bool costs = false;
  int largest_coefficient = 3;
};
Attempt find_interpretation(const Task& task, const InterpretationForm& shape, bool mirrored);

}  // namespace joinable::termination
