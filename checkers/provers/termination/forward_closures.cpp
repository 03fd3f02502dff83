// A forward closure is a derivation that starts with a whole left side, and in which each further
// step rewrites the last word, or runs over its right end and so lengthens both words. A system has
// a loop exactly if it has a looping forward closure (Geser and Zantema). The same holds for its
// mirror image and for its inverse, and a loop is often much easier to reach in one of the four.
#include "checkers/provers/termination/forward_closures.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <functional>
#include <queue>
#include <string_view>

namespace joinable::termination {
namespace {

class ClosureSearch {
 public:
  /// With `inverse`, the rules are those of the inverse system, where a loop shrinks.
  ClosureSearch(const std::vector<WordRule>& rules, bool inverse, std::uint64_t budget)
      : rules_(rules), inverse_(inverse), budget_(budget) {}

  std::optional<WordLoop> run(const Deadline& deadline) {
    for (std::uint32_t rule = 0; rule < rules_.size() && !found_; ++rule) {
      add({none, {rule, 0}}, rules_[rule].left, rules_[rule].right);
    }
    while (!found_ && !queue_.empty() && budget_ > 0 && letters_.size() < most_letters) {
      deadline.enforce();
      const std::uint32_t next = queue_.top().second;
      queue_.pop();
      expand(next);
    }
    if (!found_) {
      return std::nullopt;
    }
    const Closure& last = closures_.back();
    WordLoop loop{std::string(inverse_ ? last_word(last) : first_word(last))};
    for (auto link = static_cast<std::uint32_t>(closures_.size() - 1); link != none;
         link = closures_[link].parent) {
      loop.steps.push_back(closures_[link].step);
    }
    if (!inverse_) {
      std::ranges::reverse(loop.steps);
    }
    return loop;
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  /// Bounds the memory, at some hundred megabytes.
  static constexpr std::size_t most_letters = 60'000'000;

  struct Closure {
    std::uint32_t parent;
    WordStep step;
    /// Its first word and then its last stand in `letters_`.
    std::uint32_t offset = 0;
    std::uint32_t first_size = 0;
    std::uint32_t last_size = 0;
    std::uint32_t length = 1;
  };

  [[nodiscard]] std::string_view first_word(const Closure& closure) const {
    return std::string_view(letters_).substr(closure.offset, closure.first_size);
  }
  [[nodiscard]] std::string_view last_word(const Closure& closure) const {
    return std::string_view(letters_).substr(closure.offset + closure.first_size,
                                             closure.last_size);
  }

  void expand(std::uint32_t parent) {
    const std::string first(first_word(closures_[parent]));
    const std::string last(last_word(closures_[parent]));
    const std::uint32_t length = closures_[parent].length + 1;
    for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
      const auto& [left, right] = rules_[rule];
      budget_ -= std::min<std::uint64_t>(budget_, 1);
      const std::size_t positions = last.size() + (left.empty() ? 1 : 0);
      for (std::uint32_t position = 0; position < positions && !found_; ++position) {
        const std::size_t common = std::min(left.size(), last.size() - position);
        if (std::equal(left.data(), left.data() + common, last.data() + position)) {
          next_first_.assign(first).append(left, common);
          next_last_.assign(last, 0, position).append(right).append(last, position + common);
          add({.parent = parent, .step = {rule, position}, .length = length}, next_first_,
              next_last_);
        }
      }
    }
  }

  void add(Closure closure, std::string_view first, std::string_view last) {
    budget_ -= std::min<std::uint64_t>(budget_, 1 + last.size() / 64);
    const std::hash<std::string_view> hash;
    // Two closures with one hash are very rare, and would only cost a loop.
    if (!seen_.insert(hash(first) * 31 + hash(last)).second) {
      return;
    }
    found_ = (inverse_ ? first.find(last) : last.find(first)) != std::string_view::npos;
    closure.offset = static_cast<std::uint32_t>(letters_.size());
    closure.first_size = static_cast<std::uint32_t>(first.size());
    closure.last_size = static_cast<std::uint32_t>(last.size());
    letters_.append(first).append(last);
    queue_.emplace(closure.first_size + closure.last_size, closures_.size());
    closures_.push_back(closure);
  }

  /// The weighted size of a closure, and its position.
  using Waiting = std::pair<std::uint32_t, std::uint32_t>;

  const std::vector<WordRule>& rules_;
  bool inverse_;
  std::uint64_t budget_;
  bool found_ = false;
  std::string letters_;
  std::vector<Closure> closures_;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue_;
  boost::unordered_flat_set<std::size_t> seen_;
  std::string next_first_;
  std::string next_last_;
};

/// The loop of `rules` whose mirror image is `loop`.
WordLoop mirror_image(WordLoop loop, const std::vector<WordRule>& rules) {
  std::size_t size = loop.start.size();
  std::ranges::reverse(loop.start);
  for (WordStep& step : loop.steps) {
    size -= rules[step.rule].left.size();
    step.position = static_cast<std::uint32_t>(size - step.position);
    size += rules[step.rule].right.size();
  }
  return loop;
}

}  // namespace

std::optional<WordLoop> find_looping_closure(const std::vector<WordRule>& rules,
                                             std::uint64_t budget, const Deadline& deadline) {
  for (const bool inverse : {false, true}) {
    for (const bool mirrored : {false, true}) {
      std::vector<WordRule> turned = rules;
      for (auto& [left, right] : turned) {
        if (inverse) {
          left.swap(right);
        }
        if (mirrored) {
          std::ranges::reverse(left);
          std::ranges::reverse(right);
        }
      }
      if (std::optional<WordLoop> loop = ClosureSearch(turned, inverse, budget).run(deadline)) {
        return mirrored ? mirror_image(std::move(*loop), rules) : std::move(*loop);
      }
    }
  }
  return std::nullopt;
}

}  // namespace joinable::termination
