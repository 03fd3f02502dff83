// Reads rules as rules on words, and a loop of words as a loop of nets.
#include "checkers/provers/termination/word_loops.hpp"

#include <algorithm>
#include <numeric>

#include "checkers/provers/termination/forward_closures.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::termination {
namespace {

/// A cell with two ports, and the slot at which the reading enters it.
using Letter = std::pair<Symbol, Index>;

class WordSystem {
 public:
  WordSystem(const System& system, std::span<const Index> rules) {
    for (const Index index : rules) {
      const Rule& rule = system.rules[index];
      if (rule.left().interface().size() != 2 || rule.left().net().cells().empty() ||
          !rule.bare_wires().empty() || rule.has_parameters() || rule.has_sums() ||
          !rule.condition(0).is_true()) {
        continue;
      }
      const Graph left = to_graph(rule.left());
      const Index from = reading_end(system, left);
      Origin origin{index};
      const auto before = read(left, from, origin.left_cells);
      const auto after = read(to_graph(rule.branches()[0].right[0]), from, origin.right_cells);
      if (before && after) {
        rules_.push_back({*before, *after});
        origins_.push_back(std::move(origin));
      }
    }
  }

  [[nodiscard]] const std::vector<WordRule>& rules() const { return rules_; }

  [[nodiscard]] evidence::Loop as_nets(const WordLoop& loop) const {
    evidence::Loop result{row_of(loop.start)};
    std::string word = loop.start;
    std::vector<Index> cell_at(word.size());
    std::iota(cell_at.begin(), cell_at.end(), 0);
    for (const auto& [rule, position] : loop.steps) {
      const Origin& origin = origins_[rule];
      const auto first = cell_at.begin() + position;
      std::vector<Index> matched(origin.left_cells.size());
      for (std::size_t i = 0; i < matched.size(); ++i) {
        matched[origin.left_cells[i]] = cell_at[position + i];
      }
      // The cells that stay come first, in their order, and then those of the right side.
      cell_at.erase(first, first + std::ssize(matched));
      for (Index& cell : cell_at) {
        cell -= std::ranges::count_if(matched, [&](Index gone) { return gone < cell; });
      }
      std::vector<Index> made = origin.right_cells;
      for (Index& cell : made) {
        cell += cell_at.size();
      }
      cell_at.insert(cell_at.begin() + position, made.begin(), made.end());
      word.replace(position, matched.size(), rules_[rule].right);
      result.steps.push_back({origin.rule, 0, 0, {std::move(matched)}});
    }
    const auto copy = cell_at.begin() + static_cast<std::ptrdiff_t>(word.find(loop.start));
    result.cells.assign(copy, copy + std::ssize(loop.start));
    return result;
  }

 private:
  /// Where a rule on words comes from, with the cell for each letter.
  struct Origin {
    Index rule;
    std::vector<Index> left_cells;
    std::vector<Index> right_cells;
  };

  /// The free port at an output, or without types at a principal port, so that rules agree.
  static Index reading_end(const System& system, const Graph& left) {
    const Index port = left.peer(0);
    const auto types = system.signature.find(left.symbol(left.cell_of(port)));
    const bool is_head = types == system.signature.end()
                             ? left.slot_of(port) == 0
                             : types->second[left.slot_of(port)].direction == Direction::out;
    return is_head ? 0 : 1;
  }

  std::optional<std::string> read(const Graph& side, Index from, std::vector<Index>& cells) {
    std::string word;
    for (Index port = side.peer(from); !side.is_free(port);) {
      const Index cell = cells.emplace_back(side.cell_of(port));
      const Letter letter{side.symbol(cell), side.slot_of(port)};
      const auto code = std::ranges::find(letters_, letter) - letters_.begin();
      if (side.slots(cell) != 2 || code > UINT8_MAX) {
        return std::nullopt;
      }
      if (code == std::ssize(letters_)) {
        letters_.push_back(letter);
      }
      word += static_cast<char>(code);
      port = side.peer(side.port(cell, 1 - letter.second));
    }
    return word.size() == side.cell_count() && side.loops() == 0 ? std::optional(word)
                                                                 : std::nullopt;
  }

  [[nodiscard]] Context row_of(const std::string& word) const {
    Graph row(2);
    Index end = 0;
    for (const char code : word) {
      const auto& [symbol, slot] = letters_[static_cast<unsigned char>(code)];
      const Index cell = row.add_cell(symbol);
      row.connect(end, row.port(cell, slot));
      end = row.port(cell, 1 - slot);
    }
    row.connect(end, 1);
    return to_context(row);
  }

  std::vector<Letter> letters_;
  std::vector<WordRule> rules_;
  std::vector<Origin> origins_;
};

}  // namespace

std::optional<evidence::Loop> find_word_loop(const System& system,
                                             std::span<const std::uint32_t> rules, Effort effort,
                                             const Deadline& deadline) {
  const WordSystem words(system, rules);
  const std::optional<WordLoop> found =
      find_looping_closure(words.rules(), scaled(2'000, effort), deadline);
  if (!found) {
    return std::nullopt;
  }
  // Run backwards, a rule that erases can put letters where their sorts do not fit.
  evidence::Loop loop = words.as_nets(*found);
  return counts(system, loop.start.net()) ? std::optional(std::move(loop)) : std::nullopt;
}

}  // namespace joinable::termination
